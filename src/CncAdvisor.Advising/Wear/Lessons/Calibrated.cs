namespace CncAdvisor.Advising.Wear.Lessons;

/// <summary>What experience says to those who plan and guard advice.</summary>
internal sealed record Calibrated
{
    /// <summary>The edges that have checked the life law: by a measurement, or by a load that followed their wear.</summary>
    public int CheckedEdges { get; init; }

    /// <summary>The logarithm of the typical rate at 100% against the law's, and what the law's exponents lack.</summary>
    public double Rate { get; init; }
    public double BySpindle { get; init; }
    public double ByFeed { get; init; }

    /// <summary>The logarithm of <see cref="Rise"/>'s factor; null until an edge's spindle load has been followed.</summary>
    public Gaussian? SpindleRise { get; init; }

    /// <summary>The logarithm of the model's load at the wear limit over a sharp edge's.</summary>
    public double Rise { get; init; }
    public double WearLimitMm { get; init; }

    /// <summary>The lathes whose pooled edges are in it.</summary>
    public int Witnesses { get; init; }

    public static Calibrated Of(WearFilter filter)
    {
        var expected = filter.Expected;
        var experience = expected.Experience;
        var rise = filter.Model.SpindleLoad?.RiseAt(1) ?? 0;
        // One other lathe's word is taken for a start, but nothing is staked on it.
        var proof =
            experience.Witnesses == 1 ? filter.State.Experience.GetValueOrDefault(filter.State.Pairing) : experience;
        return new()
        {
            CheckedEdges = Math.Max(filter.State.Checks, proof?.Measured ?? 0) + (proof?.Followed ?? 0),
            Rate = expected[Unknown.Rate].Mean,
            BySpindle = expected[Unknown.BySpindle].Mean,
            ByFeed = expected[Unknown.ByFeed].Mean,
            SpindleRise = rise > 0 && experience.HasSeen(Unknown.SpindleRise) ? expected[Unknown.SpindleRise] : null,
            Rise = rise,
            Witnesses = experience.Witnesses,
            WearLimitMm = filter.Model.WearLimitMm,
        };
    }

    /// <summary>The share by which load rises with a millimetre of wear, so many standard deviations from the likeliest.</summary>
    public double? WearTerm(double deviations) =>
        SpindleRise is { } seen
            ? (Math.Exp(Rise * Math.Exp(seen.Mean + deviations * seen.Deviation)) - 1) / WearLimitMm
            : null;
}
