using CncAdvisor.Machining.Jobs;
using CncAdvisor.Machining.Laws;

namespace CncAdvisor.Machining.Solving;

/// <summary>The speeds and feeds that a control can be set to.</summary>
/// <param name="Rpms">The spindle speeds.</param>
/// <param name="Feeds">The feeds, rising.</param>
/// <param name="FeedScales">For each speed, the factor on every feed: 1, unless the program feeds per minute.</param>
public sealed record Grid(double[] Rpms, double[] Feeds, double[] FeedScales);

/// <summary>The best setting that a control can take. Rounding the free optimum could break a limit; this cannot.</summary>
public static class GridSolver
{
    public static (int Rpm, int Feed, Outcome Outcome)? Solve(Job job, double wearMm, Grid grid)
    {
        var limits = Limits.Of(job);
        var choices = Solver.IsConvex(job)
            ? new GridRows(grid).BestOfEach(job, wearMm, limits)
            : Everything(job, wearMm, grid);
        foreach (var (row, column, _) in BestFirst(choices))
        {
            var outcome = OutcomeAt(job, wearMm, grid, row, column);
            if (limits.Excess(job, outcome) == 0)
                return (row, column, outcome);
        }
        return null;
    }

    /// <summary>The best one nearly always holds, so the others are only sorted if it does not.</summary>
    private static IEnumerable<GridChoice> BestFirst(List<GridChoice> choices)
    {
        if (choices is [])
            yield break;
        yield return choices.MinBy(choice => choice.Score);
        foreach (var choice in choices.OrderBy(choice => choice.Score).Skip(1))
            yield return choice;
    }

    private static List<GridChoice> Everything(Job job, double wearMm, Grid grid)
    {
        var score = Solver.Score(job, wearMm);
        return
        [
            .. from row in Enumerable.Range(0, grid.Rpms.Length)
            from column in Enumerable.Range(0, grid.Feeds.Length)
            select new GridChoice(row, column, score(OutcomeAt(job, wearMm, grid, row, column))),
        ];
    }

    private static Outcome OutcomeAt(Job job, double wearMm, Grid grid, int row, int column) =>
        Outcome.Of(job, grid.Rpms[row], grid.Feeds[column] * grid.FeedScales[row], wearMm);
}
