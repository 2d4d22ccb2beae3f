namespace CncAdvisor.Advising.Wear;

/// <summary>
/// Beliefs that a signal says nothing of wear: it stands still, or it sinks by itself. A signal that does what no
/// likely wear explains is better explained by these, and is given up for as long as that lasts. None of them climbs, since
/// that would also explain away an edge that is failing.
/// </summary>
internal static class SignalHypotheses
{
    /// <summary>How far each lets the level sink in a life, as a variance, in squares of the rise that wear would give.</summary>
    private static readonly Lanes Sinking = Lanes.Of(0, 0, 0, 0, 0.02f, 0.1f, 0.5f, 2);

    private const double LeastChance = 1e-6;

    public static LoadBeliefs Begin(Gaussian gain, ChannelModel model) =>
        new(gain.Mean, gain.Variance, 0, 0, model.Wander * model.Wander) { Trust = 1.0 / Lanes.Width };

    /// <summary>Takes a reading and returns its likelihood.</summary>
    public static double Observe(ref LoadBeliefs hypotheses, double lnLoad, LoadStep step)
    {
        var sinking = Lanes.IfBelow(lnLoad, hypotheses.Expected(0), Sinking, 0);
        // With no wear to explain any of it, the wander is larger.
        hypotheses.Drift(step.Kept, 2 * step.WanderVariance, step.GainVariance + step.WearVariance * sinking);
        var each = hypotheses.Trust * hypotheses.Observe(lnLoad, 0, step.NoiseVariance, step.StepChance);
        var likelihood = each.Sum();
        hypotheses.Trust = Lanes.Max(each / likelihood, LeastChance);
        return likelihood;
    }

    public static double Expected(in LoadBeliefs hypotheses) => (hypotheses.Trust * hypotheses.Expected(0)).Sum();

    /// <summary>The level of a signal that stands still.</summary>
    public static Gaussian Gain(in LoadBeliefs hypotheses) => new(hypotheses.Gain[0], hypotheses.GainVariance[0]);
}

/// <summary>What may have moved a signal since its last reading.</summary>
/// <param name="Kept">The share of the wander that lasts.</param>
/// <param name="WearVariance">The square of a whole life's rise, times the lives that have passed.</param>
internal readonly record struct LoadStep(
    double Kept,
    double WanderVariance,
    double GainVariance,
    double WearVariance,
    double NoiseVariance,
    double StepChance
)
{
    public static LoadStep Of(ChannelModel model, double use, double noiseVariance, double gainVariance = 0) =>
        new(
            Math.Exp(-use / model.WanderLife),
            model.Wander * model.Wander,
            gainVariance,
            use * Math.Pow(model.RiseAt(1), 2),
            noiseVariance,
            model.StepChanceIn(use)
        );
}
