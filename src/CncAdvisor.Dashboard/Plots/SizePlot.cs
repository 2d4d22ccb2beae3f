using CncAdvisor.Advising.Tooling;
using CncAdvisor.Dashboard.Components;
using CncAdvisor.Machining.Reports;
using OxyPlot;

namespace CncAdvisor.Dashboard.Plots;

/// <summary>A run chart of one diameter between its limits, with where it is going.</summary>
internal sealed class SizePlot(SizeOutlook size, Units units)
{
    // The axes reach this share of the tolerance past each limit, at least so many parts back, and this share of them ahead.
    private const double MarginShare = 0.4;
    private const int FewestPartsBack = 10;
    private const double AheadShare = 0.3;

    /// <summary>Null until a part has been gauged.</summary>
    public string? ToSvg()
    {
        if (size.Parts is not [var oldest, ..])
            return null;
        var back = Math.Max(oldest.PartsAgo + 1, FewestPartsBack);
        var ahead = Math.Ceiling(AheadShare * back);
        var points = size.Parts.Select(part => At(-part.PartsAgo, part.SizeMm)).ToList();
        var outside = size
            .Parts.Where(part => part.SizeMm < size.Limits.LowMm || part.SizeMm > size.Limits.HighMm)
            .ToList();
        var chart = Frame(back, ahead).Line("Gauged", points, Chart.Blue, 1.5, marker: MarkerType.Circle);
        if (outside is not [])
            chart.Dots(
                "Outside a limit",
                outside.Select(part => At(-part.PartsAgo, part.SizeMm)),
                Chart.Red,
                MarkerType.Diamond,
                6
            );
        if (size is { NextMm: { } next, TrendMm: { } trend })
            chart.Line(
                "With no correction",
                [At(1, next), At(ahead, next + (ahead - 1) * trend)],
                Chart.Orange,
                2,
                LineStyle.Dash
            );
        return chart.ToSvg(LathePlots.Width, LathePlots.Height);
    }

    /// <summary>A size far outside the limits is drawn at the chart's edge, so that it does not flatten the others.</summary>
    private (double, double) At(double parts, double mm) =>
        (parts, units.OfMm(Math.Clamp(mm, size.Limits.LowMm - 2 * Margin, size.Limits.HighMm + 2 * Margin)));

    private double Margin => MarginShare * size.Limits.ToleranceMm;

    private Chart Frame(double back, double ahead)
    {
        var limits = size.Limits;
        var (least, most) = (
            At(0, size.Parts.Min(part => part.SizeMm)).Item2,
            At(0, size.Parts.Max(part => part.SizeMm)).Item2
        );
        var room = units.OfMm(Margin);
        var up = Chart.Axis(
            $"Diameter, {units.Length}",
            Math.Min(units.OfMm(limits.LowMm) - room, least - room / 4),
            Math.Max(units.OfMm(limits.HighMm) + room, most + room / 4)
        );
        up.LabelFormatter = shown => SizeWords.Figure(units.ToMm(shown), units);
        return new Chart(
            "Gauged sizes between their limits",
            Chart.Axis("Parts from the last one made", -back, ahead),
            up
        )
            .Level(units.OfMm(limits.CentreMm), "", Chart.Grey)
            .Level(units.OfMm(limits.HighMm), $"Upper limit {SizeWords.Figure(limits.HighMm, units)}", Chart.Red)
            .Level(units.OfMm(limits.LowMm), $"Lower limit {SizeWords.Figure(limits.LowMm, units)}", Chart.Red);
    }
}
