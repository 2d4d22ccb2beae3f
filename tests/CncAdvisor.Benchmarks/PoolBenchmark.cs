using CncAdvisor.Advising.Wear;
using CncAdvisor.Testing.Savings;

namespace CncAdvisor.Benchmarks;

internal static class PoolBenchmark
{
    private const int Runs = 40;

    public static void Run(int firstSeed)
    {
        Console.WriteLine($"Seeds {firstSeed} to {firstSeed + Runs - 1}; a new lathe's first three edges");
        foreach (
            var (others, every) in new (string, int?)[]
            {
                ("every edge", 1),
                ("every third edge", 3),
                ("no edge", null),
            }
        )
        {
            var runs = PoolStudy.Run(firstSeed, Runs, every);
            var alone = runs.Average(run => run.Alone.RmseMm);
            string Words(Func<PoolRun, WearScore> score) =>
                $"{runs.Average(run => score(run).RmseMm):0.0000} mm, {1 - runs.Average(run => score(run).RmseMm) / alone:0%} less, "
                + $"cover {runs.Average(run => score(run).Coverage):0%}";
            Console.WriteLine(
                $"The others measure {others}: alone {alone:0.0000} mm; pooled {Words(run => run.Pooled)}; "
                    + $"with a bad lathe {Words(run => run.WithABadLathe)}"
            );
        }
    }
}
