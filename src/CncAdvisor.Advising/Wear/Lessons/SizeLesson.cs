namespace CncAdvisor.Advising.Wear.Lessons;

/// <summary>
/// The rate that an unmeasured edge's size shows, by how far that grew from its first readings to its last. One edge moves its
/// own estimate little, but many such rates add up.
/// </summary>
internal static class SizeLesson
{
    private const int FewestReadings = 3;

    /// <summary>The step, in the rate's logarithm, over which growth is taken to follow it in a straight line.</summary>
    private const double Step = 0.25;

    /// <summary>No edge is taken to be further from the expected rate than this, and one that is less sure than this says nothing.</summary>
    private const double MostSurprise = 1;

    /// <summary>The logarithm of its rate over the law's; null where size has not followed this edge.</summary>
    public static Gaussian? RateOf(WearState edge, WearModel model)
    {
        var channel = edge.Channels.GetValueOrDefault(SizeEvidence.Channel);
        if (channel is not { ReadingsOnEdge: >= FewestReadings } || !channel.FollowsThisEdge(edge.Blocks))
            return null;
        var size = model.Size;
        double RiseAt(double use, double lnRate) => size.RiseAt(model.Curve.At(use * Math.Exp(lnRate)));
        double Growth(double lnRate) => RiseAt(channel.LastUse, lnRate) - RiseAt(channel.FirstUse, lnRate);

        var expected = edge.Expected!.Of(Unknowns.RateAt(edge.MeanPush)).Mean;
        var slope = (Growth(expected + Step) - Growth(expected - Step)) / (2 * Step);
        var variance = 2 * (channel.NoiseVariance + size.Wander * size.Wander) + channel.DriftOnEdge;
        var doubt = Math.Sqrt(variance) / slope;
        var surprise = Math.Clamp((channel.LastClimb - Growth(expected)) / slope, -MostSurprise, MostSurprise);
        return doubt is > 0 and <= MostSurprise ? new(expected + surprise, doubt * doubt) : null;
    }
}
