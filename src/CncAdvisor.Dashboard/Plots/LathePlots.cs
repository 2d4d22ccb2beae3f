using CncAdvisor.Advising;
using CncAdvisor.Machining.Reports;
using CncAdvisor.Storage.State;
using OxyPlot;

namespace CncAdvisor.Dashboard.Plots;

internal static class LathePlots
{
    public static string? Load(IReadOnlyList<LoadPoint> points)
    {
        if (points.Count < 2)
            return null;
        (double X, double Y) At(LoadPoint p) => ((p.Time - points[^1].Time).TotalSeconds, p.LoadPct);
        // Spin-up peaks would flatten the cuts, so they may run off the top.
        var top = Math.Max(10, 1.5 * points.Select(p => p.LoadPct).Order().ElementAt(points.Count * 8 / 10));
        return new Chart(
            "Spindle load, with steady cutting shaded",
            Chart.Axis("Seconds before the newest sample", At(points[0]).X, 0),
            Chart.Axis("Spindle load, %", 0, top)
        )
            .Band(
                points.Any(p => p.Steady) ? "Steady cutting" : null,
                points.Select(p => (At(p).X, 0.0)),
                points.Select(p => (At(p).X, p.Steady ? top : 0)),
                Chart.Green,
                45
            )
            .Line("Load", points.Select(At), Chart.Blue, 1.5)
            .ToSvg(600, 420);
    }

    public static string? Wear(History history, string lathe, ToolView tool, Units units)
    {
        var passes = history
            .Latest<Pass>(lathe, tool.Tool, 1500)
            .Select(stored => stored.Event)
            .Where(pass => pass.WearMm is not null && pass.Edge > tool.Edge - 6)
            .ToList();
        if (passes.Count == 0 || tool.Wear is not { } wear)
            return null;
        (double, double) At(double minutes, double? mm) => (minutes, units.OfMm(mm!.Value));
        var (now, limit) = (passes.FindAll(pass => pass.Edge == tool.Edge), tool.WearLimitMm);
        var chart = new Chart(
            "Wear over this edge and earlier ones",
            Chart.Axis("Cutting minutes on the edge", 0),
            Chart.Axis($"Flank wear, {units.Length}", 0, units.OfMm(Math.Max(1.2 * limit, 1.05 * wear.High)))
        )
            .Level(units.OfMm(limit / 2), units.WearText(limit / 2), Chart.Grey)
            .Level(units.OfMm(limit), $"Limit {units.WearText(limit)}", Chart.Red);
        foreach (var (index, edge) in passes.Where(pass => pass.Edge < tool.Edge).GroupBy(pass => pass.Edge).Index())
            chart.Line(
                index == 0 ? "Earlier edges" : null,
                edge.Select(pass => At(pass.EdgeMinutes, pass.WearMm)),
                Chart.Grey,
                1
            );
        chart
            .Band(
                "90% interval",
                now.Select(pass => At(pass.EdgeMinutes, pass.WearLowMm)),
                now.Select(pass => At(pass.EdgeMinutes, pass.WearHighMm)),
                Chart.Blue
            )
            .Line("This edge", now.Select(pass => At(pass.EdgeMinutes, pass.WearMm)), Chart.Blue, 2.5);
        if (now is [.., var last] && tool.MinutesLeft is { Value: > 0 } left)
        {
            chart
                .Band(
                    null,
                    [At(last.EdgeMinutes, wear.Low), At(last.EdgeMinutes + left.High, limit)],
                    [At(last.EdgeMinutes, Math.Min(wear.High, limit)), At(last.EdgeMinutes + left.Low, limit)],
                    Chart.Orange,
                    40
                )
                .Line(
                    "Forecast",
                    [At(last.EdgeMinutes, wear.Value), At(last.EdgeMinutes + left.Value, limit)],
                    Chart.Orange,
                    2,
                    LineStyle.Dash
                );
        }
        var measured = history
            .Latest<Measurement>(lathe, tool.Tool, 100)
            .Select(m => (m.Event.Edge, Minutes: m.Event.EdgeMinutes, Mm: (double?)m.Event.MeasuredWearMm))
            .Concat(
                history
                    .Latest<EdgeEnded>(lathe, tool.Tool, 6)
                    .Select(e => (e.Event.Edge, e.Event.Minutes, Mm: e.Event.MeasuredWearMm))
            );
        return chart
            .Dots(
                "Measured",
                measured.Where(m => m.Mm is not null && m.Edge >= passes[0].Edge).Select(m => At(m.Minutes, m.Mm)),
                Chart.Red,
                MarkerType.Diamond,
                5
            )
            .ToSvg(600, 420);
    }
}
