using CncAdvisor.Machining.Reports;

namespace CncAdvisor.Dashboard.Plots;

internal static class LathePlots
{
    // Small enough for its text to be read when it is scaled down to a phone.
    public const int Width = 560;
    public const int Height = 390;
    public const int TallHeight = 460;

    // Spin-up peaks would flatten the cuts, so the top is set by this share of the points, and they may run off it.
    private const double ShareSettingTop = 0.8;
    private const double Headroom = 1.5;
    private const double LeastTopPct = 10;

    public static string? Load(IReadOnlyList<LoadPoint> points)
    {
        if (points.Count < 2)
            return null;
        double Ago(LoadPoint point) => (point.Time - points[^1].Time).TotalSeconds;
        var high = points.Select(point => point.LoadPct).Order().ElementAt((int)(ShareSettingTop * points.Count));
        var top = Math.Max(LeastTopPct, Headroom * high);
        return new Chart(
            "Spindle load, with steady cutting shaded",
            Chart.Axis("Seconds before the newest sample", Ago(points[0]), 0),
            Chart.Axis("Spindle load, %", 0, top)
        )
            .Band(
                points.Any(point => point.Steady) ? "Steady cutting" : null,
                points.Select(point => (Ago(point), 0.0)),
                points.Select(point => (Ago(point), point.Steady ? top : 0)),
                Chart.Green,
                45
            )
            .Line("Load", points.Select(point => (Ago(point), (double)point.LoadPct)), Chart.Blue, 1.5)
            .ToSvg(Width, Height);
    }
}
