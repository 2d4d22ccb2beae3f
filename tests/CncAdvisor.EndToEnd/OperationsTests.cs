using System.Text.Json;
using CncAdvisor.Links.Mqtt;

namespace CncAdvisor.EndToEnd;

public sealed class OperationsTests : IAsyncLifetime
{
    private readonly Daemon broker = Daemon.Mosquitto();
    private MqttPeer peer = null!;

    public async ValueTask InitializeAsync() =>
        peer = await MqttPeer.ConnectAsync((await broker.StartAsync()).Port, "#");

    public ValueTask DisposeAsync()
    {
        peer?.Dispose();
        broker.Dispose();
        return default;
    }

    private string Plant(string name, params string[] machines) =>
        RunningService.Plant(broker.Port, machines, $$""" "service": { "name": "{{name}}" }, """);

    private static string Lathe(string id, string more = "\"silenceSeconds\": 600,") =>
        RunningService.Machine(id, more: more);

    [Fact]
    public async Task Advice_is_repeated_under_its_id_and_withdrawn_after_silence()
    {
        using var service = await new RunningService(
            Plant("a", Lathe("lathe-1", "\"silenceSeconds\": 4,").Replace("3600", "2"))
        ).StartAsync();
        await service.FeedAsync(peer, Examples.Parts(2));

        await Wait.UntilAsync(() =>
            peer.Advice("lathe-1") is [.., { Withdrawn: true, SpindleOverridePct: 100, FeedOverridePct: 100 }]
        );
        var sent = peer.Advice("lathe-1");
        Assert.True(sent.Count(advice => advice.Id == "2") > 1);
        Assert.Equal(
            Enumerable.Range(1, sent.Count).Select(beat => (long?)beat),
            sent.Select(advice => advice.Heartbeat)
        );
    }

    [Fact]
    public async Task A_lathe_that_floods_and_babbles_is_counted_and_leaves_the_others_alone()
    {
        using var service = await new RunningService(Plant("a", Lathe("lathe-1"), Lathe("noisy"))).StartAsync();
        using var noisy = await MqttPeer.ConnectAsync(broker.Port);
        await noisy.SendAsync("cnc/noisy/telemetry", "{ not json");
        await noisy.SendAsync("cnc/noisy/telemetry", new byte[MqttLink.MostBytes + 1]);
        var flood = noisy.SendAsync(
            "noisy",
            Enumerable.Range(0, 20_000).Select(i => Examples.Cutting with { Tool = $"{i / 3 % 5}" })
        );

        await service.FeedAsync(peer, Examples.Parts(3));
        await flood;

        Assert.Equal(3, (await service.PassesAsync()).Count);
        await service.UntilAsync(view => view.Counts is { Malformed: 1, Oversized: 1 }, "noisy");
        Assert.Matches(
            "cncadvisor_drops_total{[^}]*machine=\"noisy\",reason=\"oversized\"} 1",
            await service.Http.GetStringAsync("/metrics")
        );
    }

    [Fact]
    public async Task An_edit_reaches_its_lathe_alone_and_a_bad_one_is_not_applied()
    {
        using var service = await new RunningService(Plant("a", Lathe("lathe-1"), Lathe("lathe-2"))).StartAsync();
        await service.FeedAsync(peer, Examples.Parts(2));
        await service.FeedAsync(peer, Examples.Parts(2), "lathe-2");
        var (edited, other) = (await service.LatheAsync(), await service.LatheAsync("lathe-2"));

        service.Files.Write("plant.json", Plant("a", Lathe("lathe-1", "\"line\": \"B\","), Lathe("lathe-2")));
        Assert.Equal(edited.WearMm, (await service.UntilAsync(view => view.Line == "B")).Tools[0].Wear!.Value);

        service.Files.Write("shaft.json", "{ \"cutt\": 1 }");
        await Wait.UntilAsync(async () =>
            await service.GetAsync<string[]>("/api/notices") is [var notice] && notice.Contains("did you mean \"cut\"")
        );
        var after = await service.LatheAsync("lathe-2");
        Assert.Equal((other.Counts, other.Advice!.Id), (after.Counts, after.Advice!.Id));
    }

    [Fact]
    public async Task Two_services_show_each_others_lathes_and_neither_advises_one_that_both_claim()
    {
        using var a = await new RunningService(Plant("a", Lathe("lathe-1"), Lathe("both"))).StartAsync();
        await a.FeedAsync(peer, Examples.Parts(2), "both");
        using var b = await new RunningService(Plant("b", Lathe("lathe-2"), Lathe("both"))).StartAsync();

        foreach (var (service, theirs) in new[] { (a, "lathe-2"), (b, "lathe-1") })
        {
            await service.UntilAsync(view => view.Alerts is [{ Kind: AlertKind.Conflict }], "both");
            await Wait.UntilAsync(async () =>
                (await service.GetAsync<List<LatheView>>("/api/machines")).Exists(view =>
                    view.Id == theirs && view.Owner is not null
                )
            );
        }
        await Wait.UntilAsync(() => peer.Advice("both")[^1].Withdrawn);

        b.Child.Dispose();
        await Wait.UntilAsync(() => peer.Texts("cncadvisor/b/status") is [.., """{"online":false}"""]);
        await a.UntilAsync(view => view is { Alerts: [], Advice.Withdrawn: false }, "both");
    }

    [Fact]
    public async Task Readiness_follows_the_broker_while_logs_are_json_and_hold_no_secret()
    {
        var influx =
            $$""" "influx": { "url": "http://127.0.0.1:{{Ports.Take()}}", "org": "o", "bucket": "b", "token": "${SECRET}" }, """;
        using var service = new RunningService(
            RunningService.Plant(
                broker.Port,
                [RunningService.Machine("lathe-1", """{ "type": "mqtt", "username": "u", "password": "${SECRET}" }""")],
                influx
            )
        );
        service.Variables["SECRET"] = "hunter2hunter2";
        await (await service.StartAsync(more: "--json-logs")).FeedAsync(peer, Examples.Parts(2));
        await Wait.UntilAsync(() => service.Child.Errors.Contains("InfluxDB") && peer.Advice("lathe-1").Count >= 2);
        var metrics = await service.Http.GetStringAsync("/metrics");
        Assert.All(["samples_total", "reconnects_total", "lag_seconds_bucket", "outbox_queued", "wear_mm"], name =>
            Assert.Contains($"\ncncadvisor_{name}{{", metrics)
        );

        broker.Kill();
        await Wait.UntilAsync(async () => (int)(await service.Http.GetAsync("/readyz")).StatusCode == 503);
        using var health = await RunningService.RunAsync("health", "--url", service.Url);
        Assert.Equal(0, health.ExitCode);

        var shown = await service.Http.GetStringAsync("/") + await service.Http.GetStringAsync("/api/machines");
        await service.StopAsync();
        using var recording = new StreamReader(
            new System.IO.Compression.GZipStream(
                File.OpenRead(Storage.Sessions.Recording.List(service.Data)[0].Path),
                System.IO.Compression.CompressionMode.Decompress
            )
        );
        Assert.All(service.Child.Errors.Split('\n', StringSplitOptions.RemoveEmptyEntries), line =>
            Assert.True(JsonElement.Parse(line).TryGetProperty("Message", out _))
        );
        Assert.DoesNotContain("hunter2", shown + service.Child.Errors + await recording.ReadToEndAsync());
    }

    [Fact]
    public async Task Https_is_served_from_the_plant_files_certificate()
    {
        using var service = new RunningService(
            """{ "https": { "certificate": "web.pem", "key": "web.key" }, "machines": [] }"""
        );
        var (url, ours) = (
            $"https://127.0.0.1:{Ports.Take()}",
            File.ReadAllText(Pem.Create(service.Files, "web").Certificate)
        );
        using var run = RunningService.Start([
            "run",
            "--plant",
            service.Files.At("plant.json"),
            "--data",
            service.Data,
            "--urls",
            url,
        ]);
        using var http = new HttpClient(
            new HttpClientHandler
            {
                ServerCertificateCustomValidationCallback = (_, shown, _, _) => shown!.ExportCertificatePem() == ours,
            }
        );
        await Wait.UntilAsync(() => run.Output.Contains(url), () => run.Errors);

        Assert.Equal("ok", await http.GetStringAsync($"{url}/healthz"));
    }
}
