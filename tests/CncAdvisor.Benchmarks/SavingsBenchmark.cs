using CncAdvisor.Advising;
using CncAdvisor.Testing.Savings;

namespace CncAdvisor.Benchmarks;

internal static class SavingsBenchmark
{
    private const int Runs = 20;

    public static void Run(int firstSeed)
    {
        Console.WriteLine($"Seeds {firstSeed} to {firstSeed + Runs - 1}");
        foreach (var kind in Enum.GetValues<ShopKind>())
        {
            var runs = SavingsStudy.Run(kind, firstSeed, Runs);
            var least = runs.MinBy(run => run.Saving)!;
            var worst = runs.MaxBy(run => run.Advised.BadShare)!;
            Console.WriteLine(
                $"{kind}: saves {runs.Average(run => run.Saving):0.0%} against the oracle's {runs.Average(run => run.OraclesSaving):0.0%}, "
                    + $"{runs.ShareOfOracle():0%} of it; least {least.Saving:0.0%} (seed {least.Seed})"
            );
            Console.WriteLine(
                $"  bad parts {runs.Average(run => run.Advised.BadShare):0.00%}, most {worst.Advised.BadShare:0.0%} (seed {worst.Seed}); "
                    + $"{runs.Average(run => run.ByCount.BadShare):0.00%} by count, {runs.Average(run => run.Oracle.BadShare):0.00%} by the oracle; "
                    + $"roughing wear RMSE {runs.Average(run => run.Wear.RmseMm):0.000} mm, cover {runs.Average(run => run.Wear.Coverage):0%}"
            );
        }
    }

    /// <summary>Where the saving is lost, and what a shop can do about it.</summary>
    public static void Gap(int firstSeed)
    {
        (string Name, Variation Variation)[] variations =
        [
            ("As advised", Variation.None),
            ("The oracle asks for changes", new() { OracleAsksForChanges = true }),
            ("The oracle sets the overrides", new() { OracleSetsOverrides = true }),
            ("No step", new() { HasNoStep = true }),
            ("Twice the risk", new() { Risk = 2 * AdvisorSettings.UsualRisk }),
            ("Offsets", new() { ShowsOffsets = true }),
            ("Every edge measured", new() { MeasuresEveryEdge = true }),
            ("Both", new() { ShowsOffsets = true, MeasuresEveryEdge = true }),
        ];
        Console.WriteLine(
            $"Seeds {firstSeed} to {firstSeed + Runs - 1}; the share of the oracle's saving, and bad parts"
        );
        Console.WriteLine(string.Join(" | ", Enum.GetValues<ShopKind>()));
        foreach (var (name, variation) in variations)
        {
            var cells = Enum.GetValues<ShopKind>()
                .Select(kind => SavingsStudy.Run(kind, firstSeed, Runs, variation))
                .Select(runs => $"{runs.ShareOfOracle():0%}, {runs.Average(run => run.Advised.BadShare):0.0%}");
            Console.WriteLine($"{name}: {string.Join(" | ", cells)}");
        }
    }
}
