using CncAdvisor.Testing.Habits;

namespace CncAdvisor.Benchmarks;

internal static class SizeBenchmark
{
    private const int Runs = 20;

    public static void Run(int firstSeed)
    {
        var warming = new SizeStudy { HeatDriftMm = 0.04 };
        (string Name, SizeStudy Study)[] studies =
        [
            ("No offsets shown", new() { ShowsOffsets = false }),
            ("Offsets", new()),
            ("Offsets, 0.04 mm of drift", warming),
            ("  with gauged sizes", warming with { ReportsSizes = true }),
            ("  never zeroed", warming with { ZeroesOffset = false }),
            ("  the count mistyped", warming with { IsCountMistyped = true }),
            ("Offsets, 0.09 mm of drift", new() { HeatDriftMm = 0.09 }),
        ];
        Console.WriteLine($"Seeds {firstSeed} to {firstSeed + Runs - 1}; wear and changes are the finishing tool's");
        foreach (var (name, study) in studies)
        {
            var runs = study.Run(firstSeed, Runs);
            var worst = runs.MaxBy(run => run.Wear.RmseMm)!;
            Console.WriteLine(
                $"{name}: RMSE {runs.Average(run => run.Wear.RmseMm):0.000} mm, most {worst.Wear.RmseMm:0.000} (seed {worst.Seed}), "
                    + $"cover {runs.Average(run => run.Wear.Coverage):0%}; found {runs.Sum(run => run.Found)} of {runs.Sum(run => run.Changes)}, "
                    + $"invented {runs.Sum(run => run.Invented)}; {runs.Sum(run => run.OffsetQueries)} offsets queried"
            );
        }
    }
}
