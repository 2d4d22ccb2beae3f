namespace CncAdvisor.Advising.Tooling;

/// <summary>A straight line through the newest sizes, with the corrections between them taken out.</summary>
internal readonly record struct SizeTrend(double NextMm, double MmAPart)
{
    private const int MostParts = 12;

    /// <summary>How one part's size scatters about the line.</summary>
    private const double NoiseMm = 0.004;

    /// <summary>A part that lies further than this from the line was made before something that nobody told, such as a correction.</summary>
    private const double MostResidualMm = 2 * NoiseMm;

    /// <summary>The trend may differ from wear's by this share of that, and by so much a part for heat.</summary>
    private const double WearTrendDoubt = 0.7;
    private const double HeatTrendMm = 0.0002;

    /// <param name="parts">At least one, the oldest first.</param>
    /// <param name="offsetMm">The offset that the next part will have, if the lathe shows it.</param>
    /// <param name="wearTrendMm">The trend that wear alone would give. Few parts say little against it.</param>
    public static SizeTrend Of(IReadOnlyList<GaugedPart> parts, double? offsetMm, double wearTrendMm)
    {
        // Counted from the next part, and as if all had been made with its offset.
        var points = parts
            .TakeLast(MostParts)
            .Select(part => (X: -1.0 - part.PartsAgo, Y: part.SizeMm + (offsetMm - part.OffsetMm ?? 0)))
            .ToArray();
        while (true)
        {
            var line = Through(points, wearTrendMm);
            if (
                Array.TrueForAll(points, point =>
                    Math.Abs(line.NextMm + line.MmAPart * point.X - point.Y) <= MostResidualMm
                )
            )
                return line;
            points = points[1..];
        }
    }

    private static SizeTrend Through((double X, double Y)[] points, double wearTrendMm)
    {
        var (x, y) = (points.Average(point => point.X), points.Average(point => point.Y));
        var ridge = Math.Pow(NoiseMm / double.Hypot(WearTrendDoubt * wearTrendMm, HeatTrendMm), 2);
        var xy = points.Sum(point => (point.X - x) * (point.Y - y));
        var xx = points.Sum(point => (point.X - x) * (point.X - x));
        var slope = (xy + ridge * wearTrendMm) / (xx + ridge);
        return new(y - slope * x, slope);
    }
}
