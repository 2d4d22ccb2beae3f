using CncAdvisor.Machining.Input;
using CncAdvisor.Machining.Jobs;
using CncAdvisor.Machining.Laws;
using CncAdvisor.Machining.Solving;
using OxyPlot;

namespace CncAdvisor.Machining.Reports;

/// <summary>The feasible region in speed and feed. It is sampled rather than drawn from half-planes, so that it serves learned models too.</summary>
public sealed class RegionPlot
{
    private const int Steps = 90;

    private readonly Job job;
    private readonly Units units;
    private readonly double[] rpms,
        feeds;
    private readonly Chart chart;

    private RegionPlot(Job job, Units units, string description, List<Outcome> shown)
    {
        this.job = job;
        this.units = units;
        static double[] Around(double least, double most) =>
            [.. Enumerable.Range(0, Steps + 1).Select(i => double.Lerp(0.35 * least, 1.4 * most, (double)i / Steps))];
        rpms = Around(shown.Min(o => o.Rpm), shown.Max(o => o.Rpm));
        feeds = Around(shown.Min(o => o.FeedMmRev), shown.Max(o => o.FeedMmRev));
        var low = At(rpms[0], feeds[0]);
        var high = At(rpms[^1], feeds[^1]);
        chart = new Chart(
            description,
            Chart.Axis(job.Cuts is null ? $"Cutting speed, {units.Speed}" : "Spindle override, %", low.X, high.X),
            Chart.Axis(job.Cuts is null ? $"Feed, {units.Feed}" : "Feed override, %", low.Y, high.Y)
        );
    }

    /// <summary>One wear: the limits, the objective's contours, the optimum and a method's path.</summary>
    public static string Of(Job job, Outcome best, IReadOnlyList<Outcome> path, Units units) =>
        ChartOf(job, best, path, units).ToSvg(760, 500);

    /// <summary>The same, to be drawn at any size.</summary>
    public static Chart ChartOf(Job job, Outcome best, IReadOnlyList<Outcome> path, Units units)
    {
        var programmed = Outcome.Programmed(job, best.WearMm);
        var plot = new RegionPlot(
            job,
            units,
            "The feasible region in speed and feed, with the optimum",
            [best, programmed ?? best, .. path.Where(o => Limits.Hold(job, o))]
        );
        var grid = plot.Grid(best.WearMm);
        plot.Region("Feasible", best.WearMm, 60);
        foreach (var factor in new[] { 1, 1.1, 1.25, 1.5, 2 })
            plot.Contour(
                grid,
                o => o.Score(job.Objective) / best.Score(job.Objective) - factor,
                factor == 1 ? $"Equal {LimitWords.Plain(job.Objective.Key())} (0, 10, 25, 50, 100% worse)" : null,
                Chart.Grey,
                1,
                LineStyle.Dot
            );
        plot.LimitLines(grid);
        plot.chart.Line("Path", path.Select(plot.At), Chart.Orange, 1.5, marker: MarkerType.Circle);
        plot.chart.Dots(
            "Programmed",
            new[] { programmed }.OfType<Outcome>().Select(plot.At),
            Chart.Ink,
            MarkerType.Square,
            4
        );
        return plot.chart.Dots("Optimum", [plot.At(best)], Chart.Red, MarkerType.Diamond, 6);
    }

    /// <summary>The region shrinking as wear grows to its limit, with the optimum's path. Null if even a sharp edge has no regime.</summary>
    public static string? OverWear(Job job, Outcome? advised, Units units)
    {
        var limit = job.Tool.WearLimitMm;
        var path = Enumerable.Range(0, 9).Select(i => Solver.Best(job, limit * i / 8)).OfType<Outcome>().ToList();
        if (path.Count == 0)
            return null;
        var programmed = Outcome.Programmed(job, 0);
        var plot = new RegionPlot(
            job,
            units,
            "The feasible region at three levels of wear, with the optimum's path",
            [.. path, programmed ?? path[0], advised ?? path[0]]
        );
        foreach (var (wear, opacity) in new[] { (0, 35), (limit / 2, 60), (limit, 100) })
            plot.Region($"At {units.WearText(wear)} {units.Length}", wear, (byte)opacity);
        plot.LimitLines(plot.Grid(advised?.WearMm ?? limit));
        plot.chart.Line("Optimum", path.Select(plot.At), Chart.Orange, 2, marker: MarkerType.Circle);
        plot.chart.Dots(
            "Programmed",
            new[] { programmed }.OfType<Outcome>().Select(plot.At),
            Chart.Ink,
            MarkerType.Square,
            4
        );
        return plot
            .chart.Dots(
                "Advised",
                new[] { advised }.OfType<Outcome>().Select(plot.At),
                Chart.Red,
                MarkerType.Diamond,
                6
            )
            .ToSvg(600, 440);
    }

    private (double X, double Y) At(Outcome outcome) => At(outcome.Rpm, outcome.FeedMmRev);

    private (double X, double Y) At(double rpm, double feed) =>
        job.Cuts is null
            ? (units.OfSpeed(job.Cut.SpeedAt(rpm)), units.OfMm(feed))
            : (job.SpindlePct(rpm)!.Value, job.FeedPct(feed)!.Value);

    private Outcome[][] Grid(double wearMm) =>
        Array.ConvertAll(rpms, rpm => Array.ConvertAll(feeds, feed => Outcome.Of(job, rpm, feed, wearMm)));

    /// <summary>For each feed, the slowest and the fastest speed that keep the limits.</summary>
    private void Region(string name, double wearMm, byte opacity)
    {
        var limits = Limits.Of(job);
        var left = new List<(double, double)>();
        var right = new List<(double, double)>();
        foreach (
            var feed in Enumerable
                .Range(0, 3 * Steps + 1)
                .Select(i => double.Lerp(feeds[0], feeds[^1], i / (3.0 * Steps)))
        )
        {
            bool Holds(double rpm) => limits.Excess(job, Outcome.Of(job, rpm, feed, wearMm)) == 0;
            double Border(int inside, int outside)
            {
                var good = rpms[inside];
                var bad = rpms[Math.Clamp(outside, 0, Steps)];
                for (var i = 0; i < 5; i++)
                    (good, bad) = Holds((good + bad) / 2) ? ((good + bad) / 2, bad) : (good, (good + bad) / 2);
                return good;
            }
            if (Array.FindIndex(rpms, Holds) is not (>= 0 and var first))
                continue;
            var last = Array.FindLastIndex(rpms, Holds);
            left.Add(At(Border(first, first - 1), feed));
            right.Add(At(Border(last, last + 1), feed));
        }
        chart.Band(name, left, right, Chart.Green, opacity);
    }

    /// <summary>Each limit in view is named on its line, as far as can be from the names before it.</summary>
    private void LimitLines(Outcome[][] grid)
    {
        var low = At(rpms[0], feeds[0]);
        var high = At(rpms[^1], feeds[^1]);
        (double X, double Y) Share((double X, double Y) p) =>
            ((p.X - low.X) / (high.X - low.X), (p.Y - low.Y) / (high.Y - low.Y));
        List<(double X, double Y)> taken = [(0.68, 0.68)];
        // A limit on several cuts is drawn once, where the first of them meets it.
        foreach (var limit in Limits.Of(job).GroupBy(limit => limit.Name))
        {
            var line = Contour(
                    grid,
                    o => limit.Max(onCut => onCut.Use(job, o)) - 1 - Limit.Tolerance,
                    null,
                    Chart.Blue,
                    1.5,
                    LineStyle.Solid
                )
                .FindAll(p => Share(p) is (> 0.01 and < 0.97, > 0.01 and < 0.93));
            if (line.Count == 0)
                continue;
            var spot = line.MaxBy(p => taken.Min(other => double.Hypot(Share(p).X - other.X, Share(p).Y - other.Y)));
            taken.Add(Share(spot));
            // The name goes on the side that the line runs away from.
            var leftwards = Share(spot).X > 0.8;
            var rises = (line[^1].X - line[0].X) * (line[^1].Y - line[0].Y) > 0;
            chart.Label(
                LimitWords.Plain(limit.Key),
                spot.X,
                spot.Y,
                leftwards ? HorizontalAlignment.Right : HorizontalAlignment.Left,
                rises != leftwards && Share(spot).Y > 0.06 ? VerticalAlignment.Top : VerticalAlignment.Bottom
            );
        }
    }

    private List<(double X, double Y)> Contour(
        Outcome[][] grid,
        Func<Outcome, double> height,
        string? name,
        OxyColor colour,
        double width,
        LineStyle style
    )
    {
        var heights = new double[Steps + 1, Steps + 1];
        for (var i = 0; i <= Steps; i++)
        {
            for (var j = 0; j <= Steps; j++)
                heights[i, j] = height(grid[i][j]);
        }
        var pieces = new List<((double, double) From, (double, double) To)>();
        var points = new List<(double X, double Y)>();
        Conrec.Contour(heights, rpms, feeds, [0], (x1, y1, x2, y2, _) => pieces.Add((At(x1, y1), At(x2, y2))));

        // The pieces come in no order; each line is walked from its lowest point to the nearest one left.
        var loose = pieces.Select(piece => piece.From).Distinct().OrderBy(p => p.Item2).ThenBy(p => p.Item1).ToList();
        var cell = At(rpms[1] - rpms[0], feeds[1] - feeds[0]);
        var origin = default((double X, double Y)?);
        while (loose.Count > 0)
        {
            double Apart((double X, double Y) p) =>
                origin is { } o ? double.Hypot((p.X - o.X) / cell.X, (p.Y - o.Y) / cell.Y) : 0;
            var next = loose.MinBy(Apart);
            if (Apart(next) > 3)
                points.Add((double.NaN, double.NaN));
            loose.Remove(next);
            points.Add((origin = next).Value);
        }
        chart.Line(name, points, colour, width, style);
        return points;
    }
}
