using System.Diagnostics;
using CncAdvisor.Links;
using CncAdvisor.Links.OpcUa;
using CncAdvisor.Simulator.Faces;
using CncAdvisor.Simulator.Physics;
using CncAdvisor.Storage.State;

namespace CncAdvisor.EndToEnd;

public class ClosedLoopTests
{
    private static string OpcUa(int port) =>
        $$"""
            { "type": "opcua", "endpoint": "opc.tcp://127.0.0.1:{{port}}", "profile": "simulator", "samplingMs": 0,
              "suggestions": { {{string.Join(
                ", ",
                Enum.GetValues<Suggestion>().Select(field => $"\"{field}\": \"{AddressSpaces.AddressOf(field)}\"")
            )}} } }
            """;

    private static async Task FollowsThroughAnEdgeAsync(RunningService service)
    {
        await service.UntilAsync(view => view.Tools is [{ Edge: >= 2 }]);
        var first = (await service.PassesAsync()).FindAll(pass => pass.Edge == 1);

        Assert.InRange(first[^1].WearMm!.Value, 0.22, 0.45);
        Assert.True(first.Max(pass => pass.FeedOverridePct) > first.TakeLast(2).Min(pass => pass.FeedOverridePct) + 3);
        Assert.Contains(await service.GetAsync<List<AdviceRecord>>("/api/machines/lathe-1/advice"), record =>
            record is { Acknowledged: not null, InEffect: not null, Advice.FeedOverridePct: > 100 }
        );
    }

    /// <summary>Breaks something in mid-cut. The cutting time that is counted must be the lathe's own, give or take a pass.</summary>
    private static async Task HealsAsync(RunningService service, Lathe lathe, Func<Task> harm)
    {
        await service.UntilAsync(view => view is { WearMm: > 0.09, Status: LatheStatus.Running });
        await harm();
        await service.UntilAsync(view => view is { Counts.Reconnects: > 0, Problems: [], Advice.Withdrawn: false });
        var known = (await service.PassesAsync()).Count;
        await Wait.UntilAsync(async () => (await service.PassesAsync()).Count > known + 1);

        // A twin with the same seed tells how much had really been cut when that pass ended.
        var (last, twin, cut) = ((await service.PassesAsync())[^1], new Lathe(lathe.Spec), new List<double>());
        twin.PassEnded += pass => cut.Add(pass.CutMinutes);
        _ = twin.Run().First(input => input.Time > last.Start.AddSeconds(last.Seconds));
        Assert.Equal(1, last.Edge);
        Assert.Equal(cut.Sum(), last.EdgeMinutes, cut[0] + 0.03 * cut.Sum());
    }

    /// <summary>Its edge outlasts an outage, and it takes no advice, so that every part is as long as the others.</summary>
    private static Lathe Steady() =>
        new(
            RunningLathe.Shafts().Spec with
            {
                ChangeAtShare = null,
                Tools = [new("1", Examples.Shaft) { LifeFactor = 2 }],
            }
        )
        {
            Control = { FollowsAdvice = false, ChangesEdges = false },
        };

    [Fact]
    public async Task Over_mosquitto_wear_rises_feed_falls_the_lathe_follows_and_the_edge_is_changed()
    {
        using var broker = await Daemon.Mosquitto().StartAsync();
        using var service = await new RunningService(
            RunningService.Plant(
                broker.Port,
                [RunningService.Machine("lathe-1"), RunningService.Machine("dead", OpcUa(Ports.Take()))]
            )
        ).StartAsync();
        await using var lathe = new RunningLathe(RunningLathe.Shafts(), broker.Port);

        await FollowsThroughAnEdgeAsync(service);
        Assert.Equal(LatheStatus.Offline, (await service.LatheAsync("dead")).Status);
    }

    [Fact]
    public async Task Over_opc_ua_the_loop_closes_once_the_server_is_trusted_and_a_stop_withdraws_advice()
    {
        var port = Ports.Take();
        using var service = await new RunningService(
            $$"""{ "machines": [{{RunningService.Machine("lathe-1", OpcUa(port))}}] }"""
        ).StartAsync();
        using var servers = new OpcUaServers();
        var face = await servers.StartAsync(new(service.Files.At("server")) { Port = port });
        var refusal = (
            await service.UntilAsync(view => view.Problems.Any(problem => problem.Contains("not trusted")))
        ).Problems[0];

        using var trust = await RunningService.RunAsync(
            "trust",
            refusal.Split("cncadvisor trust ")[1].Split(' ')[0],
            "--data",
            service.Data
        );
        await service.UntilAsync(view => !view.Problems.Contains(refusal));
        await using var lathe = new RunningLathe(RunningLathe.Shafts(), face);
        await FollowsThroughAnEdgeAsync(service);

        using var check = await RunningService.RunAsync(
            "check",
            "--plant",
            service.Files.At("plant.json"),
            "--connect",
            "--seconds",
            "60",
            "--data",
            service.Data
        );
        Assert.Matches(@"spindleLoadPct +│ \d+ +│ ok", check.Output);

        var driver = service.Child.Children().Single();
        await service.StopAsync();
        await Wait.UntilAsync(() => face.Written[AddressSpaces.AddressOf(Suggestion.FeedOverridePct)].Number == 100);
        Assert.Equal((0, false), (service.Child.ExitCode, Child.IsAlive(driver)));
    }

    [Fact]
    public async Task Killing_the_broker_in_mid_cut_loses_no_wear()
    {
        using var broker = await Daemon.Mosquitto().StartAsync();
        using var service = await new RunningService(
            RunningService.Plant(broker.Port, [RunningService.Machine("lathe-1")])
        ).StartAsync();
        var lathe = Steady();
        await using var running = new RunningLathe(lathe, broker.Port);

        await HealsAsync(service, lathe, () =>
        {
            broker.Kill();
            return broker.StartAsync();
        });
    }

    [Theory, InlineData("driver"), InlineData("server")]
    public async Task Killing_either_end_of_opc_ua_in_mid_cut_loses_no_wear(string end)
    {
        var (port, lathe) = (Ports.Take(), Steady());
        using var service = new RunningService(
            $$"""{ "machines": [{{RunningService.Machine("lathe-1", OpcUa(port))}}] }"""
        );
        using OpcUaServers first = new(),
            second = new();
        var options = new ServerOptions(service.Files.At("server")) { Port = port };
        var face = await first.StartAsync(options);
        new Certificates(service.Data).Trust(face.Certificate);
        await (await service.StartAsync()).UntilAsync(view => view.Problems is [] or [not "connecting"]);

        // The lathe cuts on, whichever server shows it.
        using var stop = new CancellationTokenSource();
        var cutting = Task.Run(async () =>
        {
            foreach (var sample in lathe.Run().OfType<Sample>().TakeWhile(_ => !stop.IsCancellationRequested))
                await Task.WhenAll(face.ShowAsync(sample), Task.Delay(15))
                    .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        });
        await HealsAsync(service, lathe, async () =>
        {
            Process.GetProcessById(end == "driver" ? service.Child.Children().Single() : first.ProcessId).Kill();
            face = end == "driver" ? face : await second.StartAsync(options);
        });
        await stop.CancelAsync();
        await cutting;
    }

    [Fact]
    public async Task A_recording_is_served_as_a_machine_to_the_embedded_broker()
    {
        var port = Ports.Take();
        using var service = await new RunningService(
            $$"""{ "mqtt": { "listen": "127.0.0.1:{{port}}" }, "machines": [{{RunningService.Machine("lathe-1", mode: "monitor")}}] }"""
        ).StartAsync();
        var recording = Path.Combine(Needs.Root, "tests/fixtures/v1/recording.jsonl.gz");
        using var session = new Storage.Sessions.Session(recording);

        using var served = await RunningService.RunAsync(
            "simulate",
            "--from",
            recording,
            "--speed",
            "1000",
            "--mqtt",
            $"mqtt://127.0.0.1:{port}"
        );

        await service.UntilAsync(view => view.Counts.Samples == session.Inputs().Count(input => input is Sample));
        Assert.Equal(
            new Shop.Replay.Replayer(session).Events().OfType<Pass>().Select(pass => pass.CuttingSeconds),
            (await service.PassesAsync()).Select(pass => pass.CuttingSeconds)
        );
    }
}
