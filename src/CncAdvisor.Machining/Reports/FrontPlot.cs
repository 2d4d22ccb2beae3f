using CncAdvisor.Machining.Laws;
using OxyPlot;

namespace CncAdvisor.Machining.Reports;

/// <summary>
/// The front has three criteria, so it is shown from two sides: cost against output, and energy against output. In each, a line
/// gives the best that can be had, and the points of the table are marked.
/// </summary>
public sealed class FrontPlot(FrontReport report, IReadOnlyList<Outcome> genetic)
{
    private const int Width = 560;
    private const int BothWidths = 2 * Width;
    private const int Height = 390;

    /// <summary>An axis spans at least this share of its figure, so that rounding does not look like a trade.</summary>
    private const double LeastSpanShare = 0.02;

    /// <summary>The largest first, so that marks on one spot all show.</summary>
    private static readonly (OxyColor Colour, MarkerType Marker, double Size)[] Marks =
    [
        (Chart.Blue, MarkerType.Circle, 7),
        (Chart.Green, MarkerType.Triangle, 6.5),
        (Chart.Orange, MarkerType.Square, 4),
        (Chart.Red, MarkerType.Diamond, 4),
    ];

    public string OfCost(string heading = "Cost per part") => Of(heading, point => point.CostPerPart);

    public string OfEnergy() => Of("Energy per part, kWh", point => point.EnergyKwh);

    /// <summary>Side by side, as one file.</summary>
    public string OfBoth() =>
        $"""
            <svg xmlns="http://www.w3.org/2000/svg" width="{BothWidths}" height="{Height}" viewBox="0 0 {BothWidths} {Height}" role="img" aria-label="The Pareto front of cost, energy and output" style="background:var(--plot,#fff)">
            {OfCost()}
            <g transform="translate({Width})">{OfEnergy()}</g>
            </svg>
            """;

    private static double Output(Outcome point) => 60 / point.TimePerPartMin;

    private string Of(string heading, Func<Outcome, double> figure)
    {
        (double X, double Y) At(Outcome point) => (Output(point), figure(point));
        var x = Chart.Axis("Parts an hour");
        var y = Chart.Axis(heading);
        x.MinimumRange = LeastSpanShare * Output(report.Compromise);
        y.MinimumRange = LeastSpanShare * figure(report.Compromise);
        x.MinimumPadding = x.MaximumPadding = y.MinimumPadding = y.MaximumPadding = 0.08;

        var chart = new Chart($"{heading} against output, on the Pareto front", x, y)
            .Dots(null, genetic.Select(At), OxyColor.FromAColor(110, Chart.Orange), size: 1.2)
            .Dots(null, report.Front.Select(At), OxyColor.FromAColor(110, Chart.Grey), size: 1.6)
            .Line(null, BestAtEachOutput(report.Front.Select(At)), Chart.Grey);
        foreach (var ((name, point), mark) in report.NamedPoints().Zip(Marks))
            chart.Dots(name, [At(point)], mark.Colour, mark.Marker, mark.Size);
        return chart.ToSvg(Width, Height);
    }

    /// <summary>The points that no other beats in both figures, from the fastest down.</summary>
    private static IEnumerable<(double, double)> BestAtEachOutput(IEnumerable<(double X, double Y)> points)
    {
        var least = double.PositiveInfinity;
        foreach (var point in points.OrderByDescending(point => point.X).Where(point => point.Y < least))
        {
            least = point.Y;
            yield return point;
        }
    }
}
