using System.Formats.Asn1;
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
    private const int MostRefusedKept = 1000;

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
                OwnCertificate.Write(OwnFile, KeyFile);
        }
        using var own = LoadOwn()
            ?? throw new LinkException(
                $"the service's own certificate is damaged; `cncadvisor doctor --data \"{Path.GetDirectoryName(folder)}\"` names the way back"
            );
        return new(
            url,
            OwnCertificate.UriOf(own.GetNameInfo(X509NameType.SimpleName, forIssuer: false)),
            OwnFile,
            KeyFile
        );
    }

    /// <summary>Throws unless the server is trusted, and notes it for `cncadvisor trust`.</summary>
    public void RequireTrusted(byte[] chain)
    {
        using var server = FirstOf(chain);
        var known = PathOf(server.Thumbprint, trusted: true);
        if (File.Exists(known) && File.ReadAllBytes(known).AsSpan().SequenceEqual(server.RawData))
            return;
        if (Servers().Count(seen => !seen.Trusted) < MostRefusedKept)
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

    public IEnumerable<KnownServer> Servers() => ServersThatAre(trusted: false).Concat(ServersThatAre(trusted: true));

    /// <summary>False if no server has shown that thumbprint.</summary>
    public bool SetTrust(string thumbprint, bool trusted)
    {
        var wanted = string.Concat(thumbprint.Where(char.IsAsciiHexDigit)).ToUpperInvariant();
        if (File.Exists(PathOf(wanted, !trusted)))
            File.Move(PathOf(wanted, !trusted), PathOf(wanted, trusted), overwrite: true);
        return File.Exists(PathOf(wanted, trusted));
    }

    /// <summary>The service's own certificate counts as one with its key. It changes nothing.</summary>
    public IEnumerable<string> DamagedFiles()
    {
        using var own = File.Exists(OwnFile) ? LoadOwn() : null;
        if (File.Exists(OwnFile) && own is null)
            yield return Path.GetDirectoryName(OwnFile)!;

        var trusted = Path.Combine(folder, "trusted");
        foreach (var file in Directory.Exists(trusted) ? Directory.GetFiles(trusted, "*.der") : [])
        {
            using var certificate = Load(file);
            if (certificate?.Thumbprint != Path.GetFileNameWithoutExtension(file))
                yield return file;
        }
    }

    private static X509Certificate2? Load(string file)
    {
        try
        {
            return X509CertificateLoader.LoadCertificateFromFile(file);
        }
        catch (Exception e) when (e is CryptographicException or FileNotFoundException)
        {
            return null;
        }
    }

    private X509Certificate2? LoadOwn() =>
        File.Exists(KeyFile) && PemEncoding.TryFind(File.ReadAllText(KeyFile), out _) ? Load(OwnFile) : null;

    /// <summary>A server may send its issuers too; its own certificate comes first.</summary>
    private static X509Certificate2 FirstOf(byte[] chain)
    {
        AsnDecoder.ReadEncodedValue(chain, AsnEncodingRules.DER, out _, out _, out var length);
        return X509CertificateLoader.LoadCertificate(chain.AsSpan(0, length));
    }

    private IEnumerable<KnownServer> ServersThatAre(bool trusted)
    {
        foreach (var file in Directory.GetFiles(FolderOf(trusted), "*.der").Order(StringComparer.Ordinal))
        {
            using var certificate = Load(file);
            if (certificate is null)
                continue;
            yield return new(
                certificate.Thumbprint,
                certificate.Subject,
                certificate.NotAfter.ToUniversalTime(),
                trusted
            );
        }
    }

    private string FolderOf(bool trusted) =>
        Directory.CreateDirectory(Path.Combine(folder, trusted ? "trusted" : "refused")).FullName;

    private string PathOf(string thumbprint, bool trusted) => Path.Combine(FolderOf(trusted), thumbprint + ".der");
}
