namespace CncAdvisor.Advising.Guarding.Reasons;

/// <summary>One of the two overrides, with the values that it may take.</summary>
internal sealed record Axis(bool IsFeed, Dial Dial, double LowestPct, double HighestPct, Hindrance Top)
{
    public static Axis OfFeed(OverrideBand band) =>
        new(
            IsFeed: true,
            Dial.OfFeed(band),
            band.FeedPct[0],
            band.FeedPct[1],
            Hindrance.OfBand("feedBand", band.FeedPct[1])
        );

    public static Axis OfSpeed(OverrideBand band, SpindleRange range) =>
        new(IsFeed: false, Dial.OfSpindle(band), range.LowestPct, range.HighestPct, range.Top);

    public double In(Overrides overrides) => IsFeed ? overrides.FeedOverridePct : overrides.SpindleOverridePct;

    public Overrides With(Overrides overrides, double pct) =>
        IsFeed ? overrides with { FeedOverridePct = pct } : overrides with { SpindleOverridePct = pct };

    /// <summary>A value and those below it, falling.</summary>
    public IEnumerable<double> DownFrom(double pct) => Enumerable.Reverse(Dial.Between(LowestPct, pct));
}
