using System.Text.Json.Nodes;
using CncAdvisor.Storage.State;

namespace CncAdvisor.EndToEnd;

public sealed class ApiTests : IAsyncLifetime
{
    private const string Lathe = "/api/machines/lathe-1";

    private readonly int brokerPort = Ports.Take();
    private RunningService service = null!;
    private MqttPeer peer = null!;

    public async ValueTask InitializeAsync()
    {
        service = await new RunningService(
            RunningService.PlantWithBroker(
                brokerPort,
                RunningService.LearningMachine("lathe-1", RunningService.Patient)
            )
        ).StartAsync();
        peer = await MqttPeer.ConnectAsync(brokerPort, "cnc/lathe-1/advice");
        await service.FeedAsync(peer, Examples.WholeShafts(3));
    }

    public ValueTask DisposeAsync()
    {
        peer?.Dispose();
        service?.Dispose();
        return default;
    }

    private async Task<int> AuditedAsync(string action) =>
        (await service.GetAsync<List<AuditEntry>>("/api/audit?count=10000")).Count(entry => entry.Action == action);

    [Fact]
    public async Task Three_hundred_events_that_are_sent_during_repeated_edits_all_count()
    {
        var before = await service.LatheAsync();
        var sending = Task.Run(async () =>
        {
            for (var i = 0; i < 300; i++)
            {
                await peer.SendAsync("lathe-1", [new RoughnessMeasured("2", 1 + i / 1000.0)]);
                await Task.Delay(5);
            }
        });

        var edits = 0;
        for (; !sending.IsCompleted || edits < 10; edits++)
        {
            // Every third edit is of the link itself.
            var change =
                edits % 3 == 0
                    ? $$"""{ "samplingMs": {{101 + edits}} }"""
                    : $$"""{ "feedPct": [50, {{110 + edits % 2}}], "line": "L{{edits}}" }""";
            Assert.Equal(204, (await service.SendAsync("PATCH", $"{Lathe}/settings", change)).Status);
        }

        await Wait.UntilAsync(
            async () => await AuditedAsync("measure roughness") >= 300,
            () => service.Http.GetStringAsync("/api/audit?count=3").Result
        );
        var after = await service.LatheAsync();
        Assert.Equal(300, await AuditedAsync("measure roughness"));
        Assert.Equal(
            (before.Counts, before.Status, before.Tools[0].Wear),
            (after.Counts, after.Status, after.Tools[0].Wear)
        );
        await Wait.UntilAsync(() =>
            peer.Advice("lathe-1").FindLast(advice => advice.Tool == "1") is { Withdrawn: false }
        );
    }

    [Fact]
    public async Task A_stale_write_is_refused_and_a_repeated_one_acts_once_across_a_restart()
    {
        const string Change = $"{Lathe}/tools/1/edge-change";
        var read = (await service.SendAsync("GET", Lathe)).ETag;
        await service.FeedAsync(peer, Examples.WholeShafts(4)[Examples.WholeShafts(3).Count..]);

        var racing = await Task.WhenAll(
            Enumerable
                .Range(0, 8)
                .Select(i =>
                    service.SendAsync("PATCH", $"{Lathe}/settings", $$"""{ "line": "L{{i}}" }""", ("If-Match", read))
                )
        );
        Assert.Equal([204, 412, 412, 412, 412, 412, 412, 412], racing.Select(answer => answer.Status).Order());
        Assert.Equal(412, (await service.SendAsync("POST", Change, null, ("If-Match", read))).Status);

        (string, string?)[] headers =
        [
            ("If-Match", racing.MinBy(answer => answer.Status)!.ETag),
            ("Idempotency-Key", "first"),
        ];
        var repeats = await Task.WhenAll(
            Enumerable.Range(0, 4).Select(_ => service.SendAsync("POST", Change, null, headers))
        );
        service.Child.Dispose();
        var later = await (await service.StartAsync()).SendAsync("POST", Change, null, headers);

        Assert.All([.. repeats, later], answer => Assert.Equal((204, repeats[0].ETag), (answer.Status, answer.ETag)));
        Assert.Equal(1, await AuditedAsync("edge change"));
        Assert.Contains("another request", (await service.SendAsync("POST", $"{Lathe}/hold", null, headers[1])).Text);
    }

    [Fact]
    public async Task What_is_asked_wrongly_is_answered_with_what_is_wrong()
    {
        const string Reversed = "from=2026-03-02T00:00:00Z&to=2026-03-01T00:00:00Z";
        (string Method, string Path, string? Body, int Status, string Words)[] cases =
        [
            ("GET", "/api/savings?machine=nosuch", null, 404, "no lathe"),
            ("GET", "/api/savings.csv?line=nosuch", null, 404, "no lathe on the line"),
            ("GET", $"/api/savings?{Reversed}", null, 400, "earlier time as from"),
            ("GET", $"/api/shift.csv?{Reversed}", null, 400, "earlier time as from"),
            ("GET", $"{Lathe}/passes?{Reversed}", null, 400, "earlier time as from"),
            ("GET", "/api/audit?cursor=abc", null, 400, "an earlier answer"),
            ("GET", "/?wall=1", null, 400, "wall=1; give true or false"),
            ("GET", "/?wall=", null, 400, "give true or false"),
            ("GET", "/savings?days=abc", null, 400, "days=abc; give a whole number"),
            ("GET", "/savings?days=99999999999", null, 400, "give a whole number"),
            ("GET", "/savings?days=&line=nosuch", null, 200, "no lathe on the line"),
            ("POST", "/api/machines", """{ "id": "l1\n" }""", 400, "use up to 64 letters"),
            ("POST", "/api/machines", """{ "id": null }""", 400, "null at $.id"),
            ("POST", "/api/machines", """{ "id": "LATHE-1" }""", 409, "choose another"),
            ("DELETE", Lathe, null, 409, "stands in the plant file"),
            ("DELETE", "/api/machines/nosuch", null, 404, "no lathe"),
            ("PATCH", $"{Lathe}/settings", """{ "feedPct": [150, 50] }""", 400, "lower bound first"),
            ("PATCH", $"{Lathe}/settings", """{ "maxLoadPct": "1,5" }""", 400, "$.maxLoadPct"),
            ("PATCH", $"{Lathe}/signals/feed", "{}", 400, "no signal"),
            ("PUT", $"{Lathe}/tools/9/trial", null, 409, "switch it on first"),
            (
                "PUT",
                $"{Lathe}/programs/O2001/file",
                """{ "file": { "name": "a.nc" }, "stock": { "diameterMm": 60, "lengthMm": 9 } }""",
                400,
                "its text or its bytes"
            ),
            ("POST", "/api/receivers", "{}", 400, "give a webhook"),
            ("DELETE", "/api/receivers/nosuch", null, 404, "no such receiver"),
            ("PUT", "/api/servers/00/trust", null, 404, "connect to it first"),
        ];

        foreach (var (method, path, body, status, words) in cases)
        {
            var answer = await service.SendAsync(method, path, body);
            Assert.Equal((path, status), (path, answer.Status));
            Assert.True(answer.Text.Contains(words, StringComparison.Ordinal), $"{path}: {answer.Text}");
        }
        Assert.Equal(
            ["refused"],
            (await service.GetAsync<List<AuditEntry>>("/api/audit")).Select(entry => entry.Action).Distinct()
        );
    }

    [Fact]
    public async Task The_shift_report_its_csv_and_the_savings_report_agree_with_the_passes_of_one_span()
    {
        var passes = await service.GetAsync<List<Stored<Pass>>>($"{Lathe}/passes");
        var (from, to) = (passes[4].At, passes[^1].At.AddSeconds(1));
        var span = $"from={from.UtcDateTime:O}&to={to.UtcDateTime:O}";
        var cost = passes.Where(pass => pass.At >= from).Sum(pass => pass.Event.Spent?.Cost);

        var shift = await service.GetAsync<ShiftReport>($"/api/shift?{span}");
        var savings = await service.GetAsync<JsonNode>($"/api/savings?{span}");
        var csv = (await service.Http.GetStringAsync($"/api/shift.csv?{span}"))
            .Split('\n')
            .Single(row => row.StartsWith("All,", StringComparison.Ordinal));

        Assert.True(cost > 0);
        Assert.Equal(cost.Value, shift.Total.Spent.Cost, 1e-9);
        Assert.Equal(cost.Value, (double)savings["production"]!["spent"]!["cost"]!, 1e-9);
        Assert.Equal(
            cost.Value,
            double.Parse(csv.Split(',')[5], System.Globalization.CultureInfo.InvariantCulture),
            1e-2
        );
    }
}
