using System.Runtime.CompilerServices;

namespace CncAdvisor.Advising.Wear;

/// <summary>Eight particles, each one way in which an edge may have worn. The order of the fields is part of the stored format.</summary>
internal struct Particles
{
    public Lanes Weight;

    /// <summary>The share of this edge's life that is used, and the wear there as a share of the limit.</summary>
    public Lanes Life;
    public Lanes Wear;

    /// <summary>The logarithm of this edge's rate against the law's at 100%, and its present wander from that.</summary>
    public Lanes Rate;
    public Lanes Wander;

    /// <summary>The logarithm of this edge's run-in against the usual one.</summary>
    public Lanes RunIn;

    /// <summary>What the law's exponents of the two overrides lack.</summary>
    public Lanes BySpindle;
    public Lanes ByFeed;

    /// <summary>How much more than is expected each load would have to rise with wear, for earlier edges to have looked as they did.</summary>
    public Lanes SpindleRise;
    public Lanes FeedRise;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Lanes RateAt(Push push) => Rate + BySpindle * push.Spindle + ByFeed * push.Feed;

    /// <summary>Returns what the weights added up to.</summary>
    public static double Normalise(Particles[] all)
    {
        Lanes sums = 0;
        foreach (ref var some in all.AsSpan())
            sums += some.Weight;
        var total = sums.Sum();
        Lanes factor = 1 / total;
        foreach (ref var some in all.AsSpan())
            some.Weight = total > 1e-30 ? some.Weight * factor : 1.0 / (all.Length * Lanes.Width);
        return total;
    }

    /// <param name="value">Takes the index of a block.</param>
    public static double Mean(Particles[] all, Func<int, Lanes> value)
    {
        Lanes sums = 0;
        for (var i = 0; i < all.Length; i++)
            sums += all[i].Weight * value(i);
        return sums.Sum();
    }

    public static Gaussian Moments(Particles[] all, Func<int, Lanes> value)
    {
        var mean = Mean(all, value);
        return new(mean, Mean(all, i => (value(i) - mean) * (value(i) - mean)));
    }
}

/// <summary>How far a regime is from the program's: the logarithms of its overrides as ratios.</summary>
internal readonly record struct Push(double Spindle, double Feed)
{
    /// <summary>An override that is not known counts as 100%.</summary>
    public static Push Of(double spindlePct, double feedPct) => new(LnRatio(spindlePct), LnRatio(feedPct));

    public Push Towards(Push other, double share) =>
        new(double.Lerp(Spindle, other.Spindle, share), double.Lerp(Feed, other.Feed, share));

    private static double LnRatio(double pct) => pct >= 1 ? Math.Log(pct / 100) : 0;
}
