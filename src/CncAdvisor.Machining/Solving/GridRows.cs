using CncAdvisor.Machining.Jobs;
using CncAdvisor.Machining.Laws;

namespace CncAdvisor.Machining.Solving;

/// <summary>A setting of a grid, and a figure that is the lower the better it is.</summary>
internal readonly record struct GridChoice(int Row, int Column, double Score);

/// <summary>At one speed, a band's feasible feeds are an interval on which the objective is convex: it is bisected.</summary>
internal sealed class GridRows(Grid grid)
{
    private const double Rounding = 1e-12;

    private readonly double[] lnFeeds = Array.ConvertAll(grid.Feeds, Math.Log);
    private readonly Point[] origins = OriginsOf(grid);

    /// <summary>The best feasible setting at each speed in each band.</summary>
    public List<GridChoice> BestOfEach(Job job, double wearMm, List<Limit> limits)
    {
        var choices = new List<GridChoice>(origins.Length);
        if (origins is [] || lnFeeds is [])
            return choices;
        var corners = Corners();
        foreach (var band in Band.Of(job, wearMm, limits))
        {
            // Most limits lie far outside the grid.
            var planes = Array.FindAll(band.Planes, plane => Reaches(plane, corners));
            var objective = new LogObjective(band);
            for (var row = 0; row < origins.Length; row++)
            {
                var (first, last) = FeasibleColumns(band, planes, row);
                if (first <= last)
                    choices.Add(BestOf(objective, row, first, last));
            }
        }
        return choices;
    }

    private static Point[] OriginsOf(Grid grid)
    {
        var origins = new Point[grid.Rpms.Length];
        for (var row = 0; row < origins.Length; row++)
            origins[row] = new(
                Math.Log(grid.Rpms[row]),
                grid.FeedScales[row] == 1 ? 0 : Math.Log(grid.FeedScales[row])
            );
        return origins;
    }

    private static bool Reaches(Plane plane, (Point Low, Point High) corners)
    {
        var (low, high) = corners;
        return !(plane.At(new(plane.X > 0 ? high.X : low.X, plane.Y > 0 ? high.Y : low.Y)) < 0);
    }

    private (Point Low, Point High) Corners()
    {
        var low = origins[0];
        var high = origins[0];
        foreach (var origin in origins)
        {
            low = new(Math.Min(low.X, origin.X), Math.Min(low.Y, origin.Y));
            high = new(Math.Max(high.X, origin.X), Math.Max(high.Y, origin.Y));
        }
        return (low + new Point(0, lnFeeds[0]), high + new Point(0, lnFeeds[^1]));
    }

    private Point At(int row, int column) => origins[row] + new Point(0, lnFeeds[column]);

    private (int First, int Last) FeasibleColumns(Band band, Plane[] planes, int row)
    {
        var low = double.NegativeInfinity;
        var high = double.PositiveInfinity;
        foreach (var plane in planes)
        {
            var room = Rounding - plane.At(origins[row]);
            if (plane.Y > 0)
                high = Math.Min(high, room / plane.Y);
            else if (plane.Y < 0)
                low = Math.Max(low, room / plane.Y);
            else if (room < 0)
                return (0, -1);
        }
        var first = FeedsBelow(low);
        var last = FeedsBelow(high) - 1;
        while (first <= last && band.CurveAt(At(row, first)) > Rounding)
            first++;
        while (first <= last && band.CurveAt(At(row, last)) > Rounding)
            last--;
        return (first, last);
    }

    private int FeedsBelow(double lnFeed)
    {
        var low = 0;
        var high = lnFeed <= lnFeeds[0] ? 0 : lnFeeds.Length;
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (lnFeeds[middle] < lnFeed)
                low = middle + 1;
            else
                high = middle;
        }
        return low;
    }

    private GridChoice BestOf(in LogObjective objective, int row, int first, int last)
    {
        // More feed mostly pays, so the last is tried first.
        var atLast = objective.At(At(row, last));
        if (first == last || atLast < objective.At(At(row, last - 1)))
            return new(row, last, atLast);
        while (first < last)
        {
            var middle = (first + last) / 2;
            if (objective.At(At(row, middle + 1)) < objective.At(At(row, middle)))
                first = middle + 1;
            else
                last = middle;
        }
        return new(row, first, objective.At(At(row, first)));
    }
}
