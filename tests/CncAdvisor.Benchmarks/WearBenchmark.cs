using CncAdvisor.Advising.Wear;
using CncAdvisor.Simulator.Studies;
using CncAdvisor.Storage.Tables;
using CncAdvisor.Testing.Wear;

namespace CncAdvisor.Benchmarks;

internal static class WearBenchmark
{
    /// <summary>With 60, a few unlucky orders move the headline by 0.003 mm.</summary>
    private const int Orders = 240;

    /// <summary>The headline comes first. The next show how far it depends on the way in which the log is played.</summary>
    public static void Live(int firstSeed)
    {
        var turning = LiveStudy.Turning;
        LiveStudy Played(Playing playing) => turning with { Playing = playing };
        (string Name, LiveStudy Study)[] studies =
        [
            ("Turning, spindle and Z load", turning),
            ("  parts of 5 s", Played(new() { SecondsAPart = 5 })),
            ("  parts of 25 s", Played(new() { SecondsAPart = 25 })),
            ("  each part at its own rpm", Played(new() { KeepsRpm = true })),
            ("  no stop for a change", Played(new() { ChangeSeconds = 0 })),
            ("  0.6 times the count", turning with { CountFactor = 0.6 }),
            ("  1.6 times the count", turning with { CountFactor = 1.6 }),
            ("Turning, spindle load", Played(new() { HasFeedLoad = false })),
            ("Face milling", LiveStudy.FaceMilling),
            ("Titanium milling", LiveStudy.TitaniumMilling),
        ];
        Console.WriteLine($"Live, in {Orders} random orders from seed {firstSeed}");
        foreach (var (name, study) in studies)
            Print(name, study.Score(Orders, firstSeed), study.OnTimeAlone.Score(Orders, firstSeed));
    }

    public static void OnLogs()
    {
        Console.WriteLine("From logs, leaving one edge out");
        (string File, bool FeedLoad, double LimitMm)[] logs =
        [
            ("vicomtech-turning.csv", true, 0.4),
            ("vicomtech-turning.csv", false, 0.4),
            ("nasa-milling.csv", false, 0.4),
            ("nuaa-ti-milling.csv", false, 0.3),
        ];
        foreach (var (file, feedLoad, limitMm) in logs)
        {
            var rows = WearLogFile.Read(Needs.Data($"wear/{file}"));
            var result = WearLog.Evaluate(
                rows.ConvertAll(row => feedLoad ? row : row with { FeedLoad = null }),
                limitMm
            );
            Print(feedLoad ? $"{file} with feedLoad" : file, result.WithLoad, result.TimeAlone);
        }
    }

    /// <summary>The published shaft at Rz 20. An edge costs 10 machine minutes, and its change 5.</summary>
    public static void InClosedLoop(int seeds)
    {
        var shaft = Examples.PublishedShaft;
        var job = shaft with
        {
            Limits = new() { MaxRoughnessUm = 20 },
            Costs = shaft.Costs with { Edge = 10 * shaft.Costs.MachinePerMin, ToolChangeMin = 5 },
        };
        foreach (
            var (name, sensitivity, feedLoad) in new[]
            {
                ("spindle load", 1, false),
                ("spindle and Z load", 1, true),
                ("useless load", 0, false),
            }
        )
        {
            var runs = Enumerable
                .Range(1, seeds)
                .AsParallel()
                .Select(seed => Comparison.Run(job, (ulong)seed, sensitivity: sensitivity, feedLoad: feedLoad))
                .ToList();
            string Spread(Func<Tally[], double> value, string format) =>
                string.Format(
                    null,
                    $"{{0:{format}}} ({{1:{format}}} to {{2:{format}}})",
                    runs.Average(value),
                    runs.Min(value),
                    runs.Max(value)
                );
            Console.WriteLine(
                $"{name}, mean and range of {seeds} seeds: RMSE {Spread(run => run[2].Wear!.RmseMm, "0.000")} mm, coverage {Spread(run => run[2].Wear!.Coverage, "0%")}"
            );
            for (var i = 0; i < runs[0].Length; i++)
                Console.WriteLine(
                    $"  {runs[0][i].Name}: saves {Spread(run => 1 - run[i].CostPerPart / run[0].CostPerPart, "0.0%")}, bad parts {Spread(run => run[i].BadShare, "0.00%")}"
                );
        }
    }

    private static void Print(string name, WearScore score, WearScore timeAlone) =>
        Console.WriteLine(
            $"{name}: RMSE {score.RmseMm:0.0000} mm, coverage {score.Coverage:0.0%}, "
                + $"width {score.MeanWidthMm:0.000} mm; time alone {timeAlone.RmseMm:0.0000} mm"
        );
}
