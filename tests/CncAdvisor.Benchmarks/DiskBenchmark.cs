using CncAdvisor.Advising;
using CncAdvisor.Dashboard;
using CncAdvisor.Simulator.Programs;

namespace CncAdvisor.Benchmarks;

/// <summary>What the running service writes to the disk for one part of four tools, as Linux counts it.</summary>
internal static class DiskBenchmark
{
    private const string Machine = "lathe-1";
    private const int PartsAProgram = 3;
    private const int PartsBefore = 150;
    private const int Parts = 300;

    public static async Task RunAsync()
    {
        foreach (var programs in new[] { 1, 40 })
        {
            using var broker = await Daemon.Mosquitto().StartAsync();
            using var service = await new RunningService(
                RunningService.Plant(broker.Port, [RunningService.LearningMachine(Machine)])
            ).StartAsync();
            using var lathe = await MqttPeer.ConnectAsync(broker.Port);
            var samples = Samples(programs).ToLookup(sample => sample.PartCount >= PartsBefore);
            var id = service.Child.Process.Id;

            await FeedAsync(service, lathe, samples[false]);
            var (bytes, seconds) = (Usage.BytesWritten(id), Usage.CpuSeconds(id));
            await FeedAsync(service, lathe, samples[true]);

            Console.WriteLine(
                $"{programs} known: {(Usage.BytesWritten(id) - bytes) / 1000 / Parts} kB and {1000 * (Usage.CpuSeconds(id) - seconds) / Parts:0} ms of CPU a part"
            );
        }
    }

    private static IEnumerable<Sample> Samples(int programs)
    {
        var learn = Examples.Learning.Learn!;
        var spec = Workshop
            .For(Part.Shaft, learn, seed: 1)
            .OnACount(learn.Tools.ToDictionary(tool => tool.Tool, tool => (int)tool.PartsPerEdge));
        return Examples
            .Making(
                spec with
                {
                    Calls = [.. spec.Calls!.Where(call => learn.EntryFor("", call.Tool) is not null)],
                },
                PartsBefore + Parts
            )
            .OfType<Sample>()
            .Select(sample => sample with { Program = $"O{(int)sample.PartCount! / PartsAProgram % programs}" });
    }

    private static async Task FeedAsync(RunningService service, MqttPeer lathe, IEnumerable<Sample> samples)
    {
        async Task<long> TakenAsync() => (await service.GetAsync<LatheView>($"/api/machines/{Machine}")).Counts.Samples;
        foreach (var lot in samples.Chunk(2000))
        {
            var expected = await TakenAsync() + lot.Length;
            await lathe.SendAsync(Machine, lot);
            await Wait.UntilAsync(async () => await TakenAsync() >= expected);
        }
    }
}
