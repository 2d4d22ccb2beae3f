using CncAdvisor.Testing.Habits;

namespace CncAdvisor.Benchmarks;

internal static class HabitsBenchmark
{
    private const int Runs = 20;

    public static void Run(IEnumerable<Habit> habits, int firstSeed)
    {
        Console.WriteLine($"Seeds {firstSeed} to {firstSeed + Runs - 1}; wear and changes are the roughing tool's");
        foreach (var habit in habits)
            Print(habit, HabitStudy.Run(habit, firstSeed, Runs));
    }

    private static void Print(Habit habit, List<HabitRun> runs)
    {
        var dearest = runs.MinBy(run => run.Saving)!;
        var worst = runs.MaxBy(run => run.MoreBad)!;
        string[] figures =
        [
            $"saves {runs.Average(run => run.Saving):0.0%}, least {dearest.Saving:0.0%} (seed {dearest.Seed})",
            $"bad parts {100 * runs.Average(run => run.MoreBad):+0.00;-0.00;0.00} points, most {100 * worst.MoreBad:+0.0;-0.0;0.0} (seed {worst.Seed})",
            $"RMSE {runs.Average(run => run.Wear.RmseMm):0.000} mm, cover {runs.Average(run => run.Wear.Coverage):0%}",
            $"found {runs.Sum(run => run.Changes.Found)} of {runs.Sum(run => run.Changes.Unreported)}, invented {runs.Sum(run => run.Changes.Invented)}",
        ];
        var meter = habit.IsMute ? "Mute" : "Good";
        var manner = habit.Quirk == Quirk.None ? $"reports {habit.Reports}" : $"{habit.Quirk}";
        Console.WriteLine($"{meter} meter, {habit.Changes}, {manner}: {string.Join("; ", figures)}");
    }
}
