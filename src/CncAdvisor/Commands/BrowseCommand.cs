using System.CommandLine;
using System.Text.Json;
using CncAdvisor.Links;
using CncAdvisor.Links.OpcUa;
using CncAdvisor.Links.Signals;
using CncAdvisor.Storage.Files;

namespace CncAdvisor.Commands;

internal static class BrowseCommand
{
    private const string PasswordVariable = "CNCADVISOR_OPCUA_PASSWORD";

    public static Command Create()
    {
        var endpoint = new Argument<string>("ENDPOINT") { Description = "Such as opc.tcp://lathe-1:4840" };
        var security = Options.Text("--security", "MODE", "signAndEncrypt (the default), sign or none");
        var user = Options.Text(
            "--username",
            "NAME",
            $"Sign in; the password comes from {PasswordVariable}, or is asked for"
        );
        var certificate = Options.Text("--user-certificate", "PEM", "Sign in with this certificate");
        var key = Options.Text("--user-key", "PEM", "And its key");
        var depth = Options.Number("--depth", "N", "How deep to go", 5, 1, 20);
        return new Command("browse", "Show an OPC UA server's tree, and propose a mapping")
        {
            endpoint,
            security,
            user,
            certificate,
            key,
            depth,
            Options.Data,
        }.Does(
            async (given, stop) =>
            {
                if (!NodeAddress.IsEndpoint(given.GetValue(endpoint)))
                    throw new InputException("ENDPOINT must be an address such as opc.tcp://lathe-1:4840.");
                var link = new LinkSettings
                {
                    Type = LinkType.Opcua,
                    Endpoint = given.GetValue(endpoint),
                    Security = given.Choice<Security>(security) ?? Security.SignAndEncrypt,
                    Username = given.GetValue(user),
                    Password = given.GetValue(user) is null
                        ? null
                        : new Secret(
                            Environment.GetEnvironmentVariable(PasswordVariable) ?? UsersCommand.ReadPassword()
                        ),
                    UserCertificate = given.GetValue(certificate) is { } file ? new(Path.GetFullPath(file)) : null,
                    UserKey = given.GetValue(key) is { } keyFile ? new(Path.GetFullPath(keyFile)) : null,
                };
                using var driver = new NodeDriver();
                var connector = new OpcUaConnector(driver, new Certificates(given.GetValue(Options.Data)!));
                var profiles = Profile.Shipped().ToDictionary(name => name, JsonFile.ReadProfile);
                var found = await Browsing.OfAsync(connector, link, (int)given.GetValue(depth), profiles, stop);
                PrintTree(found.Nodes);
                PrintProposal(link, found);
            }
        );
    }

    private static void PrintTree(List<SurveyedNode> nodes)
    {
        foreach (var node in nodes)
        {
            var value = node.Reading is { } reading
                ? $" = {reading.Value.AsText() ?? reading.Status}  ({reading.Type})  {node.Address}"
                : "";
            Console.WriteLine(Output.Printable(new string(' ', 2 * node.Depth) + node.Name + value));
        }
        if (nodes.Count >= ServerSurvey.MostNodes)
            Console.WriteLine($"… only the first {ServerSurvey.MostNodes} nodes are shown.");
    }

    private static void PrintProposal(LinkSettings link, Browsing found)
    {
        var proposal = new
        {
            link.Type,
            link.Endpoint,
            link.Security,
            found.Profile,
            Signals = found.Guesses.Count > 0 ? found.Guesses : null,
        };
        Console.WriteLine(
            "\nA link for the plant file. Signals outside the profile are guessed from their names; check them with `cncadvisor check --connect`."
        );
        Console.WriteLine(JsonSerializer.Serialize(proposal, Json.Indented));
        if (found.Missing.Count > 0)
            Console.WriteLine($"Map by hand: {string.Join(", ", found.Missing.Select(signal => signal.Key()))}");
    }
}
