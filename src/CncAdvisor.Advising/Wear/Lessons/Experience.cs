using System.Text.Json.Serialization;
using MathNet.Numerics.LinearAlgebra;

namespace CncAdvisor.Advising.Wear.Lessons;

/// <summary>
/// What some edges have shown of the <see cref="Unknown"/>s, with no prior in it: a Gaussian likelihood in information form.
/// The experience of several tools can so be added up without counting anything twice.
/// </summary>
public sealed record Experience
{
    private const int Count = Unknowns.Count;

    /// <summary>Another program or count has its own error in the rate. The other unknowns are the insert's and the material's.</summary>
    private static readonly Matrix<double> BetweenJobs = Unknowns.Apart(0.2, 0, 0, 0.03, 0.1);

    public static Experience None { get; } = new();

    /// <summary>The precision matrix, and its product with the likeliest values.</summary>
    public double[] Precision { get; init; } = new double[Count * Count];
    public double[] Weighted { get; init; } = new double[Count];

    /// <summary>The edges that were measured, and the others whose load was followed.</summary>
    public int Measured { get; init; }
    public int Followed { get; init; }

    /// <summary>The lathes behind it, where it comes from the pool.</summary>
    public int Witnesses { get; init; }

    /// <summary>The <see cref="Pairing.Basis"/> of its rate, and how many of the newest edges had that.</summary>
    public string Basis { get; init; } = "";
    public int OnBasis { get; init; }

    /// <summary>The variance of each load's rise from edge to edge, as measured edges have shown it.</summary>
    public double SpindleScatter { get; init; }
    public double FeedScatter { get; init; }

    /// <summary>Null until an edge has been measured. It is the tool's own, and is not pooled.</summary>
    [JsonInclude]
    internal Scatters? Scatters { get; init; }

    internal Matrix<double> PrecisionMatrix => Matrix<double>.Build.Dense(Count, Count, Precision);

    internal Vector<double> WeightedVector => Vector<double>.Build.Dense(Weighted);

    public bool IsWhole() =>
        Precision?.Length == Count * Count
        && Weighted?.Length == Count
        && Precision.Concat(Weighted).All(double.IsFinite);

    internal bool HasSeen(Unknown unknown) => Precision[(int)unknown * (Count + 1)] > 0;

    internal double ScatterOf(Unknown rise) => rise == Unknown.FeedRise ? FeedScatter : SpindleScatter;

    internal Experience WithScatter(Unknown rise, double variance) =>
        rise == Unknown.FeedRise ? this with { FeedScatter = variance } : this with { SpindleScatter = variance };

    /// <summary>With one more observation of a sum of the unknowns.</summary>
    public Experience With(Vector<double> sum, Gaussian seen) =>
        Holding(
            PrecisionMatrix + sum.OuterProduct(sum) / seen.Variance,
            WeightedVector + sum * (seen.Mean / seen.Variance)
        );

    public Experience Plus(Experience other) =>
        Holding(PrecisionMatrix + other.PrecisionMatrix, WeightedVector + other.WeightedVector) with
        {
            Measured = Measured + other.Measured,
            Followed = Followed + other.Followed,
            Witnesses = Witnesses + other.Witnesses,
            SpindleScatter = Math.Max(SpindleScatter, other.SpindleScatter),
            FeedScatter = Math.Max(FeedScatter, other.FeedScatter),
        };

    /// <summary>What it says of a job that may be another.</summary>
    public Experience For(string basis) =>
        basis == Basis ? this : Loosened(BetweenJobs) with { Basis = basis, OnBasis = 0 };

    /// <summary>What it says of another batch or another lathe, whose unknowns differ by these covariances.</summary>
    public Experience Loosened(Matrix<double> difference)
    {
        var kept = (Matrix<double>.Build.DenseIdentity(Count) + PrecisionMatrix * difference).Inverse();
        var precision = kept * PrecisionMatrix;
        return Holding((precision + precision.Transpose()) / 2, kept * WeightedVector);
    }

    private Experience Holding(Matrix<double> precision, Vector<double> weighted) =>
        this with
        {
            Precision = precision.ToColumnMajorArray(),
            Weighted = weighted.ToArray(),
        };
}
