using CncAdvisor.Advising.Wear;
using MathNet.Numerics.LinearAlgebra;

namespace CncAdvisor.Advising.Operations;

/// <summary>
/// One operation's finish as its readings show it: ln Ra = level + a · ln feed + b · wear, by Bayesian regression. It is
/// sure near the feeds and wears that were measured, and less so away from them.
/// </summary>
internal sealed class FinishModel
{
    /// <summary>The variance of the logarithm of one reading: the gauge, the place on the part, and the bar.</summary>
    public const double Noise = 0.07 * 0.07;

    /// <summary>What is left of it from part to part, however well the level is known.</summary>
    private const double PartVariance = 0.035 * 0.035;

    // Feed marks go as the square of the feed, and measured laws as its power of 1.25 and up. Wear adds 0 to 2 a millimetre.
    private static readonly Vector<double> PriorMean = Vector<double>.Build.Dense([0, 1.7, 1]);
    private static readonly Matrix<double> PriorPrecision = Matrix<double>.Build.DenseOfDiagonalArray([
        1 / (10.0 * 10),
        1 / (0.35 * 0.35),
        1 / (0.55 * 0.55),
    ]);

    private readonly Vector<double> mean;
    private readonly Matrix<double> covariance;

    /// <summary>How many times the assumed noise the readings scatter by; never less than 1.</summary>
    private readonly double scatter;

    private FinishModel(List<FinishReading> readings)
    {
        Readings = readings;
        var terms = Matrix<double>.Build.DenseOfRowVectors(
            readings.Select(reading => TermsOf(reading.Part.FeedPct, reading.Part.WearMm))
        );
        var lnRa = Vector<double>.Build.DenseOfEnumerable(readings.Select(reading => Math.Log(reading.RaUm)));
        covariance = (PriorPrecision + terms.TransposeThisAndMultiply(terms) / Noise).Inverse();
        mean = covariance * (PriorPrecision * PriorMean + terms.TransposeThisAndMultiply(lnRa) / Noise);
        var misses = lnRa - terms * mean;
        scatter = Math.Max(1, misses.DotProduct(misses) / Noise / readings.Count);
    }

    public List<FinishReading> Readings { get; }

    /// <summary>The spindle override at which it was measured.</summary>
    public double SpindlePct => Readings.Average(reading => reading.Part.SpindlePct);

    /// <summary>Null if nothing has been measured since the operation was last edited.</summary>
    public static FinishModel? Of(IEnumerable<FinishReading> all, string program, int edits)
    {
        var own = all.Where(reading =>
                reading.Part.Edits == edits && reading.Part.Program.Equals(program, StringComparison.OrdinalIgnoreCase)
            )
            .ToList();
        return own is [] ? null : new(own);
    }

    /// <summary>Of the next part.</summary>
    public Gaussian LnRa(double feedPct, double wearMm)
    {
        var terms = TermsOf(feedPct, wearMm);
        return new(terms * mean, scatter * (terms * covariance * terms + PartVariance));
    }

    /// <summary>The highest feed, as a percentage, at which Ra stays so many standard deviations under a limit.</summary>
    public double MostFeedPct(double limitUm, double wearMm, double deviations)
    {
        var low = 10.0;
        var high = 400.0;
        while (high - low > 0.05)
        {
            var middle = (low + high) / 2;
            var lnRa = LnRa(middle, wearMm);
            if (lnRa.Mean + deviations * Math.Sqrt(lnRa.Variance) <= Math.Log(limitUm))
                low = middle;
            else
                high = middle;
        }
        return low;
    }

    private static Vector<double> TermsOf(double feedPct, double wearMm) =>
        Vector<double>.Build.Dense([1, Math.Log(feedPct / 100), wearMm]);
}
