using CncAdvisor.Advising.Wear.Lessons;
using MathNet.Numerics.LinearAlgebra;

namespace CncAdvisor.Advising.Wear;

/// <summary>Draws how an edge that has not cut yet may wear, and what each such particle would make of its loads.</summary>
internal static class NewEdge
{
    /// <summary>So many blocks of particles, each of little weight, stand for a job whose life is far too long. Load can then single them out.</summary>
    private const int WrongBlocks = 8;
    private const int WrongLives = WrongBlocks * Lanes.Width;

    /// <summary>How run-in differs from edge to edge, in its logarithm.</summary>
    public const double RunInScatter = 0.3;

    // Misses between these shares of the limit widen the rates, in the end to Student's distribution at so many times their scatter.
    private const double TameMissShare = 0.12;
    private const double WildMissShare = 0.18;
    private const double LongTailWidth = 1.8;
    private const double MostRiseScatter = 0.3;

    /// <summary>The first measured edges are missed because the job's life is not known yet, which says nothing against time as a guide.</summary>
    private const int FewestTellingChecks = 3;

    /// <summary>Each particle has its own rate and exponents. The rises are integrated.</summary>
    private const int Drawn = (int)Unknown.SpindleRise;

    // Such an edge wears from twice to four times as fast.
    private static readonly float[] WrongRates =
    [
        .. Enumerable
            .Range(0, WrongLives)
            .Select(i => (float)double.Lerp(Math.Log(2), Math.Log(4), (i + 0.5) / WrongLives)),
    ];

    private static readonly float[] OfAll = NormalDraws.Strata(WearFilter.Count);
    private static readonly float[] OfASketch = NormalDraws.Strata(WearFilter.SketchBlocks * Lanes.Width);
    private static readonly float[] OfTheRest = NormalDraws.Strata(WearFilter.Count - WrongLives);

    /// <summary>Gives each particle its weight, rate and exponents.</summary>
    public static void DrawRates(WearState state, WearModel model)
    {
        var expected = state.Expected!;
        var factors = expected.Factors(model.RateScatter);
        // Each edge that has shown its life leaves less room for such a mistake.
        var wrongChance = state.IsSketch ? 0 : model.WrongLifeChance / Math.Pow(1 + expected.Experience.OnBasis, 2);
        var usualStrata = wrongChance > 0 ? OfTheRest : OfAll;
        var strata = state.IsSketch ? OfASketch : usualStrata;
        var tails = LongTailShare(state, model);
        var draws = new NormalDraws(state.Chance);
        for (var first = 0; first < state.Blocks.Length * Lanes.Width; first += Lanes.Width)
        {
            ref var some = ref state.Blocks[first / Lanes.Width];
            var isUsual = first < strata.Length;
            var ofRate = isUsual ? Lanes.Of(strata.AsSpan(first)) : 0;
            ofRate += tails * (LongTailWidth * NormalDraws.WithLongTails(ofRate) - ofRate);
            var ofSpindle = draws.Next();
            var ofFeed = draws.Next();
            Lanes Off(Unknown unknown) =>
                factors[(int)unknown, 0] * ofRate
                + factors[(int)unknown, 1] * ofSpindle
                + factors[(int)unknown, 2] * ofFeed;
            var wrong = isUsual ? 0 : Lanes.Of(WrongRates.AsSpan(first - strata.Length));

            some.Weight = isUsual ? (1 - wrongChance) / strata.Length : wrongChance / WrongLives;
            some.Rate = expected[Unknown.Rate].Mean + Off(Unknown.Rate) + wrong;
            some.BySpindle = expected[Unknown.BySpindle].Mean + Off(Unknown.BySpindle);
            some.ByFeed = expected[Unknown.ByFeed].Mean + Off(Unknown.ByFeed);
            some.SpindleRise = Off(Unknown.SpindleRise);
            some.FeedRise = Off(Unknown.FeedRise);
        }
    }

    /// <summary>Gives each particle its run-in and its age. So great a share of them have cut before, by up to so much of a life.</summary>
    public static void DrawAges(WearState state, WearModel model, double usedShare, double usedLife)
    {
        var draws = new NormalDraws(state.Chance);
        double Age(double _) => state.Chance.Uniform() < usedShare ? usedLife * state.Chance.Uniform() : 0;
        foreach (ref var some in state.Blocks.AsSpan())
        {
            some.Wander = model.RateWander * draws.Next();
            some.RunIn = RunInScatter * draws.Next();
            some.Life = usedShare > 0 ? some.Life.Each(Age) : 0;
            some.Wear = model.Curve.At(some.Life, some.RunIn);
        }
    }

    /// <summary>Starts a signal's beliefs at its first reading on this edge.</summary>
    public static void Begin(LoadChannel channel, Evidence first, WearState state, WearModel model)
    {
        var expected = state.Expected!;
        if (Unknowns.RiseOf(first.Channel) is not { } rise)
        {
            var doubt = double.Hypot(first.Model.RiseDoubt, first.Model.RiseScatter);
            channel.Begin(first, state.Blocks, _ => 1, doubt * doubt);
            return;
        }
        var usual = Math.Exp(expected[rise].Mean);
        channel.Sensitivity = new(usual, usual * usual * expected[rise].Variance);
        var particles = state.Blocks;
        channel.Begin(
            first,
            particles,
            i => usual * Lanes.Exp(rise == Unknown.FeedRise ? particles[i].FeedRise : particles[i].SpindleRise),
            DoubtLeft(rise, expected.Factors(model.RateScatter))
                + EdgeLesson.ScatterOf(rise, first.Model, expected.Experience)
        );
    }

    /// <summary>
    /// Where measured edges have been far from their estimates, time is a poor guide. The rates are then drawn far and wide, so
    /// that a load which has proved itself can pick any of them. With no such load, that would only blur the estimate.
    /// </summary>
    private static double LongTailShare(WearState state, WearModel model)
    {
        if (state.Checks < FewestTellingChecks && model.UsualHalfWidthMm is null)
            return 0;

        var miss = state.UsualMissMm(model) / model.WearLimitMm;
        var trust = new Unknown?[] { Unknown.SpindleRise, Unknown.FeedRise, null }.Max(rise =>
            TrustToLead(rise, state, model)
        );
        return trust * Math.Clamp((miss - TameMissShare) / (WildMissShare - TameMissShare), 0, 1);
    }

    /// <summary>A signal can pick a rate if half of a life's rise stands clear of its noise, and that rise is alike from edge to edge.</summary>
    private static double TrustToLead(Unknown? rise, WearState state, WearModel model)
    {
        if (model.ChannelOf(rise) is not { IsProved: true } signal || state.Expected is not { } expected)
            return 0;
        var (factor, scatter) = rise is { } load
            ? (Math.Exp(expected[load].Mean), Math.Sqrt(EdgeLesson.ScatterOf(load, signal, expected.Experience)))
            : (1, signal.RiseScatter);
        var isClear = signal.StandsClear(factor * signal.RiseAt(1) / 2, signal.Noise * signal.Noise);
        return isClear && scatter <= MostRiseScatter ? signal.Trust : 0;
    }

    /// <summary>
    /// The variance of a rise that a particle's own figures leave. The two signals are weighed apart, so each carries the
    /// doubt that they share twice, and together they carry it once.
    /// </summary>
    private static double DoubtLeft(Unknown rise, Matrix<double> factors)
    {
        var spindle = factors.Row((int)Unknown.SpindleRise, Drawn, Unknowns.Count - Drawn);
        var feed = factors.Row((int)Unknown.FeedRise, Drawn, Unknowns.Count - Drawn);
        var own = rise == Unknown.FeedRise ? feed : spindle;
        return own * own + Math.Max(0, spindle * feed);
    }
}
