using System.Net.Http.Json;
using System.Text.Json;
using CncAdvisor.Advising.Guarding;
using CncAdvisor.Machining;
using CncAdvisor.Machining.Input;
using CncAdvisor.Storage.Sessions;
using CncAdvisor.Storage.State;

namespace CncAdvisor.EndToEnd;

public sealed class DurabilityTests : IDisposable
{
    private readonly Daemon broker = Daemon.Mosquitto();
    private readonly RunningService service;

    public DurabilityTests() => service = new(RunningService.Plant(broker.Port, [RunningService.Machine("lathe-1")]));

    public void Dispose()
    {
        service.Dispose();
        broker.Dispose();
    }

    private async Task<MqttPeer> StartAsync()
    {
        await broker.StartAsync();
        await service.StartAsync();
        return await MqttPeer.ConnectAsync(broker.Port, "cnc/lathe-1/advice");
    }

    [Fact]
    public async Task A_replay_gives_the_very_advice_of_the_live_run_across_a_restart()
    {
        using var lathe = await StartAsync();
        var inputs = Examples.Parts(12);
        await service.FeedAsync(lathe, [.. inputs[..200], new WearMeasured("1", 0.2), .. inputs[200..300]]);
        await service.Http.PostAsync("/api/machines/lathe-1/hold", null);
        await service.Http.PostAsync("/api/resume", null);
        await service.StopAsync();
        await (await service.StartAsync()).FeedAsync(lathe, inputs[300..]);
        await service.Http.PostAsJsonAsync("/api/machines/lathe-1/tools/1/edge-change", new { MeasuredWearMm = 0.3 });
        await service.StopAsync();

        var replayed = new List<string>();
        foreach (var file in Recording.List(service.Data))
        {
            using var replay = await RunningService.RunAsync("replay", file.Path, "--json");
            replayed.AddRange(
                replay
                    .Output.Split('\n')
                    .Where(line => line.StartsWith("{\"type\":\"advice\"", StringComparison.Ordinal))
            );
        }
        static string Text(Advice advice) => JsonSerializer.Serialize(advice with { Heartbeat = null }, Json.Compact);
        await Wait.UntilAsync(() => lathe.Advice("lathe-1")[^1].Withdrawn);
        Assert.True(replayed.Count >= 16);
        Assert.Equal(
            lathe.Advice("lathe-1").DistinctBy(advice => advice.Id).Select(Text),
            replayed.Select(line => Text(JsonSerializer.Deserialize<Advice>(line, Json.Options)!))
        );
    }

    [Fact]
    public async Task Twenty_kills_at_random_moments_lose_no_stored_pass_and_no_advice_that_was_sent()
    {
        using var lathe = await StartAsync();
        var (chance, inputs, stored) = (new Chance(7), new Queue<AdvisorInput>(Examples.Parts(120)), new List<Pass>());
        AdvisorInput[] Next(int count) => [.. Enumerable.Range(0, count).Select(_ => inputs.Dequeue())];
        for (var kill = 0; kill < 20; kill++)
        {
            await service.FeedAsync(lathe, Next(50 + chance.Below(40)));
            stored = await service.PassesAsync();
            await lathe.SendAsync("lathe-1", Next(chance.Below(100)));
            await Task.Delay(chance.Below(25)); // The random moment.
            service.Child.Dispose();

            var passes = await (await service.StartAsync()).PassesAsync();
            Assert.Equal(
                stored.Select(pass => (pass.Start, pass.WearMm)),
                passes.Take(stored.Count).Select(pass => (pass.Start, pass.WearMm))
            );
            Assert.Distinct(passes.Select(pass => pass.Start));
            Assert.Subset(
                (await service.GetAsync<List<AdviceRecord>>("/api/machines/lathe-1/advice?count=10000"))
                    .Select(record => record.Advice.Id)
                    .ToHashSet(),
                lathe.Advice("lathe-1").Select(advice => advice.Id).ToHashSet()
            );
            if (
                (await service.LatheAsync()).Tools is [{ Wear: { } resumed } tool]
                && passes is [.., var last]
                && tool.Edge == last.Edge
            )
                Assert.InRange(resumed.Value, last.WearMm!.Value - 1e-4, last.WearMm.Value + 0.15);
        }
        Assert.True(stored.Count > 15);
    }

    [Fact]
    public async Task A_second_service_on_the_same_data_is_refused()
    {
        using var lathe = await StartAsync();
        using var second = await RunningService.RunAsync(
            "run",
            "--plant",
            service.Files.At("plant.json"),
            "--data",
            service.Data,
            "--urls",
            "http://127.0.0.1:0"
        );

        Assert.Equal(1, second.ExitCode);
        Assert.Contains("in use by another", second.Errors);
    }

    [Fact]
    public async Task A_recording_that_cannot_be_written_raises_an_alert_and_advice_goes_on()
    {
        service.Files.Write("data/sessions", "in the way");
        using var lathe = await StartAsync();
        var inputs = Examples.Parts(3);
        await service.FeedAsync(lathe, inputs[..10]);
        await service.UntilAsync(view => view.Alerts is [{ Kind: AlertKind.Storage }]);

        await service.FeedAsync(lathe, inputs[10..]);

        await Wait.UntilAsync(() => lathe.Advice("lathe-1").Count(advice => !advice.Withdrawn) >= 3);
        Assert.Equal(3, (await service.PassesAsync()).Count);
    }
}
