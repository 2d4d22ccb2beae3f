namespace CncAdvisor.Advising.Wear;

/// <summary>
/// Eight Kalman filters for one load signal, each given one particle's wear:
/// ln load = gain + sensitivity · rise(wear) + wander + noise. The order of the fields is part of the stored format.
/// </summary>
internal struct LoadBeliefs
{
    // Now and then the level steps for good, as with a harder bar, or one reading is wild.
    public const double UsualStepChance = 0.02;
    public const double StepVariance = 0.1 * 0.1;
    private const double WildChance = 0.004;
    private const double WildVariance = 0.6 * 0.6;

    private const double LeastLikelihood = 1e-12;

    // The means of gain, sensitivity and wander, and their covariances.
    private Lanes g;
    private Lanes k;
    private Lanes w;
    private Lanes gg;
    private Lanes gk;
    private Lanes gw;
    private Lanes kk;
    private Lanes kw;
    private Lanes ww;

    /// <summary>The chance that the signal follows wear at all. Among <see cref="SignalHypotheses"/>, the chance of each.</summary>
    public Lanes Trust;

    /// <param name="doubt">The variance of the sensitivity, as a share of its square.</param>
    public LoadBeliefs(Lanes gain, Lanes gainVariance, Lanes sensitivity, Lanes doubt, Lanes wanderVariance)
    {
        g = gain;
        gg = gainVariance;
        k = sensitivity;
        kk = doubt * sensitivity * sensitivity;
        ww = wanderVariance;
    }

    public readonly Lanes Gain => g;

    public readonly Lanes GainVariance => gg;

    public readonly Lanes Sensitivity => k;

    public readonly Lanes SensitivityVariance => kk;

    public readonly Lanes Expected(Lanes rise) => g + k * rise + w;

    /// <summary>Keeps the load that is expected while the wear behind it is corrected.</summary>
    public void ScaleSensitivity(Lanes factor)
    {
        k *= factor;
        gk *= factor;
        kw *= factor;
        kk *= factor * factor;
    }

    /// <param name="kept">The share of the wander that lasts.</param>
    public void Drift(Lanes kept, Lanes wanderVariance, Lanes gainVariance)
    {
        w *= kept;
        gw *= kept;
        kw *= kept;
        ww = wanderVariance + kept * kept * (ww - wanderVariance);
        gg += gainVariance;
    }

    /// <summary>Takes a reading and returns its likelihood. Its three explanations are weighed and merged into one Gaussian.</summary>
    public Lanes Observe(Lanes lnLoad, Lanes rise, Lanes noiseVariance, double stepChance = UsualStepChance)
    {
        // The covariances of the reading with gain, sensitivity and wander; with gain again, had that stepped.
        var withG = gg + gk * rise + gw;
        var withK = gk + kk * rise + kw;
        var withW = gw + kw * rise + ww;
        var withStep = withG + StepVariance;

        var error = lnLoad - Expected(rise);
        var square = error * error;
        var variance = Lanes.Max(withG + withK * rise + withW, 0) + noiseVariance;
        var plainPrecision = 1 / variance;
        var stepPrecision = 1 / (variance + StepVariance);
        var plain = (1 - stepChance - WildChance) * Density(square, plainPrecision);
        var stepped = stepChance * Density(square, stepPrecision);
        var likelihood =
            plain + stepped + WildChance * Density(square, 1 / (variance + WildVariance)) + LeastLikelihood;
        plain /= likelihood;
        stepped /= likelihood;

        var plainPull = plain * error * plainPrecision;
        var stepPull = stepped * error * stepPrecision;
        var moveG = plainPull * withG + stepPull * withStep;
        var moveK = (plainPull + stepPull) * withK;
        var moveW = (plainPull + stepPull) * withW;
        g += moveG;
        k += moveK;
        w += moveW;

        var plainSpread = plain * (square * plainPrecision - 1) * plainPrecision;
        var stepSpread = stepped * (square * stepPrecision - 1) * stepPrecision;
        var spread = plainSpread + stepSpread;
        var spreadWithG = plainSpread * withG + stepSpread * withStep;
        gg += stepped * StepVariance + plainSpread * withG * withG + stepSpread * withStep * withStep - moveG * moveG;
        gk += spreadWithG * withK - moveG * moveK;
        gw += spreadWithG * withW - moveG * moveW;
        kk += spread * withK * withK - moveK * moveK;
        kw += spread * withK * withW - moveK * moveW;
        ww += spread * withW * withW - moveW * moveW;
        return likelihood;
    }

    private static Lanes Density(Lanes square, Lanes precision) =>
        Lanes.Exp(-0.5 * square * precision) * Lanes.Sqrt(precision);
}
