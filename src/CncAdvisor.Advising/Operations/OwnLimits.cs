namespace CncAdvisor.Advising.Operations;

/// <summary>The limits and bands of one operation. A typed job has none here, since it states its own.</summary>
internal sealed record OwnLimits
{
    public static OwnLimits None { get; } = new();

    public double? MinFeedMmRev { get; init; }
    public double? MaxFeedMmRev { get; init; }
    public double? MaxSpeedMMin { get; init; }
    public double[]? FeedPct { get; init; }
    public double[]? SpindlePct { get; init; }

    /// <summary>Of any cut as programmed, in m/min; null where the lathe gives no diameter.</summary>
    public ShownFigure? TopSpeed { get; init; }

    public static OwnLimits Of(ListedTool entry, LearnedOperation learned)
    {
        var inMetal = learned.CurrentCuts.Where(cut => cut.Known.InMetal.Mm > 0).ToList();
        double TopSpeedAt(Func<CutTally, double> diameterMm) =>
            inMetal.Max(cut => SpeedAt(diameterMm(cut.Known), cut.Pattern));

        // A cut that an older release learned has only the diameter with its approach.
        static double Widest(CutTally cut) =>
            cut.WidestInMetalMm > 0 ? Math.Min(cut.WidestInMetalMm, cut.MostDiameterMm) : cut.MostDiameterMm;
        return new()
        {
            MinFeedMmRev = entry.MinFeedMmRev,
            MaxFeedMmRev = entry.MaxFeedMmRev,
            MaxSpeedMMin = entry.MaxSpeedMMin,
            FeedPct = entry.FeedPct,
            SpindlePct = entry.SpindlePct,
            TopSpeed =
                learned.Axes.HasX && inMetal is not []
                    ? new(TopSpeedAt(Widest), TopSpeedAt(cut => cut.MostDiameterMm))
                    : null,
        };
    }

    private static double SpeedAt(double diameterMm, CutPattern cut) =>
        cut.SpeedMMin ?? Math.PI * diameterMm * cut.HighRpm / 1000;
}

/// <summary>A programmed figure as the lathe has shown it: the likeliest value, and the most that it can be.</summary>
internal readonly record struct ShownFigure(double Likely, double Most);
