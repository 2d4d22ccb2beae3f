using CncAdvisor.Testing.Safety;

namespace CncAdvisor.Benchmarks;

internal static class SafetyBenchmark
{
    private const int Runs = 200;

    public static void Run(int firstSeed)
    {
        var runs = SafetyStudy.Run(firstSeed, Runs);
        Console.WriteLine($"Seeds {firstSeed} to {firstSeed + Runs - 1}, {SafetyStudy.Parts} parts each");
        Print("All", runs);
        Print("True life under 70% of the job's", runs.FindAll(run => run.LifeFactor < 0.7));
        Print("Within 30%", runs.FindAll(run => run.LifeIsNearTheJobs));
        Print("Over 130%", runs.FindAll(run => run.LifeFactor > 1.3));
        foreach (var source in runs.GroupBy(run => run.Source).OrderBy(source => source.Key))
            Print($"{source.Key}, within 30%", [.. source.Where(run => run.LifeIsNearTheJobs)]);

        Console.WriteLine(
            $"{runs.Count(run => run.Excess > 0.005)} runs make more bad parts than the count plus half a point."
        );
        Console.WriteLine("Worst against the count:");
        runs.OrderByDescending(run => run.Excess).Take(5).ToList().ForEach(Print);
        Console.WriteLine("Worst within 30%:");
        runs.Where(run => run.LifeIsNearTheJobs)
            .OrderByDescending(run => run.Advised.Bad)
            .Take(5)
            .ToList()
            .ForEach(Print);
    }

    private static void Print(string group, List<SafetyRun> runs) =>
        Console.WriteLine(
            $"{group}, {runs.Count} runs: bad parts {runs.Average(run => run.Advised.BadShare):0.00%} advised, "
                + $"{runs.Average(run => run.ByCount.BadShare):0.00%} by count; saves {runs.Average(run => run.Saving):0.0%}; "
                + FlawsIn(runs)
        );

    private static void Print(SafetyRun run) =>
        Console.WriteLine(
            $"  seed {run.Seed} ({run.Source}, life {run.LifeFactor:0.00}): {run.Advised.BadShare:0.0%} advised, "
                + $"{run.ByCount.BadShare:0.0%} by count; {FlawsIn([run])}"
        );

    private static string FlawsIn(List<SafetyRun> runs) =>
        string.Join(
            ", ",
            Enum.GetValues<Flaw>()
                .Select(flaw => $"{flaw} {runs.Sum(run => run.Advised.Flaws.GetValueOrDefault(flaw))}")
        );
}
