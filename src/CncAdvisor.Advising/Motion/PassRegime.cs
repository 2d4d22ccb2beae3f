namespace CncAdvisor.Advising.Motion;

/// <summary>A pass's speed, feed and overrides, as means over its cutting.</summary>
internal readonly record struct PassRegime(double Rpm, double FeedMmRev, double SpindlePct, double FeedPct)
{
    /// <summary>How far apart two regimes lie, in logarithms; 0 if the earlier one is unknown.</summary>
    public double DistanceFrom(PassRegime earlier) =>
        earlier.Rpm > 0 ? double.Hypot(Math.Log(Rpm / earlier.Rpm), Math.Log(FeedMmRev / earlier.FeedMmRev)) : 0;
}
