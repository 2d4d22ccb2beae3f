namespace CncAdvisor.Advising.Wear;

/// <summary>
/// A filter of few particles, for an edge that may be in the turret in place of the one that is followed. It is cheap enough
/// for a dozen to be carried, and good enough to be weighed against the loads.
/// </summary>
internal static class Sketch
{
    /// <summary>Where the followed edge's age was only assumed, the sharp level may be lower by about this share of a life's rise.</summary>
    private const double AssumedAgeRise = 0.2;

    /// <summary>An edge that takes the followed one's place: a sharp one, or one of any age.</summary>
    public static WearState OfAnother(WearFilter followed, bool isUsed)
    {
        var sketch = followed.State.CopyWith(new Particles[WearFilter.SketchBlocks], ownChannels: []);
        sketch.History = sketch.History.Clear();
        sketch.Use = 0;
        sketch.WearShares = null;
        NewEdge.DrawRates(sketch, followed.Learned);
        NewEdge.DrawAges(sketch, followed.Model, isUsed ? 1 : 0, WearFilter.MostUsedLife);
        return sketch;
    }

    /// <summary>The followed edge itself, once another is followed in its place.</summary>
    public static WearState Of(WearFilter followed)
    {
        var sketch = followed.State.Copy();
        Resampling.Run(sketch, followed.Model, WearFilter.SketchBlocks);
        sketch.History = sketch.History.Clear();
        sketch.WearShares = null;
        return sketch;
    }

    /// <summary>
    /// Before its first reading of a signal, a sketch is given what the followed edge has shown of it. The hypotheses that the
    /// signal ignores wear go on as they are, so such a signal favours neither edge.
    /// </summary>
    public static void Inherit(WearFilter sketch, WearFilter followed, Evidence first, bool isAgeAssumed)
    {
        var channels = sketch.State.Channels;
        if (channels.ContainsKey(first.Channel) || !followed.State.Channels.TryGetValue(first.Channel, out var known))
            return;

        var channel = channels[first.Channel] = known.AfterThisEdge(followed.State.Blocks);
        if (!known.IsBegun)
            return;

        channel.Trust = known.TrustNow(followed.State.Blocks);
        var unseenRise = isAgeAssumed ? AssumedAgeRise * first.Model.RiseAt(1) : 0;
        channel.Gain = new(channel.Gain.Mean - unseenRise, channel.Gain.Variance + unseenRise * unseenRise);
        NewEdge.Begin(channel, first, sketch.State, sketch.Learned);
        channel.Blocks[^1] = known.Blocks[^1];
        channel.LastUse = sketch.State.Use - (followed.State.Use - known.LastUse);
    }
}
