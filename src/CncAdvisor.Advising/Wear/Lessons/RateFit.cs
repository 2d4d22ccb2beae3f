using CncAdvisor.Advising.Motion;

namespace CncAdvisor.Advising.Wear.Lessons;

/// <summary>
/// How widely the rates of measured edges scatter. They are taken to follow Student's distribution, so that one freak edge
/// neither moves the typical rate far nor makes all the others seem wild.
/// </summary>
internal sealed class RateFit
{
    private const double Freedom = 3;

    /// <summary>Normal figures have a standard deviation of this many times the scale that Student's distribution finds in them.</summary>
    private const double DeviationsAScale = 1.25;

    /// <summary>The scatter is within a factor of about two of the model's, as the deviation of its logarithm.</summary>
    private const double ScatterDoubt = 0.6;

    private static readonly float[] Offsets = NormalDraws.Strata(15);

    private readonly ILookup<string, Gaussian> jobs;
    private readonly double scale;

    /// <param name="jobs">The logarithms of the rates, with their errors, by job. Each job has a typical rate of its own.</param>
    /// <param name="usualScatter">The standard deviation that is expected.</param>
    public RateFit(ILookup<string, Gaussian> jobs, double usualScatter)
    {
        this.jobs = jobs;
        var lnScales = Array.ConvertAll(Offsets, offset =>
            Math.Log(usualScatter / DeviationsAScale) + ScatterDoubt * offset
        );
        var lnWeights = Array.ConvertAll(lnScales, each => jobs.Sum(rates => LnLikelihood([.. rates], Math.Exp(each))));
        var weights = Array.ConvertAll(lnWeights, each => Math.Exp(each - lnWeights.Max()));
        scale = Math.Exp(lnScales.Zip(weights, (each, weight) => weight * each).Sum() / weights.Sum());
    }

    /// <summary>A standard deviation of the rate's logarithm.</summary>
    public double Scatter => DeviationsAScale * scale;

    /// <summary>
    /// What one of a job's edges says of its typical rate. One that is far from the others says less. One that is slower than
    /// them all and than the law may be a slip of the pen, and believing it would cost parts, so it says next to nothing alone.
    /// </summary>
    public Gaussian Weighed(string job, Gaussian rate)
    {
        var square = Math.Pow(rate.Mean - Centre([.. jobs[job]], scale), 2) / (scale * scale + rate.Variance);
        var ofAFreak = (Freedom + square) / (Freedom + 1) / (DeviationsAScale * DeviationsAScale);
        var variance = (Scatter * Scatter + rate.Variance) * Math.Max(1, ofAFreak);
        var nextSlowest = jobs[job].Select(each => each.Mean).Append(0).Order().ElementAt(1);
        var unsupported = Math.Max(0, Math.Min(0, nextSlowest) - rate.Mean);
        return rate with { Variance = Math.Max(variance, unsupported * unsupported / 2) };
    }

    /// <summary>With the typical rate integrated out, as if its likelihood were normal about the best one.</summary>
    private static double LnLikelihood(Gaussian[] rates, double scale)
    {
        var centre = Centre(rates, scale);
        var ofRates = rates.Sum(rate =>
        {
            var variance = scale * scale + rate.Variance;
            return -(
                    Math.Log(variance)
                    + (Freedom + 1) * Math.Log(1 + Math.Pow(rate.Mean - centre, 2) / (Freedom * variance))
                ) / 2;
        });
        return ofRates - Math.Log(rates.Sum(rate => 1 / (scale * scale + rate.Variance))) / 2;
    }

    /// <summary>By least squares that are weighted again and again, from the median.</summary>
    private static double Centre(Gaussian[] rates, double scale)
    {
        const int Rounds = 5;
        var centre = rates.Median(rate => rate.Mean);
        for (var round = 0; round < Rounds; round++)
        {
            var last = centre;
            double Weight(Gaussian rate) =>
                1 / (Freedom * (scale * scale + rate.Variance) + Math.Pow(rate.Mean - last, 2));
            centre = rates.Sum(rate => Weight(rate) * rate.Mean) / rates.Sum(Weight);
        }
        return centre;
    }
}
