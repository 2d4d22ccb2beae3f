using System.Text.Json;
using CncAdvisor.Advising.Guarding;
using CncAdvisor.Machining.Input;
using CncAdvisor.Simulator.Programs;
using CncAdvisor.Storage.Sessions;

namespace CncAdvisor.EndToEnd;

public class PoolServiceTests
{
    [Fact]
    public async Task A_new_lathe_starts_from_anothers_edges_after_a_restart_and_its_recording_replays_alone()
    {
        using var broker = await Daemon.Mosquitto().StartAsync();
        using var peer = await MqttPeer.ConnectAsync(broker.Port, "cnc/+/advice");
        using var service = new RunningService(
            RunningService.Plant(
                broker.Port,
                [Machine("old", "CNMG 120408"), Machine("new", "cnmg120408"), Machine("other", "WNMG 080408")]
            )
        );
        await service.StartAsync();
        await FeedAsync(service, peer, "old", parts: 14);
        await service.StopAsync();

        await service.StartAsync();
        await FeedAsync(service, peer, "new", parts: 4);
        await FeedAsync(service, peer, "other", parts: 4);
        var notes = (await service.GetAsync<List<LatheView>>("/api/machines"))
            .SelectMany(lathe => lathe.Tools.SelectMany(tool => tool.Notes), (lathe, note) => $"{lathe.Id}: {note}")
            .Where(note => note.Contains("draws on"));
        await service.StopAsync();

        var recording = Recording.List(service.Data).Single(file => file.Machine == "new");
        using var replay = await RunningService.RunAsync("replay", recording.Path, "--json");
        var replayed = replay
            .Output.Split('\n')
            .Where(line => line.StartsWith("{\"type\":\"advice\"", StringComparison.Ordinal))
            .Select(line => JsonSerializer.Deserialize<Advice>(line, Json.Options)!)
            .ToList();
        await Wait.UntilAsync(() => peer.Advice("new").Exists(advice => advice.Id == replayed[^1].Id));
        var live = peer.Advice("new").DistinctBy(advice => advice.Id).ToList();
        Assert.Equal(replayed.Select(Words), live.Select(Words));
        Assert.Equal(["new: The estimate draws on edges of this insert on 1 lathe."], notes);
    }

    private static string Words(Advice advice) =>
        JsonSerializer.Serialize(advice with { Heartbeat = null }, Json.Options);

    private static string Machine(string id, string insert) =>
        RunningService
            .LearningMachine(id, RunningService.Patient)
            .Replace("\"partsPerEdge\": 40", $"\"partsPerEdge\": 6, \"insert\": \"{insert}\"");

    /// <summary>The roughing edge is changed and measured at its count.</summary>
    private static async Task FeedAsync(RunningService service, MqttPeer peer, string id, int parts)
    {
        var learn = Examples.Learning.Learn!;
        var spec = Workshop.For(Part.Shaft, learn with { Tools = [learn.Tools[0] with { PartsPerEdge = 6 }] }, seed: 1);
        var inputs = Examples.Making(spec.OnACount(new() { ["1"] = 6 }), parts);
        await peer.SendAsync(id, inputs);
        await Wait.UntilAsync(async () =>
            (await service.GetAsync<LatheView>($"/api/machines/{id}")).Counts.Samples
            == inputs.Count(input => input is Sample)
        );
    }
}
