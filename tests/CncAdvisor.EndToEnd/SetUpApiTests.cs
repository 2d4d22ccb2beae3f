using System.Text.Json.Nodes;
using CncAdvisor.Storage.State;

namespace CncAdvisor.EndToEnd;

public class SetUpApiTests
{
    private const string Operations = "/api/machines/lathe-1/operations";
    private const string Roughing = """{ "duty": "roughing", "partsPerEdge": 40 }""";

    private static string Plant(int brokerPort, string learn) =>
        RunningService.Plant(
            brokerPort,
            [$$"""{ "id": "lathe-1", "mode": "suggest", "clock": "machine", "link": { "type": "mqtt" }, {{learn}} }"""]
        );

    private static string Learn(string tools = "") =>
        $$""" "learn": { "material": "C45", "costs": { "machinePerMin": 1.5, "edge": 5 }, "tools": [{{tools}}] } """;

    private static async Task<string> PutAsync(RunningService service, string path, string json)
    {
        var answer = await service.Http.PutAsync(path, new StringContent(json, null, "application/json"));
        var problem = answer.IsSuccessStatusCode
            ? null
            : JsonNode.Parse(await answer.Content.ReadAsStringAsync())!["detail"];
        return $"{(int)answer.StatusCode} {problem}".Trim();
    }

    private static async Task<JsonNode> FirstAsync(RunningService service) =>
        JsonNode.Parse(await service.Http.GetStringAsync(Operations))![0]!;

    [Fact]
    public async Task A_tool_that_is_switched_on_gets_advice_and_stays_on_after_a_restart()
    {
        using var broker = await Daemon.Mosquitto().StartAsync();
        using var service = await new RunningService(Plant(broker.Port, "")).StartAsync();
        using var peer = await MqttPeer.ConnectAsync(broker.Port, "cnc/lathe-1/advice");
        var parts = Examples.WholeShafts(7);
        var firstThree = Examples.WholeShafts(3).Count;
        await service.FeedAsync(peer, parts[..firstThree]);
        var seen = await FirstAsync(service);
        Assert.Equal("O2001 1 turning", $"{seen["program"]} {seen["tool"]} {seen["kind"]}{seen["settings"]}");
        Assert.Contains(seen["cuts"]!.AsArray(), cut => (double)cut!["feedMmRev"]! == 0.3);
        Assert.Contains("cnc/lathe-1/telemetry", await service.Http.GetStringAsync("/setup/lathes/lathe-1"));

        Assert.StartsWith("409 lathe-1 has no material", await PutAsync(service, $"{Operations}/O2001/1", Roughing));
        var prices = """{ "material": "42CrMo4", "costs": { "machinePerMin": 1.5, "edge": 5, "toolChangeMin": 2 } }""";
        Assert.Equal("204", await PutAsync(service, "/api/machines/lathe-1/learn", prices));
        Assert.Equal("204", await PutAsync(service, $"{Operations}/o2001/T01", Roughing));
        await service.FeedAsync(peer, parts[firstThree..]);
        await Wait.UntilAsync(() =>
            peer.Advice("lathe-1").Exists(advice => advice is { Tool: "1", FeedOverridePct: > 100 })
        );

        await service.Child.SignalAsync("KILL");
        await service.Child.EndedAsync();
        await service.StartAsync();
        var kept = await FirstAsync(service);
        Assert.Equal("40 browser", $"{kept["settings"]!["partsPerEdge"]} {kept["setBy"]}");
        Assert.Equal(Plant(broker.Port, ""), File.ReadAllText(service.Files.At("plant.json")));
        Assert.Contains(await service.GetAsync<List<AuditEntry>>("/api/audit"), entry =>
            entry is { Who: "local", Machine: "lathe-1" }
            && entry.Detail.StartsWith("tool 1 in o2001", StringComparison.Ordinal)
        );

        (await service.Http.DeleteAsync($"{Operations}/O2001/1")).EnsureSuccessStatusCode();
        Assert.Null((await FirstAsync(service))["settings"]);
    }

    [Fact]
    public async Task A_bad_entry_is_refused_with_its_place_and_changes_nothing()
    {
        using var broker = await Daemon.Mosquitto().StartAsync();
        var typed = """ "operations": [{ "program": "O1001", "tool": "9", "job": "shaft.json" }], """;
        using var service = await new RunningService(Plant(broker.Port, typed + Learn())).StartAsync();
        (string Path, string Body, string Answer)[] cases =
        [
            ("O1/1", """{ "duty": "ruffing", "partsPerEdge": 40 }""", "400 The body: duty has the unknown name"),
            ("O1/1", """{ "duty": "roughing", "partsPerEdge": -1 }""", "400 The body: partsPerEdge is -1"),
            ("O1/1", "{ }", "400 The body: duty is missing"),
            ("O1/1", "[]", "400 The body: is a list"),
            (
                "O1/1",
                """{ "tool": 2, "duty": "roughing", "partsPerEdge": 4 }""",
                "400 The body: tool is 2, but the address names 1"
            ),
            (
                "O1/1",
                """{ "duty": "finishing", "partsPerEdge": 4, "maxRaUm": 1 }""",
                "400 The body: noseRadiusMm is missing"
            ),
            ("O1/0", Roughing, "400 The body: tool is"),
            ("${HOME}/1", Roughing, "400 ${HOME} would be read as an environment variable"),
            ("O1001/9", Roughing, "409 Tool 9 has an entry under operations"),
        ];

        foreach (var (path, body, answer) in cases)
            Assert.StartsWith(answer, await PutAsync(service, $"{Operations}/{path}", body));
        Assert.StartsWith("404", await PutAsync(service, "/api/machines/other/operations/O1/1", Roughing));
        var unknown = """{ "material": "cheese", "costs": { "machinePerMin": 1, "edge": 1 } }""";
        Assert.StartsWith(
            "400 learn.material is \"cheese\"",
            await PutAsync(service, "/api/machines/lathe-1/learn", unknown)
        );
        Assert.Equal(
            ["refused"],
            (await service.GetAsync<List<AuditEntry>>("/api/audit")).Select(entry => entry.Action).Distinct()
        );

        var inInches = """{ "duty": "finishing", "partsPerEdge": 9, "wearLimitIn": 0.01 }""";
        Assert.Equal("204", await PutAsync(service, $"{Operations}/%2F_N_MPF%2FSHAFT/1", inInches));
        Assert.Contains(
            """/_N_MPF/SHAFT","tool":"1","duty":"finishing","partsPerEdge":9,"wearLimitMm":0.254""",
            await service.Http.GetStringAsync(Operations)
        );
    }

    [Fact]
    public async Task The_later_change_wins_between_the_file_and_the_browser()
    {
        static string Entry(int count) =>
            $$"""{ "program": "O1", "tool": "T01", "duty": "roughing", "partsPerEdge": {{count}} }""";
        using var broker = await Daemon.Mosquitto().StartAsync();
        using var service = await new RunningService(Plant(broker.Port, Learn(Entry(10)))).StartAsync();
        async Task<string> NowAsync() =>
            await FirstAsync(service) is var first ? $"{first["settings"]!["partsPerEdge"]} {first["setBy"]}" : "";

        await PutAsync(service, $"{Operations}/O1/1", Roughing);
        service.Files.Write("plant.json", Plant(broker.Port, "\"line\": \"B\"," + Learn(Entry(10))));
        await service.UntilAsync(view => view.Line == "B");
        Assert.Equal("40 browser", await NowAsync());

        service.Files.Write("plant.json", Plant(broker.Port, Learn(Entry(25))));
        await service.UntilAsync(view => view.Line is null);
        Assert.Equal("25 plantFile", await NowAsync());
        Assert.Contains(await service.GetAsync<List<AuditEntry>>("/api/audit"), entry =>
            entry.Action == "plant file wins"
        );

        await service.StopAsync();
        service.Files.Write("plant.json", Plant(broker.Port, Learn(Entry(10))));
        await service.StartAsync();
        Assert.Equal("10 plantFile", await NowAsync());
    }

    [Fact]
    public async Task Only_an_engineer_changes_set_up_or_exports_it()
    {
        using var broker = await Daemon.Mosquitto().StartAsync();
        using var service = await new RunningService(Plant(broker.Port, Learn())).StartAsync();
        using var database = new Database(service.Data);
        var users = new Users(database);

        foreach (var role in Enum.GetValues<Role>())
        {
            users.Save(new($"{role}", role, "no password"));
            service.Http.DefaultRequestHeaders.Authorization = new("Bearer", users.NewToken($"{role}"));
            bool[] allowed =
            [
                await PutAsync(service, $"{Operations}/O1/1", Roughing) == "204",
                (await service.Http.DeleteAsync($"{Operations}/O1/1")).IsSuccessStatusCode,
                (await service.Http.GetAsync("/api/plant.json")).IsSuccessStatusCode,
                (await service.Http.GetStringAsync("/setup")).Contains("Connect"),
                (await service.Http.GetStringAsync("/setup/lathes/lathe-1")).Contains("Switch to"),
            ];

            Assert.All(allowed, isAllowed => Assert.Equal(role == Role.Engineer, isAllowed));
            (await service.Http.GetAsync(Operations)).EnsureSuccessStatusCode();
        }
    }
}
