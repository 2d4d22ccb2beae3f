using CncAdvisor.Testing.Savings;

namespace CncAdvisor.Benchmarks;

internal static class MeasuredBenchmark
{
    private const int Runs = 20;
    private const int Repeats = 12;

    public static void Run(int firstSeed)
    {
        var runs = MeasuredStudy.Run(firstSeed, Runs, Repeats);
        foreach (var run in runs)
            Console.WriteLine(
                $"Seed {run.Seed}: {run.Low / run.AtProgram:0.0%} to {run.High / run.AtProgram:0.0%} on {run.AdvisedEdges} edges; truly {run.Truth / run.AtProgram:0.0%}{(run.Covers ? "" : ", missed")}"
            );
        var reach = runs.Average(run => (run.High - run.Low) / 2 / run.AtProgram);
        Console.WriteLine(
            $"Covered {runs.Count(run => run.Covers)} of {Runs}; above 0 in {runs.Count(run => run.Low > 0)}; reaches {reach:0.0%} to each side"
        );

        var ignored = MeasuredStudy.Run(firstSeed, Runs, repeats: 0, followsAdvice: false);
        Console.WriteLine($"With advice ignored, a saving is shown in {ignored.Count(run => run.High is not null)}");
    }
}
