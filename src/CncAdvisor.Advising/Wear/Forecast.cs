using MathNet.Numerics.Distributions;

namespace CncAdvisor.Advising.Wear;

/// <summary>Reads figures and their intervals from the particles.</summary>
internal readonly struct Forecast(WearModel model, WearState state)
{
    /// <summary>A 90% interval reaches so many standard deviations either way.</summary>
    public const double IntervalDeviations = 1.645;

    /// <summary>Edges are measured as they come out. Over a whole life, the usual miss is about this share of that at its end.</summary>
    private const double MissShareOverALife = 0.7;

    /// <summary>The priors allow for lathes that are less steady than this one may be, or more; measured edges tell which.</summary>
    public double Spread => model.Spread * Math.Clamp(Math.Sqrt(state.MissVariance), 0.6, 2);

    public Interval Wear()
    {
        var shares = state.WearShares ??= WearShares();
        var limit = model.WearLimitMm;
        // The middle of the quartiles: a mean would follow the few particles that run away.
        var wear = limit * (shares[1] + 2 * shares[2] + shares[3]) / 4;
        return new(
            Math.Round(wear, 4),
            Math.Round(Math.Max(0, wear - Reach(wear - limit * shares[0])), 4),
            Math.Round(wear + Reach(limit * shares[4] - wear), 4)
        );
    }

    public double WearAfter(double use, Push push, double risk)
    {
        Span<Lanes> wears = stackalloc Lanes[state.Blocks.Length];
        for (var i = 0; i < wears.Length; i++)
        {
            ref var some = ref state.Blocks[i];
            wears[i] = model.Curve.At(some.Life + use * Lanes.Exp(some.RateAt(push) + some.Wander), some.RunIn);
        }
        Span<double> shares = [Math.Min(0.5, 1 - risk), Math.Max(0.5, 1 - risk)];
        Quantiles.Find(state.Blocks, wears, shares);
        var median = model.WearLimitMm * shares[risk <= 0.5 ? 0 : 1];
        return median + Widened(model.WearLimitMm * shares[1] - median, Normal.InvCDF(0, 1, 1 - risk));
    }

    public Interval UseLeft(double wearMm)
    {
        var end = wearMm == model.WearLimitMm ? 1 : model.Curve.LifeAt(wearMm / model.WearLimitMm);
        Span<Lanes> uses = stackalloc Lanes[state.Blocks.Length];
        for (var i = 0; i < uses.Length; i++)
        {
            ref var some = ref state.Blocks[i];
            // Over the rest of a life, about half of the present wander lasts.
            uses[i] = Lanes.Max(0, end - some.Life) / Lanes.Exp(some.RateAt(state.LastPush) + 0.5 * some.Wander);
        }
        Span<double> left = [0.05, 0.5, 0.95];
        Quantiles.Find(state.Blocks, uses, left);
        var median = left[1];
        return new(median, Math.Max(0, median - Spread * (median - left[0])), median + Spread * (left[2] - median));
    }

    private double[] WearShares()
    {
        Span<Lanes> wears = stackalloc Lanes[state.Blocks.Length];
        for (var i = 0; i < wears.Length; i++)
            wears[i] = state.Blocks[i].Wear;
        double[] shares = [0.05, 0.25, 0.5, 0.75, 0.95];
        Quantiles.Find(state.Blocks, wears, shares);
        return shares;
    }

    /// <summary>The filter is surest of a young edge, which nobody measures. So an interval that is narrower than the usual miss goes half way to that.</summary>
    private double Reach(double ofParticles)
    {
        var own = Widened(ofParticles, IntervalDeviations);
        var usual = MissShareOverALife * IntervalDeviations * state.UsualMissMm(model);
        return Math.Max(own, Math.Sqrt(own * usual * model.Spread));
    }

    private double Widened(double reach, double deviations) =>
        Spread * double.Hypot(Math.Max(reach, 0), deviations * model.MeasurementMm);
}
