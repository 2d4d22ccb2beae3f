using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace CncAdvisor.Links.OpcUa;

/// <summary>Makes the self-signed certificate by which controls know the service.</summary>
internal static class OwnCertificate
{
    private const int KeyBits = 2048;
    private const int Years = 15;
    private const string ServerAuthentication = "1.3.6.1.5.5.7.3.1";
    private const string ClientAuthentication = "1.3.6.1.5.5.7.3.2";

    private const X509KeyUsageFlags Uses =
        X509KeyUsageFlags.DigitalSignature
        | X509KeyUsageFlags.NonRepudiation
        | X509KeyUsageFlags.KeyEncipherment
        | X509KeyUsageFlags.DataEncipherment
        | X509KeyUsageFlags.KeyCertSign;

    public static string UriOf(string commonName) => "urn:" + commonName.Replace('@', ':').ToLowerInvariant();

    /// <summary>The certificate comes last, since its file says that all is there. A .der is put beside it.</summary>
    public static void Write(string file, string keyFile)
    {
        using var key = RSA.Create(KeyBits);

        // It starts a day early because a control's clock is often behind.
        var now = DateTimeOffset.UtcNow;
        using var certificate = RequestFor(key).CreateSelfSigned(now.AddDays(-1), now.AddYears(Years));
        var folder = Path.GetDirectoryName(file)!;
        if (OperatingSystem.IsWindows())
            Directory.CreateDirectory(folder);
        else
            Directory.CreateDirectory(
                folder,
                UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute
            );
        File.WriteAllText(keyFile, key.ExportPkcs8PrivateKeyPem() + "\n");
        File.WriteAllBytes(Path.ChangeExtension(file, "der"), certificate.RawData);
        File.WriteAllText(file, certificate.ExportCertificatePem() + "\n");
    }

    private static string HostName()
    {
        var name = string.Concat(Environment.MachineName.Where(c => char.IsAsciiLetterOrDigit(c) || c == '-'))
            .Trim('-');
        return name == "" ? "host" : name;
    }

    private static CertificateRequest RequestFor(RSA key)
    {
        var commonName = $"CncAdvisor@{HostName()}";
        var request = new CertificateRequest(
            $"CN={commonName}, O=CncAdvisor",
            key,
            HashAlgorithmName.SHA256,
            RSASignaturePadding.Pkcs1
        );
        var names = new SubjectAlternativeNameBuilder();
        names.AddUri(new Uri(UriOf(commonName)));
        names.AddDnsName(HostName());
        var keyId = new X509SubjectKeyIdentifierExtension(request.PublicKey, critical: false);

        var extensions = request.CertificateExtensions;
        extensions.Add(names.Build());
        extensions.Add(keyId);
        extensions.Add(X509AuthorityKeyIdentifierExtension.CreateFromSubjectKeyIdentifier(keyId));
        extensions.Add(X509BasicConstraintsExtension.CreateForEndEntity(critical: true));
        extensions.Add(new X509KeyUsageExtension(Uses, critical: true));
        extensions.Add(
            new X509EnhancedKeyUsageExtension([new(ServerAuthentication), new(ClientAuthentication)], critical: false)
        );
        return request;
    }
}
