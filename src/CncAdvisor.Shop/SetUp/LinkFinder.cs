using System.Text.Json.Nodes;
using CncAdvisor.Links;
using CncAdvisor.Links.OpcUa;
using CncAdvisor.Links.Signals;
using CncAdvisor.Links.Surveys;

namespace CncAdvisor.Shop.SetUp;

/// <summary>Makes a lathe's link from its address, as `browse` proposes one. It only reads.</summary>
internal sealed class LinkFinder(NewLink wanted, OpcUaConnector connector, Certificates certificates)
{
    /// <summary>Stands in the place of an address, for a lathe that publishes to the service's broker.</summary>
    public const string Broker = "mqtt";

    private readonly LinkType type = AddressIn(wanted) is { } address
        ? Surveyor.TypeOf(address, "address")
        : LinkType.Mqtt;

    private readonly string? username = NewValue.Given(wanted.Username);
    private readonly string? password = string.IsNullOrEmpty(wanted.Password) ? null : wanted.Password;

    /// <summary>Null where nothing is asked, since the lathe comes to our broker.</summary>
    public string? Address => AddressIn(wanted);

    /// <summary>The link as a plant file has it, or else what stands in the way.</summary>
    public async Task<(JsonNode? Link, Obstacle? Obstacle)> FindAsync(CancellationToken stop)
    {
        if (type == LinkType.Mqtt)
            return (JsonOf(new(LinkType.Mqtt, Endpoint: null)), null);
        try
        {
            var survey = Chosen(await Surveyor.TakeAsync(Asking(), connector, Surveyor.UsualDepth, stop));
            var signals = new Dictionary<Signal, object>(survey.Link.Signals ?? []);
            foreach (var (signal, source) in wanted.Sources ?? [])
                signals[signal] = source;

            var unmapped = Profile.Required.Except(signals.Keys).Except(OfProfile(survey.Link)).ToList();
            if (unmapped.Count > 0)
                return (null, new Unmapped(unmapped, survey.Lines));
            var link = survey.Link with
            {
                Signals = signals.Count > 0 ? signals : null,
                Suggestions = survey.Suggestions,
            };
            return (JsonOf(link), null);
        }
        catch (LinkException refusal) when (refusal.UntrustedThumbprint is { } thumbprint)
        {
            var server = certificates.Servers().FirstOrDefault(known => known.Thumbprint == thumbprint);
            if (server is null)
                throw;
            return (null, new Untrusted(server));
        }
    }

    private static string? AddressIn(NewLink link) =>
        NewValue.Given(link.Address) is { } given && !given.Equals(Broker, StringComparison.OrdinalIgnoreCase)
            ? given
            : null;

    private static IEnumerable<Signal> OfProfile(LinkProposal link)
    {
        var profile = link.Profile is { } name ? Profile.Named(name) : LinkSettings.UsualProfile(link.Type);
        return profile?.Signals.Keys.AsEnumerable() ?? [];
    }

    private LinkSettings Asking() =>
        new()
        {
            Type = type,
            Endpoint = Address,
            Security = wanted.Security ?? Security.SignAndEncrypt,
            Policy = wanted.Policy,
            Username = username,
            Password = password is null ? null : new(password),
        };

    private Survey Chosen(List<Survey> devices)
    {
        var named = devices.FindAll(device =>
            NewValue.Given(wanted.Device) is not { } name
            || device.Title.EndsWith($" {name}", StringComparison.OrdinalIgnoreCase)
        );
        var titles = string.Join(", ", devices.Select(device => device.Title));
        return named is [var one]
            ? one
            : throw new InputException(
                $"device is needed, since the address has these: {titles}. Give one's name as the device."
            );
    }

    private JsonNode? JsonOf(LinkProposal link) => Json.ToNode(link with { Username = username, Password = password });
}
