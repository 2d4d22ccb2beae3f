using MathNet.Numerics.LinearAlgebra;

namespace CncAdvisor.Advising.Wear.Lessons;

/// <summary>What is expected of the <see cref="Unknown"/>s as an edge is fitted: the model's doubts, narrowed by experience.</summary>
internal sealed class Expectation
{
    private const int Count = Unknowns.Count;

    /// <summary>Stands for no doubt at all, and for a doubt without bounds.</summary>
    private const double LeastDoubt = 1e-3;
    private const double MostDoubt = 3;

    /// <summary>
    /// A rate that the edges suggest is far out once its square passes its variance so many times. With less, edges are now and
    /// then wrongly taken for fast, and then come out too early to refute that.
    /// </summary>
    private const double FarOutVariances = 3;

    /// <summary>For a signal of which the model says nothing.</summary>
    private const double UsualRiseDoubt = 0.4;

    private (double RateScatter, Matrix<double> Matrix)? factors;

    private (WearModel Given, WearModel Learned)? models;

    public required double[] Means { get; init; }
    public required double[] Covariances { get; init; }

    /// <summary>What it rests on.</summary>
    public required Experience Experience { get; init; }

    internal Vector<double> MeanVector => Vector<double>.Build.Dense(Means);

    internal Matrix<double> CovarianceMatrix => Matrix<double>.Build.Dense(Count, Count, Covariances);

    public Gaussian this[Unknown unknown] => new(Means[(int)unknown], Covariances[(int)unknown * (Count + 1)]);

    /// <summary>
    /// A job's life may be far out, so its doubt is widened to whatever the edges suggest. But a load that rises little may
    /// be a dull signal as well as a slow edge, so only measured edges widen it towards a longer life.
    /// </summary>
    public static Expectation From(WearModel model, LifeLawSpread spread, Experience experience)
    {
        double[] doubts =
        [
            MostDoubt,
            spread.Spindle,
            spread.Feed,
            model.SpindleLoad?.RiseDoubt ?? UsualRiseDoubt,
            model.FeedLoad?.RiseDoubt ?? UsualRiseDoubt,
        ];
        var shown = From(doubts, experience)[Unknown.Rate];
        var mayBeFarOut = shown.Mean > 0 || experience.Measured > 0;
        var needed = mayBeFarOut ? shown.Mean * shown.Mean - FarOutVariances * shown.Variance : 0;
        doubts[(int)Unknown.Rate] = Math.Sqrt(Math.Max(model.RateDoubt * model.RateDoubt, needed));
        return From(doubts, experience);
    }

    public static Expectation From(double[] doubts, Experience experience)
    {
        var prior = Unknowns.Apart(Array.ConvertAll(doubts, doubt => 1 / Math.Max(doubt, LeastDoubt)));
        var covariances = (prior + experience.PrecisionMatrix).Inverse();
        return new()
        {
            Means = (covariances * experience.WeightedVector).ToArray(),
            Covariances = covariances.ToColumnMajorArray(),
            Experience = experience,
        };
    }

    public bool IsWhole() =>
        Means?.Length == Count && Covariances?.Length == Count * Count && Experience?.IsWhole() == true;

    /// <summary>Turns independent normal numbers into one edge's unknowns. Every possible edge asks for it, so it is kept.</summary>
    /// <param name="rateScatter">How the rate differs from edge to edge.</param>
    public Matrix<double> Factors(double rateScatter)
    {
        if (factors is not var (scatter, known) || scatter != rateScatter)
            factors = (
                rateScatter,
                known = (CovarianceMatrix + Unknowns.Apart(rateScatter, 0, 0, 0, 0)).Cholesky().Factor
            );
        return known;
    }

    /// <summary>A model with the scatters that measured edges have shown. Every pass asks for it, so it is kept.</summary>
    public WearModel ApplyTo(WearModel model)
    {
        if (models is not var (given, learned) || !ReferenceEquals(given, model))
            models = (model, learned = Experience.Scatters?.ApplyTo(model) ?? model);
        return learned;
    }

    /// <summary>Of a sum of the unknowns.</summary>
    public Gaussian Of(Vector<double> sum) => new(sum * MeanVector, sum * CovarianceMatrix * sum);
}
