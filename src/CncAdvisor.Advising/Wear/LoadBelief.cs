namespace CncAdvisor.Advising.Wear;

/// <summary>
/// A Kalman filter for one load signal, given one history of wear: ln load = gain + sensitivity · rise(wear) + wander + noise.
/// Floats, since hundreds of these are stored after every pass.
/// </summary>
public struct LoadBelief
{
    /// <summary>Now and then the level steps for good, as with a harder bar, or one reading is wild.</summary>
    private const double StepChance = 0.02,
        StepVariance = 0.1 * 0.1,
        WildChance = 0.004,
        WildVariance = 0.6 * 0.6;

    // The means of gain, sensitivity and wander, and their covariances.
    private float g,
        k,
        w,
        gg,
        gk,
        gw,
        kk,
        kw,
        ww;

    internal LoadBelief(Gaussian gain, Gaussian sensitivity, double wanderVariance) =>
        (g, gg, k, kk, ww) = (
            (float)gain.Mean,
            (float)gain.Variance,
            (float)sensitivity.Mean,
            (float)sensitivity.Variance,
            (float)wanderVariance
        );

    /// <summary>The chance that the signal follows wear at all.</summary>
    internal float Trust { get; set; }

    internal readonly Gaussian Gain => new(g, gg);

    internal readonly Gaussian Sensitivity => new(k, kk);

    internal readonly double Expected(double rise) => g + k * rise + w;

    /// <summary>Keeps the load that is expected while the wear behind it is corrected by a factor.</summary>
    internal void ScaleSensitivity(float factor) =>
        (k, gk, kw, kk) = (k * factor, gk * factor, kw * factor, kk * factor * factor);

    /// <param name="kept">The share of the wander that lasts.</param>
    internal void Drift(double kept, double wanderVariance, double gainVariance)
    {
        var a = (float)kept;
        (w, gw, kw) = (w * a, gw * a, kw * a);
        ww = a * a * ww + (float)((1 - kept * kept) * wanderVariance);
        gg += (float)gainVariance;
    }

    /// <summary>Takes a reading and returns its likelihood. The three explanations are weighed and merged into one Gaussian.</summary>
    internal double Observe(double lnLoad, double rise, double noiseVariance)
    {
        double pg = gg + gk * rise + gw,
            pk = gk + kk * rise + kw,
            pw = gw + kw * rise + ww;
        var error = lnLoad - Expected(rise);
        var plain = Math.Max(pg + pk * rise + pw, 0) + noiseVariance;
        var stepped = plain + StepVariance;
        var (a, b) = ((1 - StepChance - WildChance) * Density(error, plain), StepChance * Density(error, stepped));
        var likelihood = a + b + WildChance * Density(error, plain + WildVariance) + 1e-12;
        (a, b) = (a / likelihood, b / likelihood);

        var sg = pg + StepVariance;
        var (ea, eb) = (a * error / plain, b * error / stepped);
        double dg = ea * pg + eb * sg,
            dk = (ea + eb) * pk,
            dw = (ea + eb) * pw;
        var (ca, cb) = (a * (error * error / plain - 1) / plain, b * (error * error / stepped - 1) / stepped);
        gg += (float)(b * StepVariance + ca * pg * pg + cb * sg * sg - dg * dg);
        gk += (float)((ca * pg + cb * sg) * pk - dg * dk);
        gw += (float)((ca * pg + cb * sg) * pw - dg * dw);
        kk += (float)((ca + cb) * pk * pk - dk * dk);
        kw += (float)((ca + cb) * pk * pw - dk * dw);
        ww += (float)((ca + cb) * pw * pw - dw * dw);
        (g, k, w) = (g + (float)dg, k + (float)dk, w + (float)dw);
        return likelihood;
    }

    private static double Density(double error, double variance) =>
        Math.Exp(-0.5 * error * error / variance) / Math.Sqrt(variance);
}

public readonly record struct Gaussian(double Mean, double Variance)
{
    /// <summary>The mean and variance of a mixture, whose weights sum to 1.</summary>
    internal static Gaussian Mix(int count, Func<int, double> weight, Func<int, Gaussian> part)
    {
        var (mean, square) = (0.0, 0.0);
        for (var i = 0; i < count; i++)
        {
            var (w, one) = (weight(i), part(i));
            mean += w * one.Mean;
            square += w * (one.Variance + one.Mean * one.Mean);
        }
        return new(mean, Math.Max(square - mean * mean, 0));
    }

    /// <summary>
    /// Updates a job's typical value from one edge, which differs from it by <paramref name="scatter"/> and whose own
    /// value turned out to be <paramref name="edge"/>. A little doubt returns each time, since batches change.
    /// </summary>
    internal Gaussian Learn(Gaussian edge, double scatter)
    {
        var share = Variance / (Variance + scatter * scatter + 1e-12);
        return new(
            Mean + share * (edge.Mean - Mean),
            Variance * (1 - share) + share * share * edge.Variance + 0.03 * 0.03
        );
    }
}
