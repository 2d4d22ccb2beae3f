using MathNet.Numerics.LinearAlgebra;

namespace CncAdvisor.Advising.Wear.Lessons;

/// <summary>What edges teach of an insert in a material. Each is 0 where the job's laws are right. The order is part of the stored format.</summary>
internal enum Unknown
{
    /// <summary>The logarithm of the typical wear rate at 100%, against the law's.</summary>
    Rate,

    /// <summary>What the exponents lack with which the life used a part answers to the spindle override, and to the feed's.</summary>
    BySpindle,
    ByFeed,

    /// <summary>The logarithm of each load's rise with wear, against the model's.</summary>
    SpindleRise,
    FeedRise,
}

/// <summary>Sums of the unknowns, as their coefficients.</summary>
internal static class Unknowns
{
    public const int Count = (int)Unknown.FeedRise + 1;

    public static Vector<double> Only(Unknown unknown) =>
        Vector<double>.Build.Dense(Count, i => i == (int)unknown ? 1 : 0);

    /// <summary>The logarithm of the typical rate under some overrides.</summary>
    public static Vector<double> RateAt(Push push) => Vector<double>.Build.Dense([1, push.Spindle, push.Feed, 0, 0]);

    /// <summary>The covariances of unknowns that vary apart, by these standard deviations.</summary>
    public static Matrix<double> Apart(params double[] deviations) =>
        Matrix<double>.Build.DenseDiagonal(Count, Count, i => deviations[i] * deviations[i]);

    /// <summary>The unknown of a channel, whose name starts with its signal. Size has none, since its rise is nearly geometry.</summary>
    public static Unknown? RiseOf(string channel) =>
        channel == SizeEvidence.Channel ? null
        : channel.StartsWith("feed", StringComparison.Ordinal) ? Unknown.FeedRise
        : Unknown.SpindleRise;
}
