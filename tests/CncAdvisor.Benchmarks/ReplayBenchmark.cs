using System.Diagnostics;
using CncAdvisor.Advising;
using CncAdvisor.Shop.Replay;
using CncAdvisor.Simulator.Physics;
using CncAdvisor.Storage.Sessions;

namespace CncAdvisor.Benchmarks;

internal static class ReplayBenchmark
{
    public static async Task RunAsync()
    {
        using var files = new RunningService(RunningService.Plant(1, [RunningService.Machine("lathe-1")]));
        foreach (var hertz in new[] { 10, 1 })
        {
            var table = Write(files.Files, 1_000_000, hertz);
            var (parsing, replay) = (
                Best(table, session => session.Inputs().Count()),
                Best(table, session => new Replayer(session, Examples.Settings).Events().Count())
            );
            Console.WriteLine(
                $"A million samples at {hertz} Hz: parsing {parsing:0.00} s, replay {replay:0.00} s, {replay / parsing:0.0} times"
            );
        }

        var (small, large) = (await CommandAsync(files.Files, 500_000), await CommandAsync(files.Files, 5_000_000));
        Console.WriteLine(
            $"The command on 0.5 and 5 million samples: {small.Seconds:0.0} and {large.Seconds:0.0} s, {large.Seconds / small.Seconds:0.0} times; "
                + $"{small.Megabytes:0} and {large.Megabytes:0} MB, {large.Megabytes / small.Megabytes:0.00} times"
        );
    }

    /// <summary>The counter of tool life tells of the edge changes, as a table has no events.</summary>
    private static string Write(Scratch files, int samples, int hertz)
    {
        var spec = LatheSpec.For(Examples.Settings, 1) with { SampleSeconds = 1.0 / hertz, ChangeAtShare = 0.95 };
        using var table = File.CreateText(files.At("session.csv"));
        SessionTable.Write(new Lathe(spec).Run().OfType<Sample>().Take(samples), table);
        return files.At("session.csv");
    }

    private static double Best(string path, Func<Session, int> work) =>
        Enumerable
            .Range(0, 3)
            .Min(_ =>
            {
                var clock = Stopwatch.StartNew();
                using var session = new Session(path);
                work(session);
                return clock.Elapsed.TotalSeconds;
            });

    private static Task<(double Seconds, double Megabytes)> CommandAsync(Scratch files, int samples) =>
        Usage.OfCommandAsync("replay", Write(files, samples, 10), "--plant", files.At("plant.json"));
}
