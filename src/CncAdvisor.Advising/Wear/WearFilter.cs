using MathNet.Numerics.Distributions;

namespace CncAdvisor.Advising.Wear;

/// <summary>
/// The one wear estimator: a particle filter over an edge's history. Given a history, each load signal is linear in
/// its gain and sensitivity, so those are integrated exactly, by a Kalman filter for each particle.
/// </summary>
public sealed class WearFilter(WearModel model, WearState state)
{
    public const int Count = 400;

    /// <summary>The share of a life over which the rate's wander fades, and the scatter of run-in between edges.</summary>
    internal const double WanderLife = 0.25;
    private const double RunInScatter = 0.3;

    /// <summary>An edge of unknown age may be anywhere short of this share of its life.</summary>
    internal const double MostUsedLife = 0.9;

    /// <summary>An edge that is out before this share of its life says little of its rate.</summary>
    private const double LeastTellingLife = 0.3;

    public WearModel Model => model;

    public WearState State => state;

    /// <summary>The priors allow for lathes that are less steady than this one may be, or more; measured edges tell which.</summary>
    private double Spread => model.Spread * Math.Clamp(Math.Sqrt(state.MissVariance), 0.6, 2);

    private Particle[] Particles => state.Particles;

    /// <summary>How unsure a new edge's rate is.</summary>
    private double RateSpread => Math.Sqrt(state.Rate.Variance + model.RateScatter * model.RateScatter);

    /// <summary>A tool that has not been seen before. <paramref name="usedShare"/> of such edges have used up to <paramref name="usedLife"/>.</summary>
    public static WearFilter Start(WearModel model, double usedShare, double usedLife)
    {
        var filter = new WearFilter(
            model,
            new WearState { WearLimitMm = model.WearLimitMm, Rate = new(0, model.RateDoubt * model.RateDoubt) }
        );
        filter.Fit(usedShare, usedLife);
        return filter;
    }

    /// <summary>Takes up a stored state. If the job's wear limit has been edited since, the wear in millimetres stays what it was.</summary>
    public static WearFilter Resume(WearModel model, WearState state)
    {
        if (state.WearLimitMm == model.WearLimitMm)
            return new(model, state);
        foreach (ref var p in state.Particles.AsSpan())
        {
            p.Wear *= (float)(state.WearLimitMm / model.WearLimitMm);
            p.Life = (float)model.Curve.LifeAt(p.Wear, Math.Exp(p.RunIn));
        }
        state.WearLimitMm = model.WearLimitMm;
        return new(model, state);
    }

    /// <summary>Adds cutting, as a share of the law's tool life. <paramref name="doubt"/> is its relative error.</summary>
    /// <param name="survival">The chance that an edge is still in use at a wear in millimetres, where someone else decides that.</param>
    public void Advance(double use, double doubt = 0, Func<double, double>? survival = null) =>
        Advance(use, doubt, lawDoubt: 0, survival);

    /// <param name="lawDoubt">
    /// The error of the logarithm of <paramref name="use"/> that repeats from pass to pass. It does not average out, so it is
    /// carried by drawing the histories' rates further apart.
    /// </param>
    internal void Advance(double use, double doubt, double lawDoubt, Func<double, double>? survival = null)
    {
        if (!(use > 0))
            return;
        use = Math.Min(use, 10);
        if (Resampling.IsDue(Particles))
            Resampling.Run(state, model);
        state.Use += use;
        var steps = (int)Math.Ceiling(Math.Min(use / 0.1, 10));
        var kept = Math.Exp(-use / steps / WanderLife);
        var fresh = model.RateWander * Math.Sqrt(1 - kept * kept);
        var stretch = double.Hypot(1, lawDoubt / RateSpread) - 1;
        foreach (ref var p in Particles.AsSpan())
        {
            var own = use / steps * (doubt > 0 ? Math.Max(0, 1 + doubt * Draw()) : 1);
            for (var step = 0; step < steps; step++)
            {
                p.Wander = (float)(kept * p.Wander + fresh * Draw());
                p.Life = (float)
                    Math.Min(p.Life + own * Math.Exp(p.Rate + stretch * (p.Rate - state.TypicalRate) + p.Wander), 20);
            }
            var wear = (float)WearAt(p, p.Life);
            if (survival is not null)
                p.Weight *= (float)(survival(wear * model.WearLimitMm) / survival(p.Wear * model.WearLimitMm));
            p.Wear = wear;
        }
        Particle.Normalise(Particles);
    }

    public void Observe(Evidence evidence)
    {
        if (!state.Channels.TryGetValue(evidence.Channel, out var channel))
            state.Channels[evidence.Channel] = channel = LoadChannel.For(evidence);
        channel.Observe(evidence, Particles, state.Use);
    }

    public void Measure(double wearMm)
    {
        // An outlier counts as three standard deviations.
        var miss = Math.Min(1.645 * Spread * Estimate().Miss(wearMm) / model.Spread, 3);
        if (state.Use > 0.2 && !state.Measured)
            state.MissVariance += (miss * miss - state.MissVariance) / Math.Min(++state.Checks + 3, 30);
        MoveTo(wearMm, model.MeasurementMm);
        state.Measured |= state.Use > 0.05;
    }

    /// <summary>
    /// Weighs the histories by a wear that is known within an error, then moves each one to it, with its rate and
    /// sensitivity. The move keeps the estimate right when that wear lies where few particles were.
    /// </summary>
    internal void MoveTo(double wearMm, double errorMm)
    {
        var target = wearMm / model.WearLimitMm;
        var error = errorMm / model.WearLimitMm;
        var width = error * error + 0.1 * Moments(p => p.Wear).Variance;
        foreach (ref var p in Particles.AsSpan())
            p.Weight *= (float)Math.Pow(1 + Math.Pow(p.Wear - target, 2) / (4 * width), -2.5);
        Particle.Normalise(Particles);
        Resampling.Run(state, model);
        var share = width / (width + error * error);
        for (var i = 0; i < Count; i++)
        {
            ref var p = ref Particles[i];
            var off = target + error * Draw() - p.Wear;
            var wear = Math.Max(0, p.Wear + (off * off > 9 * width ? 1 : share) * off);
            var life = model.Curve.LifeAt(wear, Math.Exp(p.RunIn));
            // On a nearly new edge a surprise means that it was fitted used, and says little of its rate.
            var blame = state.Use / (state.Use + 0.05);
            p.Rate += (float)(blame * Math.Clamp(Math.Log((life + 0.01) / (p.Life + 0.01)), -1.5, 1.5));
            foreach (var channel in state.Channels.Values.Where(channel => channel.Beliefs.Length > 0))
                channel
                    .Beliefs[i]
                    .ScaleSensitivity((float)Math.Pow(Math.Clamp((p.Wear + 0.01) / (wear + 0.01), 0.25, 4), blame));
            p.Life = (float)life;
            p.Wear = (float)wear;
        }
    }

    /// <summary>Keeps what this edge taught, and fits a sharp one.</summary>
    public void ChangeEdge()
    {
        if (state.Measured)
            state.Rate = state.Rate.Learn(Moments(p => p.Rate), model.RateScatter);
        LearnRateFromLoad();
        foreach (var channel in state.Channels.Values)
            channel.EndEdge(Particles, model.SpindleLoad?.RiseScatter ?? 0, state.Measured);
        Fit(0, 0);
    }

    /// <summary>The edge that passed for new may have any age.</summary>
    internal void DoubtAge() => Refit(usedShare: 1, MostUsedLife);

    /// <summary>The edge that passed for new has used about so much of the law's life.</summary>
    internal void TakeAsUsed(double use, double doubt)
    {
        Refit(0, 0);
        Advance(use, doubt);
    }

    public Interval Estimate()
    {
        // The middle of the quartiles: a mean would follow the few histories that run away.
        var q = Particle.Quantiles(Particles, p => p.Wear * model.WearLimitMm, 0.05, 0.25, 0.5, 0.75, 0.95);
        var wear = (q[1] + 2 * q[2] + q[3]) / 4;
        return new(
            Math.Round(wear, 4),
            Math.Round(Math.Max(0, wear - Widened(wear - q[0], 1.645)), 4),
            Math.Round(wear + Widened(q[4] - wear, 1.645), 4)
        );
    }

    /// <summary>The wear that more cutting will pass with no more than the chance <paramref name="risk"/>.</summary>
    public double WearAfter(double use, double risk)
    {
        var wear = Particle.Quantiles(
            Particles,
            p => model.WearLimitMm * WearAt(p, p.Life + use * Math.Exp(p.Rate + p.Wander)),
            0.5,
            1 - risk
        );
        return wear[0] + Widened(wear[1] - wear[0], Normal.InvCDF(0, 1, 1 - risk));
    }

    /// <summary>The cutting, in the law's lives, that is left before a wear is reached.</summary>
    public Interval UseLeft(double wearMm)
    {
        var end = model.Curve.LifeAt(wearMm / model.WearLimitMm);
        var left = Particle.Quantiles(
            Particles,
            p => Math.Max(0, end - p.Life) / Math.Exp(p.Rate + p.Wander / 2),
            0.5,
            0.05,
            0.95
        );
        return new(
            left[0],
            Math.Max(0, left[0] - Spread * (left[0] - left[1])),
            left[0] + Spread * (left[2] - left[0])
        );
    }

    /// <summary>An edge is changed early by about a deviation and a half of its rate. This is what one more measured edge gives back of that.</summary>
    internal double LifeGainOfMeasuring()
    {
        const double EarlyDeviations = 1.5;
        var after = state.Rate.Learn(new(state.Rate.Mean, 0), model.RateScatter).Variance;
        var spreadAfter = Math.Sqrt(after + model.RateScatter * model.RateScatter);
        return Math.Exp(EarlyDeviations * Math.Max(0, RateSpread - spreadAfter));
    }

    internal bool IsGood(Evidence evidence) =>
        state.Channels.GetValueOrDefault(evidence.Channel)?.IsGood(evidence.Model, Particles) == true;

    private double Widened(double reach, double z) =>
        Spread * double.Hypot(Math.Max(reach, 0), z * model.MeasurementMm);

    private double WearAt(in Particle p, double life) => model.Curve.At(life, Math.Exp(p.RunIn));

    private double Draw() => NormalDraws.Next(state.Chance);

    private Gaussian Moments(Func<Particle, double> value) =>
        Gaussian.Mix(Count, i => Particles[i].Weight, i => new(value(Particles[i]), 0));

    /// <summary>
    /// An edge's estimate leans towards what was expected, so one that wore clearly faster is followed all the way, and any
    /// other by half. A job whose life is far out is then corrected within an edge or two.
    /// </summary>
    private void LearnRateFromLoad()
    {
        var hasSeenWear = state.Channels.Values.Any(channel => channel.FollowsThisEdge(Particles));
        if (!hasSeenWear || Moments(p => p.Life).Mean < LeastTellingLife)
            return;
        var before = state.RateByLoad ?? state.Rate.Mean;
        var rate = Particle.Quantiles(Particles, p => p.Rate, 0.5)[0];
        var wasFaster = rate - state.TypicalRate > model.RateScatter;
        if (state.Measured)
            state.RateByLoad = Math.Min(before, rate);
        else
            state.RateByLoad = wasFaster ? rate : (before + rate) / 2;
        state.EdgesByLoad = wasFaster ? 0 : state.EdgesByLoad + 1;
    }

    private void Refit(double usedShare, double usedLife)
    {
        foreach (var channel in state.Channels.Values)
            channel.ForgetEdge();
        Fit(usedShare, usedLife);
    }

    private void Fit(double usedShare, double usedLife)
    {
        state.Particles = NewEdge.Rates(state, model, RateSpread);
        state.Use = 0;
        state.Measured = false;
        foreach (ref var p in Particles.AsSpan())
        {
            p.Wander = (float)(model.RateWander * Draw());
            p.RunIn = (float)(RunInScatter * Draw());
            p.Life = state.Chance.Uniform() < usedShare ? (float)(usedLife * state.Chance.Uniform()) : 0;
            p.Wear = (float)WearAt(p, p.Life);
        }
    }
}
