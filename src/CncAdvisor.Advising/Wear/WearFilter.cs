using CncAdvisor.Advising.Wear.Lessons;

namespace CncAdvisor.Advising.Wear;

/// <summary>
/// The one wear estimator: a particle filter over the ways in which an edge may have worn. Given a particle, each load signal is linear in
/// its gain and sensitivity, so those are integrated exactly, by a Kalman filter for each particle.
/// </summary>
public sealed class WearFilter(WearModel model, WearState state)
{
    public const int Count = 400;

    /// <summary>The blocks of particles in a <see cref="Sketch"/>.</summary>
    internal const int SketchBlocks = 4;

    /// <summary>The share of a life over which the rate's wander fades.</summary>
    internal const double WanderLife = 0.25;

    /// <summary>An edge of unknown age may be anywhere short of this share of its life.</summary>
    internal const double MostUsedLife = 0.9;

    /// <summary>An edge that may have used more than this before it was seen cannot show its rate.</summary>
    private const double MostUnseenLife = 0.15;

    /// <summary>More than so many lives at once count as that.</summary>
    private const double MostUse = 10;

    // From this use on a measurement teaches the rate, and from the next it checks the interval.
    private const double LeastMeasuredUse = 0.05;
    private const double LeastCheckedUse = 0.2;

    private readonly WearState state = WithAnExpectation(state, model);

    public WearModel Model => model;

    public WearState State => state;

    /// <summary>The insert and the material in which it is cutting.</summary>
    internal Pairing Pairing { get; set; } = Pairing.Unnamed;

    /// <summary>What was expected of this edge as it was fitted.</summary>
    internal Expectation Expected => state.Expected!;

    /// <summary>The model with the scatters that this tool's measured edges have shown.</summary>
    internal WearModel Learned => Expected.ApplyTo(model);

    /// <summary>The edge was fitted before it was known what it would cut, or what the pool says now.</summary>
    private bool IsExpectationStale =>
        (Pairing.Name, Pairing.Basis) != (state.Pairing, Expected.Experience.Basis)
        || Pairing.Pooled is not null
        || Expected.Experience.Witnesses > 0;

    private Forecast Forecast => new(model, state);

    /// <summary>A tool that has not been seen before. <paramref name="usedShare"/> of such edges have used up to <paramref name="usedLife"/>.</summary>
    public static WearFilter Start(WearModel model, double usedShare, double usedLife) =>
        Start(model, Pairing.Unnamed, usedShare, usedLife);

    internal static WearFilter Start(WearModel model, Pairing pairing, double usedShare, double usedLife)
    {
        var filter = new WearFilter(model, new WearState { WearLimitMm = model.WearLimitMm }) { Pairing = pairing };
        filter.Fit(usedShare, usedLife);
        return filter;
    }

    /// <summary>Takes up a stored state. If the job's wear limit has been edited since, the wear in millimetres stays what it was.</summary>
    public static WearFilter Resume(WearModel model, WearState state)
    {
        if (state.WearLimitMm == model.WearLimitMm)
            return new(model, state);
        foreach (ref var some in state.Blocks.AsSpan())
        {
            some.Wear *= state.WearLimitMm / model.WearLimitMm;
            some.Life = model.Curve.LifeAt(some.Wear, some.RunIn);
        }
        state.WearLimitMm = model.WearLimitMm;
        state.WearShares = null;
        return new(model, state);
    }

    /// <summary>Adds cutting, as a share of the law's tool life. <paramref name="doubt"/> is its relative error.</summary>
    /// <param name="survival">The chance that an edge is still in use at a wear in millimetres, where someone else decides that.</param>
    public void Advance(double use, double doubt = 0, Func<double, double>? survival = null) =>
        Advance(use, doubt, state.LastPush, survival is null ? null : wearMm => wearMm.Each(survival));

    /// <param name="push">Each particle has exponents of its own, so they part the more the further this is from the program.</param>
    internal void Advance(double use, double doubt, Push push, Func<Lanes, Lanes>? survival = null)
    {
        if (!(use > 0))
            return;
        use = Math.Min(use, MostUse);
        var isFirstCut = state.Use == 0;
        if (isFirstCut && IsExpectationStale)
            Expect();
        if (Resampling.IsDue(state.Blocks))
            Resampling.Run(state, model);
        state.Use += use;
        state.ForeignUse += Pairing.Name == state.Pairing ? 0 : use;
        state.MeanPush = state.MeanPush.Towards(push, use / state.Use);
        state.LastPush = push;
        state.WearShares = null;
        Wearing.Run(state, model, use, doubt, survival);
    }

    public void Observe(Evidence evidence) => Weigh(evidence);

    /// <summary>Observes a reading, and returns its likelihood.</summary>
    internal double Weigh(Evidence evidence)
    {
        if (!state.Channels.TryGetValue(evidence.Channel, out var channel))
            state.Channels[evidence.Channel] = channel = LoadChannel.For(evidence);
        channel.SettleLevel(evidence, state.Blocks);
        if (!channel.IsBegun)
            NewEdge.Begin(channel, evidence, state, Learned);
        state.WearShares = null;
        return channel.Observe(evidence, state.Blocks, state.Use);
    }

    public void Measure(double wearMm)
    {
        if (state.Use > LeastCheckedUse && !state.Measured)
            Check(wearMm);
        MoveTo(wearMm, model.MeasurementMm);
        if (state.Use <= LeastMeasuredUse)
            return;
        state.Measured = true;
        state.AsMeasured = MeasuredEdge.Of(state, model, wearMm);
    }

    internal void MoveTo(double wearMm, double errorMm)
    {
        Correction.Move(state, model, wearMm / model.WearLimitMm, errorMm / model.WearLimitMm);
        state.WearShares = null;
    }

    /// <summary>Keeps what this edge taught, and fits a sharp one.</summary>
    public void ChangeEdge()
    {
        var before = state.History.GetValueOrDefault(state.Pairing)
            ?? new(Own(state.Pairing, Expected.Experience.Basis), []);
        var history = new EdgeLesson(model, state).AddTo(before);
        state.Experience[state.Pairing] = history.Total(model);
        if (!history.IsPlain)
            state.History = state.History.SetItem(state.Pairing, history);
        foreach (var channel in state.Channels.Values)
            channel.EndEdge(state.Blocks);
        foreach (var signal in history.Measured == before.Measured ? [] : history.Signals)
            state.Channels.GetValueOrDefault(signal.Of.Channel)?.Take(signal);
        Fit(0, 0);
    }

    /// <summary>The edge that passed for new may have any age.</summary>
    internal void DoubtAge() => Refit(usedShare: 1, MostUsedLife);

    /// <summary>The edge that passed for new has used about so much of the law's life.</summary>
    internal void TakeAsUsed(double use, double doubt)
    {
        Refit(0, 0);
        Advance(use, doubt);
        state.IsUnfitToTeach = true;
    }

    public Interval Estimate() => Forecast.Wear();

    /// <summary>The wear that more cutting will pass with no more than the chance <paramref name="risk"/>.</summary>
    public double WearAfter(double use, double risk) => WearAfter(use, state.LastPush, risk);

    internal double WearAfter(double use, Push push, double risk) => Forecast.WearAfter(use, push, risk);

    /// <summary>The cutting, in the law's lives, that is left before a wear is reached.</summary>
    public Interval UseLeft(double wearMm) => Forecast.UseLeft(wearMm);

    /// <summary>An edge is changed early by about a deviation and a half of its rate. This is what one more measured edge gives back of that.</summary>
    internal double LifeGainOfMeasuring()
    {
        const double EarlyDeviations = 1.5;
        var scatter = Learned.RateScatter * Learned.RateScatter;
        var doubt = Expected[Unknown.Rate].Variance;
        var after = doubt * scatter / (doubt + scatter);
        return Math.Exp(EarlyDeviations * (Math.Sqrt(doubt + scatter) - Math.Sqrt(after + scatter)));
    }

    internal bool IsGood(Evidence evidence) =>
        state.Channels.GetValueOrDefault(evidence.Channel)?.IsGood(evidence.Model, state.Blocks) == true;

    /// <summary>Holds the estimate against a measurement, so that intervals learn from their misses.</summary>
    private void Check(double wearMm)
    {
        // An outlier counts as three standard deviations. The prior counts as a few checks, and the means are of the newest.
        const double WorstMiss = 3;
        const int PriorChecks = 3;
        const int MostChecks = 30;
        var estimate = Estimate();
        var deviations = Forecast.IntervalDeviations * Forecast.Spread * estimate.Miss(wearMm) / model.Spread;
        var counted = deviations > WorstMiss ? WorstMiss / deviations : 1;
        state.Checks++;
        state.MissVariance = double.Lerp(
            state.MissVariance,
            Math.Pow(counted * deviations, 2),
            1.0 / Math.Min(state.Checks + PriorChecks, MostChecks)
        );
        state.MissMmVariance = double.Lerp(
            Math.Pow(state.UsualMissMm(model), 2),
            Math.Pow(counted * (estimate.Value - wearMm), 2),
            1.0 / Math.Min(state.Checks + 1, MostChecks)
        );
    }

    /// <summary>A state that a program has put together from its public parts has none yet.</summary>
    private static WearState WithAnExpectation(WearState state, WearModel model)
    {
        state.Expected ??= Expectation.From(model, default, Experience.None);
        return state;
    }

    private Experience Own(string pairing, string basis) =>
        state.Experience.GetValueOrDefault(pairing)?.For(basis) ?? Experience.None with { Basis = basis };

    private void Expect()
    {
        state.Pairing = Pairing.Name;
        state.Expected = Expectation.From(
            model,
            Pairing.Spread,
            Agreement.Beside(Own(Pairing.Name, Pairing.Basis), Pairing.Pooled)
        );
        state.Rate = state.Expected[Unknown.Rate];
        NewEdge.DrawRates(state, Learned);
    }

    /// <summary>Starts the edge afresh, and learns nothing from it.</summary>
    internal void Refit(double usedShare, double usedLife)
    {
        foreach (var channel in state.Channels.Values)
            channel.ForgetEdge();
        Fit(usedShare, usedLife);
    }

    private void Fit(double usedShare, double usedLife)
    {
        if (state.Blocks is [])
            state.Blocks = new Particles[ParticleBlocks.Count];
        state.Use = 0;
        state.ForeignUse = 0;
        state.Measured = false;
        state.AsMeasured = null;
        state.HasJumped = false;
        state.IsUnfitToTeach = usedShare * usedLife > MostUnseenLife;
        state.WearShares = null;
        Expect();
        NewEdge.DrawAges(state, model, usedShare, usedLife);
    }
}
