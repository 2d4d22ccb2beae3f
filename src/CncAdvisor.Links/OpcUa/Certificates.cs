using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace CncAdvisor.Links.OpcUa;

public sealed record KnownServer(string Thumbprint, string Subject, DateTime Expires, bool Trusted);

/// <summary>
/// The service's own OPC UA certificate, and the servers that it trusts, as files under pki/. The folder is read at
/// every connection, so a change needs no restart.
/// </summary>
public sealed class Certificates(string dataFolder)
{
    private static readonly Lock Creating = new();
    private readonly string folder = Path.Combine(Path.GetFullPath(dataFolder), "pki");

    public string OwnFile => Path.Combine(folder, "own", "certificate.pem");

    private string KeyFile => Path.Combine(folder, "own", "key.pem");

    /// <summary>Creates the certificate on first use. Controls trust that very certificate, so it is then kept.</summary>
    public ClientTarget TargetFor(string url)
    {
        lock (Creating)
        {
            if (!File.Exists(OwnFile))
                Create();
        }
        using var own = X509CertificateLoader.LoadCertificateFromFile(OwnFile);
        return new(url, UriOf(own.GetNameInfo(X509NameType.SimpleName, forIssuer: false)), OwnFile, KeyFile);
    }

    /// <summary>Throws unless the server is trusted, and notes it for `cncadvisor trust`.</summary>
    public void RequireTrusted(byte[] chain)
    {
        // A server may send its issuers too; its own certificate comes first.
        System.Formats.Asn1.AsnDecoder.ReadEncodedValue(
            chain,
            System.Formats.Asn1.AsnEncodingRules.DER,
            out _,
            out _,
            out var length
        );
        using var server = X509CertificateLoader.LoadCertificate(chain.AsSpan(0, length));
        if (
            PathOf(server.Thumbprint, trusted: true) is var known
            && File.Exists(known)
            && File.ReadAllBytes(known).AsSpan().SequenceEqual(server.RawData)
        )
            return;
        if (Servers().Count(s => !s.Trusted) < 1000)
            File.WriteAllBytes(PathOf(server.Thumbprint, trusted: false), server.RawData);
        throw new LinkException(
            $"the server is not trusted. If its certificate's thumbprint is {server.Thumbprint}, run: cncadvisor trust {server.Thumbprint} --data \"{Path.GetDirectoryName(folder)}\""
        )
        {
            UntrustedThumbprint = server.Thumbprint,
        };
    }

    public void Trust(byte[] certificate)
    {
        using var server = X509CertificateLoader.LoadCertificate(certificate);
        File.WriteAllBytes(PathOf(server.Thumbprint, trusted: true), server.RawData);
    }

    public IEnumerable<KnownServer> Servers() =>
        new[] { false, true }.SelectMany(trusted =>
            Directory
                .GetFiles(Path.GetDirectoryName(PathOf("", trusted))!, "*.der")
                .Order(StringComparer.Ordinal)
                .Select(file =>
                {
                    using var certificate = X509CertificateLoader.LoadCertificateFromFile(file);
                    return new KnownServer(
                        certificate.Thumbprint,
                        certificate.Subject,
                        certificate.NotAfter.ToUniversalTime(),
                        trusted
                    );
                })
        );

    /// <summary>False if no server has shown that thumbprint.</summary>
    public bool SetTrust(string thumbprint, bool trusted)
    {
        var wanted = string.Concat(thumbprint.Where(char.IsAsciiHexDigit)).ToUpperInvariant();
        if (File.Exists(PathOf(wanted, !trusted)))
            File.Move(PathOf(wanted, !trusted), PathOf(wanted, trusted), overwrite: true);
        return File.Exists(PathOf(wanted, trusted));
    }

    private string PathOf(string thumbprint, bool trusted) =>
        Path.Combine(
            Directory.CreateDirectory(Path.Combine(folder, trusted ? "trusted" : "refused")).FullName,
            thumbprint + ".der"
        );

    private static string UriOf(string commonName) => "urn:" + commonName.Replace('@', ':').ToLowerInvariant();

    private void Create()
    {
        var host = string.Concat(Environment.MachineName.Where(c => char.IsAsciiLetterOrDigit(c) || c == '-')).Trim('-')
            is { Length: > 0 } name
            ? name
            : "host";
        using var key = RSA.Create(2048);
        var request = new CertificateRequest(
            $"CN=CncAdvisor@{host}, O=CncAdvisor",
            key,
            HashAlgorithmName.SHA256,
            RSASignaturePadding.Pkcs1
        );
        var names = new SubjectAlternativeNameBuilder();
        names.AddUri(new Uri(UriOf($"CncAdvisor@{host}")));
        names.AddDnsName(host);
        var keyId = new X509SubjectKeyIdentifierExtension(request.PublicKey, false);
        foreach (
            var extension in new X509Extension[]
            {
                names.Build(),
                keyId,
                X509AuthorityKeyIdentifierExtension.CreateFromSubjectKeyIdentifier(keyId),
                new X509BasicConstraintsExtension(false, false, 0, true),
                new X509KeyUsageExtension(
                    X509KeyUsageFlags.DigitalSignature
                        | X509KeyUsageFlags.NonRepudiation
                        | X509KeyUsageFlags.KeyEncipherment
                        | X509KeyUsageFlags.DataEncipherment
                        | X509KeyUsageFlags.KeyCertSign,
                    true
                ),
                new X509EnhancedKeyUsageExtension([new("1.3.6.1.5.5.7.3.1"), new("1.3.6.1.5.5.7.3.2")], false),
            }
        )
            request.CertificateExtensions.Add(extension);
        // It starts a day early because a control's clock is often behind.
        using var certificate = request.CreateSelfSigned(
            DateTimeOffset.UtcNow.AddDays(-1),
            DateTimeOffset.UtcNow.AddYears(15)
        );
        var own = Path.GetDirectoryName(OwnFile)!;
        if (OperatingSystem.IsWindows())
            Directory.CreateDirectory(own);
        else
            Directory.CreateDirectory(own, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
        File.WriteAllText(KeyFile, key.ExportPkcs8PrivateKeyPem() + "\n");
        File.WriteAllBytes(Path.ChangeExtension(OwnFile, "der"), certificate.RawData);
        File.WriteAllText(OwnFile, certificate.ExportCertificatePem() + "\n");
    }
}
