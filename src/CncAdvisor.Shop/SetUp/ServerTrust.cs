using CncAdvisor.Links.OpcUa;
using CncAdvisor.Shop.Access;
using CncAdvisor.Storage.State;

namespace CncAdvisor.Shop.SetUp;

/// <summary>Which OPC UA servers a data folder trusts, whether or not its service runs.</summary>
public sealed class ServerTrust
{
    private readonly Certificates certificates;
    private readonly Action<Action<AuditTrail>> withAudit;

    /// <summary>For a command. The database is opened only for a change.</summary>
    public ServerTrust(string dataFolder)
    {
        certificates = new(DataFolder.Create(dataFolder));
        withAudit = work =>
        {
            using var database = new Database(dataFolder);
            work(new(new(database)));
        };
    }

    internal ServerTrust(Certificates certificates, AuditTrail audit)
    {
        this.certificates = certificates;
        withAudit = work => work(audit);
    }

    public List<KnownServer> Servers() => [.. certificates.Servers().DistinctBy(server => server.Thumbprint)];

    /// <summary>The service's own certificate, which is made if there is none. A .der lies beside it.</summary>
    public string OwnFile() => certificates.TargetFor("").CertificateFile;

    /// <summary>For the demo's own servers, whose certificates need no look.</summary>
    public void TrustOwn(byte[] certificate) => certificates.Trust(certificate);

    /// <summary>As whoever runs the command.</summary>
    public void Set(string thumbprint, bool isTrusted) => Set(AuditTrail.Administrator, thumbprint, isTrusted);

    /// <summary>Trust is given only once that is in the audit log, and is taken away even if it cannot be written there.</summary>
    internal void Set(string who, string thumbprint, bool isTrusted)
    {
        var digits = string.Concat(thumbprint.Where(char.IsAsciiHexDigit));
        if (!Servers().Exists(server => server.Thumbprint.Equals(digits, StringComparison.OrdinalIgnoreCase)))
            throw new RejectedException(
                Rejection.NotFound,
                $"No server has shown the thumbprint {thumbprint} to this data folder; connect to it first. `cncadvisor trust` lists those that have; check --data."
            );
        if (!isTrusted)
            certificates.SetTrust(thumbprint, trusted: false);
        withAudit(audit => audit.Write(who, "", isTrusted ? "trust server" : "revoke trust", thumbprint));
        if (isTrusted)
            certificates.SetTrust(thumbprint, trusted: true);
    }
}
