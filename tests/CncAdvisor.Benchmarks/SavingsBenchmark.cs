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
}
