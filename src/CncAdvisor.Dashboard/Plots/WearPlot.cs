using CncAdvisor.Advising;
using CncAdvisor.Advising.Wear;
using CncAdvisor.Machining.Reports;
using CncAdvisor.Shop.Watching;
using OxyPlot;

namespace CncAdvisor.Dashboard.Plots;

/// <summary>A tool's wear over its present edge and the ones before, with what was measured and what is foreseen.</summary>
internal sealed class WearPlot(LatheHistory history, string lathe, ToolView tool, Units units)
{
    private const int MostEdges = 6;
    private const int MostPasses = 1500;
    private const int MostMeasurements = 100;

    /// <summary>Null until the tool has a pass with an estimate.</summary>
    public string? ToSvg()
    {
        var passes = history
            .Events<Pass>(lathe, tool.Tool, new(MostPasses))
            .Rows.Select(stored => stored.Event)
            .Where(pass => pass.WearMm is not null && pass.Edge > tool.Edge - MostEdges)
            .ToList();
        if (passes is [] || tool.Wear is not { } wear)
            return null;

        var chart = Frame(wear);
        var present = passes.FindAll(pass => pass.Edge == tool.Edge);
        DrawEarlier(chart, passes.Where(pass => pass.Edge < tool.Edge));
        DrawPresent(chart, present);
        if (present is [.., var last] && tool.MinutesLeft is { Value: > 0 } left)
            DrawForecast(chart, last.EdgeMinutes, wear, left);
        chart.Dots("Measured", MeasuredSince(passes[0].Edge), Chart.Red, MarkerType.Diamond, 5);
        return chart.ToSvg(LathePlots.Width, LathePlots.Height);
    }

    private (double, double) At(double minutes, double? mm) => (minutes, units.OfMm(mm!.Value));

    private Chart Frame(Interval wear)
    {
        var limit = tool.WearLimitMm;
        var top = Math.Max(1.2 * limit, 1.05 * wear.High);
        return new Chart(
            "Wear over this edge and earlier ones",
            Chart.Axis("Cutting minutes on the edge", 0),
            Chart.Axis($"Flank wear, {units.Length}", 0, units.OfMm(top))
        )
            .Level(units.OfMm(limit / 2), units.WearText(limit / 2), Chart.Grey)
            .Level(units.OfMm(limit), $"Limit {units.WearText(limit)}", Chart.Red);
    }

    private void DrawEarlier(Chart chart, IEnumerable<Pass> passes)
    {
        foreach (var (index, edge) in passes.GroupBy(pass => pass.Edge).Index())
        {
            var curve = edge.Select(pass => At(pass.EdgeMinutes, pass.WearMm));
            chart.Line(index == 0 ? "Earlier edges" : null, curve, Chart.Grey, 1);
        }
    }

    private void DrawPresent(Chart chart, List<Pass> passes) =>
        chart
            .Band(
                "90% interval",
                passes.Select(pass => At(pass.EdgeMinutes, pass.WearLowMm)),
                passes.Select(pass => At(pass.EdgeMinutes, pass.WearHighMm)),
                Chart.Blue
            )
            .Line("This edge", passes.Select(pass => At(pass.EdgeMinutes, pass.WearMm)), Chart.Blue, 2.5);

    private void DrawForecast(Chart chart, double now, Interval wear, Interval minutesLeft)
    {
        var limit = tool.WearLimitMm;
        (double, double)[] slowest = [At(now, wear.Low), At(now + minutesLeft.High, limit)];
        (double, double)[] fastest = [At(now, Math.Min(wear.High, limit)), At(now + minutesLeft.Low, limit)];
        (double, double)[] likeliest = [At(now, wear.Value), At(now + minutesLeft.Value, limit)];
        chart
            .Band(null, slowest, fastest, Chart.Orange, 40)
            .Line("Forecast", likeliest, Chart.Orange, 2, LineStyle.Dash);
    }

    private IEnumerable<(double, double)> MeasuredSince(int firstEdge)
    {
        var inUse = history
            .Events<Measurement>(lathe, tool.Tool, new(MostMeasurements))
            .Rows.Select(stored => stored.Event)
            .Where(reading => reading.Edge >= firstEdge)
            .Select(reading => At(reading.EdgeMinutes, reading.MeasuredWearMm));
        var takenOut = history
            .Events<EdgeEnded>(lathe, tool.Tool, new(MostEdges))
            .Rows.Select(stored => stored.Event)
            .Where(edge => edge.Edge >= firstEdge && edge.MeasuredWearMm is not null)
            .Select(edge => At(edge.Minutes, edge.MeasuredWearMm));
        return inUse.Concat(takenOut);
    }
}
