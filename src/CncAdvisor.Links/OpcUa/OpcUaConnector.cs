using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using CncAdvisor.Machining.Input;

namespace CncAdvisor.Links.OpcUa;

/// <summary>A certificate that a session rests on.</summary>
internal sealed record Expiry(string Whose, DateTimeOffset Ends)
{
    private static readonly TimeSpan Notice = TimeSpan.FromDays(30);

    public string? WarningAt(DateTimeOffset now) =>
        Ends - now < Notice
            ? $"{Whose} {(Ends < now ? "expired" : "expires")} on {Ends:yyyy-MM-dd}; renew it, and have the other side trust the new one"
            : null;
}

/// <param name="Weakness">What an engineer should know of its security, if anything.</param>
internal sealed record OpenSession(IOpcUaSession Session, string? Weakness, List<Expiry> Expiries);

/// <summary>Opens sessions with the security that a link asks for, and never with less.</summary>
public sealed class OpcUaConnector(IOpcUaClient client, Certificates certificates)
{
    private static readonly SecurityPolicy[] Obsolete = [SecurityPolicy.Basic256, SecurityPolicy.Basic128Rsa15];

    public async Task<IOpcUaSession> OpenAsync(LinkSettings link, CancellationToken stop) =>
        (await OpenWithWarningsAsync(link, stop)).Session;

    internal async Task<OpenSession> OpenWithWarningsAsync(LinkSettings link, CancellationToken stop)
    {
        var target = certificates.TargetFor(link.Endpoint!);
        var endpoint = Choose(await DiscoverAsync(target, stop), link);
        if (link.Security != Security.None)
            certificates.RequireTrusted(Convert.FromBase64String(endpoint.Certificate));
        if (ExposesPassword(endpoint, link) && !link.AllowPlainPassword)
        {
            throw new LinkException(
                "the server would take the password unencrypted, so it was not sent; use the security signAndEncrypt, or set link.allowPlainPassword"
            );
        }
        try
        {
            var session = await client.ConnectAsync(target, endpoint, new SignIn(link), stop);
            return new(session, WeaknessOf(endpoint, link), ExpiriesOf(endpoint, link));
        }
        catch (LinkException e)
        {
            throw Refusals.OfSession(e, endpoint, link, certificates.OwnFile);
        }
    }

    private static ServerEndpoint Choose(ServerEndpoint[] offered, LinkSettings link)
    {
        var allowed = link.Policy is { } named ? [named] : Enum.GetValues<SecurityPolicy>().Except(Obsolete);
        var policies = link.Security == Security.None ? ["None"] : allowed.Select(policy => policy.ToString()).ToList();
        var ofItsMode = offered.Where(endpoint => endpoint.Mode == link.Security.ToString()).ToList();
        var strongestFirst = policies.SelectMany(policy => ofItsMode.Where(endpoint => HasPolicy(endpoint, policy)));
        if (strongestFirst.FirstOrDefault() is { } best)
            return best;
        var older = Obsolete
            .Where(policy => ofItsMode.Exists(endpoint => HasPolicy(endpoint, policy.ToString())))
            .ToList();
        var remedy = older is [var usable, ..]
            ? $"That is obsolete; to use it all the same, name the policy {usable.Key()}"
            : "Change the server, or link.security and link.policy";
        throw new LinkException(
            $"the server does not offer {link.Security.Key()} with {string.Join(" or ", policies)}; it offers "
                + $"{string.Join(", ", offered.Select(e => $"{e.Mode} {e.Policy}").Distinct())}. {remedy}"
        );
    }

    private static bool HasPolicy(ServerEndpoint endpoint, string policy) =>
        endpoint.Policy.Replace("_", "", StringComparison.Ordinal) == policy;

    private static bool ExposesPassword(ServerEndpoint endpoint, LinkSettings link) =>
        endpoint.ExposesPassword && link is { Password: not null, UserCertificate: null };

    private static string? WeaknessOf(ServerEndpoint endpoint, LinkSettings link)
    {
        if (ExposesPassword(endpoint, link))
            return "the password crosses the network unencrypted; keep this lathe's network closed";
        return Obsolete.Any(policy => HasPolicy(endpoint, policy.ToString()))
            ? $"{endpoint.Policy} is obsolete and can be broken; keep this lathe's network closed"
            : null;
    }

    /// <summary>Null for what is no certificate; the driver says so.</summary>
    private static Expiry? ExpiryOf(string whose, byte[] certificate)
    {
        try
        {
            using var loaded = X509CertificateLoader.LoadCertificate(certificate);
            return new(whose, loaded.NotAfter);
        }
        catch (CryptographicException)
        {
            return null;
        }
    }

    private List<Expiry> ExpiriesOf(ServerEndpoint endpoint, LinkSettings link)
    {
        var isSecure = link.Security != Security.None;
        Expiry?[] all =
        [
            isSecure ? ExpiryOf("the server's", Convert.FromBase64String(endpoint.Certificate)) : null,
            isSecure ? ExpiryOf($"ours ({certificates.OwnFile})", File.ReadAllBytes(certificates.OwnFile)) : null,
            link.UserCertificate is { Path: var path }
                ? ExpiryOf($"the user's ({path})", File.ReadAllBytes(path))
                : null,
        ];
        return [.. all.OfType<Expiry>()];
    }

    private async Task<ServerEndpoint[]> DiscoverAsync(ClientTarget target, CancellationToken stop)
    {
        try
        {
            return await client.EndpointsAsync(target, stop);
        }
        catch (LinkException e)
        {
            throw Refusals.OfDiscovery(e, target.Url);
        }
    }
}
