using CncAdvisor.Advising;
using CncAdvisor.Advising.Tooling.Pooling;
using CncAdvisor.Links;
using CncAdvisor.Links.Mqtt;
using CncAdvisor.Shop.Plants;
using CncAdvisor.Shop.Running;
using CncAdvisor.Storage.Sessions;
using CncAdvisor.Storage.State;
using Microsoft.Extensions.Logging.Abstractions;

namespace CncAdvisor.Tests;

public class LatheQueueTests
{
    [Fact]
    public async Task A_stalled_lathe_drops_and_counts_samples_keeps_its_events_and_holds_up_no_other()
    {
        using var scratch = new Scratch();
        using var database = new Database(scratch.Folder);
        using SemaphoreSlim stalled = new(0),
            release = new(0);
        var (history, bus, stalls) = (new History(database), MqttBus.For(new(), null, NullLogger.Instance), 0);
        Lathe Create(string id, Action<double> afterPass) =>
            new(
                new PlantMachine
                {
                    Id = id,
                    Link = new() { Type = LinkType.Mqtt },
                    Operations = Examples.Settings.Operations,
                },
                new(
                    history,
                    new Pool(),
                    new RecordingWriter(scratch.Folder, new() { Enabled = false }, TimeProvider.System),
                    null,
                    context => LatheLink.For(context, bus, null!),
                    TimeProvider.System,
                    NullLogger.Instance,
                    afterPass
                )
            );
        var (slow, other) = (Create("slow", _ =>
            {
                if (stalls++ > 0)
                    return;
                stalled.Release();
                release.Wait();
            }), Create("other", _ => { }));
        var parts = Examples.Parts(3);
        parts.ForEach(slow.Post);
        await stalled.WaitAsync();

        for (var i = 1; i <= 40_000; i++)
            slow.Post(Examples.Cutting with { State = RunState.Ready, Time = parts[^1].Time.AddSeconds(i) });
        slow.Post(new EdgeChanged("1"));
        parts.ForEach(other.Post);
        slow.Tick();
        await Wait.UntilAsync(() => history.Latest<Pass>("other", null, 9).Count == 3);

        release.Release();
        await Wait.UntilAsync(() => history.Latest<EdgeEnded>("slow", null, 9) is [{ Event.Passes: 3 }]);
        await Task.WhenAll(slow.StopAsync("done"), other.StopAsync("done"));
        var counts = slow.Snapshot().Counts;
        Assert.Equal((parts.Count + 40_000, 0), (counts.Samples + counts.Flooded, counts.Late));
        Assert.InRange(counts.Flooded, 7000, 8000);
    }
}
