using CncAdvisor.Machining.Input;

namespace CncAdvisor.Links.OpcUa;

/// <summary>Opens sessions with the security that a link asks for, and never with less.</summary>
public sealed class OpcUaConnector(IOpcUaClient client, Certificates certificates)
{
    public async Task<IOpcUaSession> OpenAsync(LinkSettings link, CancellationToken stop)
    {
        var target = certificates.TargetFor(link.Endpoint!);
        ServerEndpoint[] offered;
        try
        {
            offered = await client.EndpointsAsync(target, stop);
        }
        catch (LinkException e)
            when (e.Message.Contains("ECONN", StringComparison.Ordinal)
                || e.Message.Contains("connection may have been rejected", StringComparison.Ordinal)
            )
        {
            throw new LinkException($"nothing answers at {link.Endpoint}");
        }
        string[] policies =
            link.Security == Security.None
                ? ["None"]
                :
                [
                    .. (link.Policy is { } one ? [one] : Enum.GetValues<SecurityPolicy>()).Select(policy =>
                        policy.ToString()
                    ),
                ];
        var endpoint = policies
            .SelectMany(policy =>
                offered.Where(e =>
                    e.Mode == link.Security.ToString() && e.Policy.Replace("_", "", StringComparison.Ordinal) == policy
                )
            )
            .FirstOrDefault()
            ?? throw new LinkException(
                $"the server does not offer {link.Security.Key()} with {string.Join(" or ", policies)}; it offers "
                    + $"{string.Join(", ", offered.Select(e => $"{e.Mode} {e.Policy}").Distinct())}. Change the server, or link.security and link.policy"
            );
        if (link.Security != Security.None)
            certificates.RequireTrusted(Convert.FromBase64String(endpoint.Certificate));
        try
        {
            return await client.ConnectAsync(target, endpoint, new SignIn(link), stop);
        }
        catch (LinkException e)
        {
            throw new LinkException(
                $"the server refused the session ({Retry.Describe(e)}). Check the sign-in, and that the control trusts {certificates.OwnFile}"
            );
        }
    }
}
