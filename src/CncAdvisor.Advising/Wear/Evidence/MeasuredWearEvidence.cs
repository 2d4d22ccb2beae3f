namespace CncAdvisor.Advising.Wear;

/// <summary>Flank wear that someone has measured.</summary>
internal sealed class MeasuredWearEvidence(double wearMm) : IEvidence
{
    /// <summary>By Student's distribution with four degrees of freedom. It changes nothing.</summary>
    public double LikelihoodFor(WearFilter edge)
    {
        var estimate = edge.Estimate();
        var deviations = Forecast.IntervalDeviations * estimate.Miss(wearMm);
        return Math.Pow(1 + deviations * deviations / 4, -2.5) / estimate.HalfWidth;
    }

    public double Weigh(WearFilter edge)
    {
        var likelihood = LikelihoodFor(edge);
        edge.Measure(wearMm);
        return likelihood;
    }
}
