using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace CncAdvisor.Testing;

public static class Pem
{
    /// <summary>A certificate for loopback that signs itself, and its key.</summary>
    public static (string Certificate, string Key) Create(Scratch scratch, string name)
    {
        using var key = RSA.Create(2048);
        var (request, names) = (
            new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256, RSASignaturePadding.Pkcs1),
            new SubjectAlternativeNameBuilder()
        );
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        request.CertificateExtensions.Add(new X509SubjectKeyIdentifierExtension(request.PublicKey, false));
        request.CertificateExtensions.Add(
            new X509KeyUsageExtension(
                X509KeyUsageFlags.DigitalSignature | X509KeyUsageFlags.KeyEncipherment | X509KeyUsageFlags.KeyCertSign,
                true
            )
        );
        using var certificate = request.CreateSelfSigned(
            DateTimeOffset.UtcNow.AddDays(-1),
            DateTimeOffset.UtcNow.AddDays(2)
        );
        return (
            scratch.Write($"{name}.pem", certificate.ExportCertificatePem()),
            scratch.Write($"{name}.key", key.ExportPkcs8PrivateKeyPem())
        );
    }
}
