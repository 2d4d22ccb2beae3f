namespace CncAdvisor.Advising.Operations;

/// <summary>The feeds between which a chip-breaker breaks its chip.</summary>
public sealed record FeedWindow(double MinFeedMmRev, double MaxFeedMmRev)
{
    /// <summary>
    /// A starting value for the engineer, never applied unseen: that of a medium or a finishing chip-breaker, widened to the
    /// feeds that the program has. Null for a duty that gets no overrides.
    /// </summary>
    public static FeedWindow? UsualFor(Duty? duty, IEnumerable<double> programmedFeeds)
    {
        double[]? usual = duty switch
        {
            Duty.Roughing => [0.15, 0.5],
            Duty.Finishing => [0.05, 0.25],
            _ => null,
        };
        if (usual is null)
            return null;

        double[] feeds = [.. usual, .. programmedFeeds];
        return new(feeds.Min(), feeds.Max());
    }
}
