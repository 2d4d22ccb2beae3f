using MathNet.Numerics.Distributions;

namespace CncAdvisor.Advising.Savings;

/// <summary>
/// A sum over edges divided by another, such as seconds by parts. Parts of one edge are alike, so its error is judged by how
/// whole edges scatter.
/// </summary>
public sealed class Ratio
{
    private readonly int edges;
    private readonly double divisor;

    /// <param name="runs">Two or more.</param>
    public Ratio(IReadOnlyList<EdgeRun> runs, Func<EdgeRun, double> above, Func<EdgeRun, double> below)
    {
        edges = runs.Count;
        divisor = runs.Sum(below);
        Value = runs.Sum(above) / divisor;
        Scatter = runs.Sum(run => Math.Pow(above(run) - Value * below(run), 2)) / (edges - 1);
    }

    public double Value { get; }

    /// <summary>The variance of one edge's figure about what the ratio expects of it.</summary>
    public double Scatter { get; }

    public double Variance => edges * Scatter / (divisor * divisor);

    /// <summary>This less another, with Welch's interval.</summary>
    public Amount Minus(Ratio other, double confidence) =>
        new(Value - other.Value, DeviationsFor(other, confidence) * Math.Sqrt(Variance + other.Variance));

    /// <summary>How many standard errors an interval of the difference from another reaches.</summary>
    public double DeviationsFor(Ratio other, double confidence)
    {
        var variance = Variance + other.Variance;
        var doubt = Variance * Variance / (edges - 1) + other.Variance * other.Variance / (other.edges - 1);
        var freedom = doubt > 0 ? variance * variance / doubt : edges + other.edges - 2;
        return StudentT.InvCDF(0, 1, freedom, (1 + confidence) / 2);
    }
}
