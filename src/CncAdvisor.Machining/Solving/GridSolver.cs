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
                Solver.IsConvex(job) ? BestOfEachRow(job, wearMm, grid, limits) : Everything(job, wearMm, grid)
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
    private static IEnumerable<(int Row, int Column, double Score)> BestOfEachRow(
        Job job,
        double wearMm,
        Grid grid,
        List<Limit> limits
    )
    {
        var lnFeeds = Array.ConvertAll(grid.Feeds, Math.Log);
        foreach (var band in Band.Of(job, wearMm, limits))
        {
            var objective = new LogObjective(band);
            for (var row = 0; row < grid.Rpms.Length; row++)
            {
                var origin = new Point(Math.Log(grid.Rpms[row]), Math.Log(grid.FeedScales[row]));
                var (first, last) = FeasibleColumns(band, origin, lnFeeds);
                if (first > last)
                    continue;
                double Value(int column) => objective.At(origin + new Point(0, lnFeeds[column]));
                var best = LeastOfConvex(Value, first, last);
                yield return (row, best, Value(best));
            }
        }
    }

    private static (int First, int Last) FeasibleColumns(Band band, Point origin, double[] lnFeeds)
    {
        const double Rounding = 1e-12;
        var low = double.NegativeInfinity;
        var high = double.PositiveInfinity;
        foreach (var plane in band.Planes)
        {
            var room = Rounding - plane.At(origin);
            if (plane.Y > 0)
                high = Math.Min(high, room / plane.Y);
            else if (plane.Y < 0)
                low = Math.Max(low, room / plane.Y);
            else if (room < 0)
                return (0, -1);
        }
        var first = CountBelow(lnFeeds, low);
        var last = CountBelow(lnFeeds, high) - 1;
        while (first <= last && band.CurveAt(origin + new Point(0, lnFeeds[first])) > Rounding)
            first++;
        while (first <= last && band.CurveAt(origin + new Point(0, lnFeeds[last])) > Rounding)
            last--;
        return (first, last);
    }

    private static int LeastOfConvex(Func<int, double> value, int first, int last)
    {
        // More feed mostly pays, so the last is tried first.
        if (first < last && value(last) < value(last - 1))
            return last;
        while (first < last)
        {
            var middle = (first + last) / 2;
            if (value(middle + 1) < value(middle))
                first = middle + 1;
            else
                last = middle;
        }
        return first;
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
