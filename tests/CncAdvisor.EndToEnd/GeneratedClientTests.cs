using System.Text.Json.Nodes;

namespace CncAdvisor.EndToEnd;

public class GeneratedClientTests
{
    private static readonly Dictionary<string, string> Offline = new()
    {
        ["KIOTA_OFFLINE_ENABLED"] = "true",
        ["KIOTA_TUTORIAL_ENABLED"] = "false",
        ["KIOTA_CLI_TELEMETRY_OPTOUT"] = "true",
    };

    private static async Task<string> DotnetAsync(params string[] arguments)
    {
        using var run = await new Child(Needs.Program("dotnet"), arguments, Needs.Root, Offline).EndedAsync();
        Assert.True(run.ExitCode == 0, run.Output + run.Errors);
        return run.Output;
    }

    /// <summary>tests/api-client holds the steps, written against what Kiota makes of the document.</summary>
    [Fact]
    public async Task A_client_that_kiota_makes_from_the_document_sets_up_a_lathe_from_nothing_and_reads_its_advice()
    {
        var brokerPort = Ports.Take();
        using var service = new RunningService(RunningService.PlantWithBroker(brokerPort));
        await service.SignInAsync();
        var document = await (await service.StartAsync()).Http.GetStringAsync("/openapi/v1.json");
        var operations = JsonNode.Parse(document)!["paths"]!
            .AsObject()
            .SelectMany(path => path.Value!.AsObject())
            .ToList();
        Assert.Distinct(operations.Select(operation => (string)operation.Value!["operationId"]!).Append(null));

        var (generated, built) = (service.Files.At("generated"), service.Files.At("built"));
        await DotnetAsync("tool", "restore");
        var log = await DotnetAsync(
            "kiota",
            "generate",
            "-l",
            "CSharp",
            "-n",
            "Generated",
            "--ebc",
            "-o",
            generated,
            "-d",
            service.Files.Write("api.json", document)
        );
        Assert.DoesNotContain("warn", log);
        var untyped = Directory
            .GetFiles(generated, "*.cs", SearchOption.AllDirectories)
            .Where(file => File.ReadAllText(file).Contains("UntypedNode"));
        Assert.Equal(["Sheet.cs"], untyped.Select(Path.GetFileName));
        await DotnetAsync(
            "build",
            "tests/api-client",
            $"-p:Generated={generated}",
            "--artifacts-path",
            built,
            "-o",
            built,
            "--disable-build-servers"
        );

        var token = service.Http.DefaultRequestHeaders.Authorization!.Parameter!;
        var program = Path.Combine(Needs.Root, "examples/programs/bush.nc");
        using var client = new Child(
            Needs.Program("dotnet"),
            [Path.Combine(built, "ApiClient.dll"), service.Url, token, program]
        );
        await Wait.UntilAsync(() => client.Output.Contains("set up") || client.Process.HasExited);
        Assert.False(client.Process.HasExited, client.Errors);
        using var lathe = await MqttPeer.ConnectAsync(brokerPort, "cnc/lathe-1/advice");
        await lathe.SendAsync("lathe-1", Examples.WholeShafts(7));
        await client.EndedAsync();

        Assert.Equal("", client.Errors);
        Assert.Equal(
            [
                "added lathe-1 in Monitor, and once: 1",
                "refused 412, then 409",
                "bush.nc has tools",
                "receivers: 1, then 0",
                "set up in Suggest",
                "tool 1 is advised a higher feed",
                "7 passes of tool 1 in 3 pages",
                "lathes left: 0",
            ],
            client.Output.TrimEnd().Split('\n')
        );
        Assert.Contains(lathe.Advice("lathe-1"), advice => advice is { Tool: "1", FeedOverridePct: > 100 });
    }
}
