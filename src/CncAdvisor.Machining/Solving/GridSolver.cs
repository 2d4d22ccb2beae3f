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
        foreach (
            var (row, column, _) in (
                Solver.IsConvex(job) ? BestOfEachRow(job, wearMm, grid) : Everything(job, wearMm, grid)
            ).OrderBy(c => c.Score)
        )
        {
            var outcome = Outcome.Of(job, grid.Rpms[row], grid.Feeds[column] * grid.FeedScales[row], wearMm);
            if (limits.Excess(job, outcome) == 0)
                return (row, column, outcome);
        }
        return null;
    }

    /// <summary>At one speed, a band's feasible feeds are an interval on which the objective is convex: bisect it.</summary>
    private static IEnumerable<(int Row, int Column, double Score)> BestOfEachRow(Job job, double wearMm, Grid grid)
    {
        var lnFeeds = Array.ConvertAll(grid.Feeds, Math.Log);
        foreach (var band in Band.Of(job, wearMm))
        {
            var objective = new LogObjective(band);
            for (var row = 0; row < grid.Rpms.Length; row++)
            {
                var origin = new Point(Math.Log(grid.Rpms[row]), Math.Log(grid.FeedScales[row]));
                var (low, high) = (double.NegativeInfinity, double.PositiveInfinity);
                foreach (var plane in band.Planes)
                {
                    var room = 1e-12 - plane.At(origin);
                    if (plane.Y > 0)
                        high = Math.Min(high, room / plane.Y);
                    else if (plane.Y < 0)
                        low = Math.Max(low, room / plane.Y);
                    else if (room < 0)
                        high = double.NegativeInfinity;
                }
                var (first, last) = (CountBelow(lnFeeds, low), CountBelow(lnFeeds, high) - 1);
                if (first > last)
                    continue;
                double Value(int column) => objective.At(origin + new Point(0, lnFeeds[column]));
                if (first < last && Value(last) < Value(last - 1))
                    first = last;
                while (first < last)
                {
                    var middle = (first + last) / 2;
                    if (Value(middle + 1) < Value(middle))
                        first = middle + 1;
                    else
                        last = middle;
                }
                yield return (row, first, Value(first));
            }
        }
    }

    private static IEnumerable<(int Row, int Column, double Score)> Everything(Job job, double wearMm, Grid grid)
    {
        var score = Solver.Score(job, wearMm);
        return from row in Enumerable.Range(0, grid.Rpms.Length)
            from column in Enumerable.Range(0, grid.Feeds.Length)
            select (
                row,
                column,
                score(Outcome.Of(job, grid.Rpms[row], grid.Feeds[column] * grid.FeedScales[row], wearMm))
            );
    }

    private static int CountBelow(double[] rising, double value) =>
        Array.BinarySearch(rising, value) is var at and >= 0 ? at : ~Array.BinarySearch(rising, value);
}
