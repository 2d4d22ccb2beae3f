using CncAdvisor.Advising;
using CncAdvisor.Dashboard;
using CncAdvisor.Links.OpcUa;
using CncAdvisor.Machining.Input;
using CncAdvisor.Simulator.Faces;
using CncAdvisor.Simulator.Physics;
using CncAdvisor.Storage.Files;
using CncAdvisor.Storage.Sessions;

namespace CncAdvisor.Benchmarks;

/// <summary>100 encrypted sessions on one server, in which ten signals change ten times a second. The baseline and the service take turns.</summary>
internal static class OpcUaBenchmark
{
    private const int Sessions = 100;

    public static async Task RunAsync(TimeSpan span)
    {
        var port = Ports.Take();
        var link =
            $$"""{ "type": "opcua", "endpoint": "opc.tcp://127.0.0.1:{{port}}", "profile": "simulator", "samplingMs": 0 }""";
        using var service = new RunningService(
            $$"""{ "machines": [{{string.Join(',', Enumerable.Range(0, Sessions).Select(i => RunningService.Machine($"{i}", link, "monitor", "\"silenceSeconds\": 600,")))}}] }"""
        );
        using var servers = new OpcUaServers();
        var face = await servers.StartAsync(new(service.Files.At("server")) { Port = port });
        new Certificates(service.Data).Trust(face.Certificate);

        double baseCpu;
        using (
            var baseline = new Child(
                NodeProcess.Runtime(),
                [
                    Path.Combine(Needs.Root, "tests/CncAdvisor.Benchmarks/opcua-baseline.mjs"),
                    face.Endpoint,
                    $"{Sessions}",
                    service.Files.At("baseline"),
                    .. JsonFile.ReadProfile("simulator").Signals.Keys.Select(signal => signal.Key()),
                ]
            )
        )
        {
            await Wait.UntilAsync(() => baseline.Output.Contains("counted"), () => baseline.Errors);
            (baseCpu, _) = await ShowAsync(face, span, baseline.Process.Id);
            Console.WriteLine($"The baseline {baseline.Output.TrimEnd().Split('\n')[^1]} values.");
        }

        await service.StartAsync();
        await Wait.UntilAsync(
            async () =>
                (await service.GetAsync<List<LatheView>>("/api/machines")).TrueForAll(view => view.Counts.Samples > 0),
            () => service.Child.Errors
        );
        int[] both = [service.Child.Process.Id, .. service.Child.Children()];
        var (cpu, ticks) = await ShowAsync(face, span, both);
        var memory = both.Sum(Usage.Megabytes);
        await service.StopAsync();

        Console.WriteLine(
            $"Values: {10L * Sessions * ticks} shown, {Recording.List(service.Data).Sum(Recorded)} recorded"
        );
        Console.WriteLine(
            $"CPU: {cpu:0.0%} of a core against {baseCpu:0.0%}, {cpu / baseCpu:0.00} times; memory {memory:0} MB for both processes"
        );
    }

    /// <summary>A simulated lathe's values, each with the tick in its last digits. The first half minute is not timed.</summary>
    private static async Task<(double Cpu, int Ticks)> ShowAsync(OpcUaFace face, TimeSpan span, params int[] processes)
    {
        const int WarmUp = 300;
        var (ticks, before, clock) = (WarmUp + (int)(10 * span.TotalSeconds), 0.0, new System.Diagnostics.Stopwatch());
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(0.1));
        foreach (
            var (tick, s) in new Lathe(
                LatheSpec.For(Examples.Settings, 1) with
                {
                    SampleSeconds = 0.1,
                    Start = DateTimeOffset.UtcNow,
                }
            )
                .Run()
                .OfType<Sample>()
                .Take(ticks)
                .Index()
        )
        {
            await timer.WaitForNextTickAsync();
            if (tick == WarmUp)
                (before, clock) = (Usage.CpuSeconds(processes), System.Diagnostics.Stopwatch.StartNew());
            var mark = (1 + tick % 7) * 1e-4;
            await face.ShowAsync(
                s with
                {
                    SpindleLoadPct = s.SpindleLoadPct + mark,
                    SpindleRpm = s.SpindleRpm + mark,
                    FeedMmRev = s.FeedMmRev + mark,
                    SpindleOverridePct = 100 + mark,
                    FeedOverridePct = 100 + mark,
                    FeedLoadPct = s.FeedLoadPct + mark,
                    DiameterMm = 60 + mark,
                    ToolLifeUsed = tick,
                    AcknowledgedId = $"{tick}",
                }
            );
        }
        var cpu = (Usage.CpuSeconds(processes) - before) / clock.Elapsed.TotalSeconds;
        await Task.Delay(2000);
        return (cpu, ticks);
    }

    /// <summary>The changes in a recording. The heartbeat, the tenth signal, shows as the sample's time.</summary>
    private static long Recorded(RecordingFile file)
    {
        static object?[] Values(Sample s) =>
            [
                s.SpindleLoadPct,
                s.SpindleRpm,
                s.FeedMmRev,
                s.SpindleOverridePct,
                s.FeedOverridePct,
                s.FeedLoadPct,
                s.DiameterMm,
                s.ToolLifeUsed,
                s.AcknowledgedId,
                s.Time,
            ];
        using var session = new Session(file.Path);
        var rows = session.Inputs().OfType<Sample>().Select(Values).ToList();
        return rows.Zip(rows.Skip(1), (before, now) => before.Zip(now).Count(pair => !Equals(pair.First, pair.Second)))
            .Sum();
    }
}
