using MathNet.Numerics.LinearAlgebra;

namespace CncAdvisor.Advising.Wear.Lessons;

/// <summary>
/// What an edge that comes out adds to experience. A measured one shows its rate and each load's rise apart. Any other shows
/// only their product, how fast the load grew; the curve's shape might part the two, but is too unsure to build on.
/// </summary>
internal sealed class EdgeLesson(WearModel given, WearState state)
{
    /// <summary>An edge that is out before this share of its life says little of its rate.</summary>
    private const double LeastTellingLife = 0.3;

    /// <summary>One that has done more of its cutting in another material teaches nothing of either.</summary>
    private const double MostForeignShare = 0.2;

    /// <summary>The variance of the rate's wander over a whole edge, as a share of that at one moment.</summary>
    private const double WanderOverAnEdge = 0.4;

    /// <summary>What the scatter of run-in adds to that of a load's growth.</summary>
    private const double RunInVariance = 0.08 * 0.08;

    // An edge teaches a figure if it has removed this share of the doubt. Its lean towards what was expected is undone up to a factor.
    private const double LeastNews = 0.15;
    private const double MostUndoneLean = 2.5;

    /// <summary>A figure that is further than so many deviations from what was expected may be a slip, and counts for less.</summary>
    private const double SlipDeviations = 2.5;

    /// <summary>The variance of what an edge shows is so many times larger if its fitting or its removal was inferred.</summary>
    private const double InferredNoiseFactor = 1.5;

    private const int FewestReadings = 2;
    private const double LeastSensitivity = 0.1;
    private const double LeastLife = 1e-3;
    private const double LeastNoise = 1e-4;

    private readonly WearModel model = state.Expected!.ApplyTo(given);
    private readonly Particles[] particles = state.Blocks;
    private readonly Expectation expected = state.Expected!;

    private Vector<double> RateSum => Unknowns.RateAt(state.MeanPush);

    private double RateVariance => model.RateScatter * model.RateScatter + WanderVariance(model);

    /// <summary>What the rate's wander adds to its variance over a whole edge.</summary>
    public static double WanderVariance(WearModel model) => WanderOverAnEdge * model.RateWander * model.RateWander;

    /// <summary>The variance of a load's rise from edge to edge.</summary>
    public static double ScatterOf(Unknown rise, ChannelModel channel, Experience experience) =>
        Math.Max(channel.RiseScatter * channel.RiseScatter, experience.ScatterOf(rise));

    public EdgeHistory AddTo(EdgeHistory before)
    {
        var isComparable = !state.IsUnfitToTeach && state.ForeignUse <= MostForeignShare * state.Use;
        if (state.Use == 0 || !isComparable)
            return before;
        if (state.AsMeasured is { } measured)
            return before.After(measured, given);
        var isTelling = Particles.Mean(particles, i => particles[i].Life) >= LeastTellingLife;
        if (!isTelling || state.HasJumped)
            return before;
        var basis = expected.Experience.Basis;
        var byLoad = before.After(basis, OfUnmeasured);
        return ReferenceEquals(byLoad, before) && SizeLesson.RateOf(state, model) is { } rate
            ? before.AfterSize(basis, RateSum, rate with { Variance = rate.Variance + RateVariance })
            : byLoad;
    }

    /// <summary>Null where the load has shown nothing of how fast it grew.</summary>
    private Experience? OfUnmeasured(Experience before)
    {
        Signal[] signals = [.. new[] { Unknown.SpindleRise, Unknown.FeedRise }.Select(Followed).OfType<Signal>()];
        if (signals is not [var lead, ..])
            return null;
        var elasticity = Elasticity(lead);
        var growth = Moments(i => elasticity * LnRate(i) + lead.LnRise(i), lead);
        var scatter = elasticity * elasticity * RateVariance + lead.Scatter + RunInVariance;
        var experience = Add(before, elasticity * RateSum + Unknowns.Only(lead.Rise), growth, scatter);
        if (ReferenceEquals(experience, before))
            return null;
        if (signals is not [_, var other])
            return experience;
        var ratio = Moments(i => other.LnRise(i) - lead.LnRise(i), signals);
        return Add(
            experience,
            Unknowns.Only(other.Rise) - Unknowns.Only(lead.Rise),
            ratio,
            lead.Scatter + other.Scatter
        );
    }

    /// <summary>The edge's own figure leans towards what was expected. That lean is taken out, so that no prior is counted twice.</summary>
    /// <param name="scatter">The variance of the figure from edge to edge.</param>
    private Experience Add(Experience experience, Vector<double> sum, Gaussian own, double scatter)
    {
        var prior = expected.Of(sum);
        var variance = prior.Variance + scatter;
        var surprise = own.Mean - prior.Mean;
        var news = 1 - own.Variance / (variance + surprise * surprise);
        if (!(news >= LeastNews))
            return experience;
        surprise *= Math.Min(1 / news, MostUndoneLean);
        var noise = (own.Variance / news + scatter) * (state.IsInferred ? InferredNoiseFactor : 1);
        var isFaster = surprise > 0 && sum[(int)Unknown.Rate] > 0;
        var ofASlip = isFaster ? 0 : Math.Pow(surprise / SlipDeviations, 2) - prior.Variance;
        return experience.With(sum, new(prior.Mean + surprise, Math.Max(Math.Max(noise, ofASlip), LeastNoise)));
    }

    /// <summary>The percent by which this edge's load would have grown more, had it worn one percent faster.</summary>
    private double Elasticity(Signal signal)
    {
        const double Step = 0.1;
        var life = Particles.Mean(particles, i => particles[i].Life);
        double LnRiseAt(double lnFactor) => Math.Log(signal.Model.RiseAt(model.Curve.At(life * Math.Exp(lnFactor))));
        return (LnRiseAt(Step) - LnRiseAt(-Step)) / (2 * Step);
    }

    private Lanes LnRate(int block) => Lanes.Log(Lanes.Max(particles[block].Life, LeastLife) / state.Use);

    /// <summary>Of a figure that holds the rises of these signals, of which each particle is unsure in itself.</summary>
    private Gaussian Moments(Func<int, Lanes> value, params Signal[] signals)
    {
        var across = Particles.Moments(particles, value);
        return across with
        {
            Variance = across.Variance + signals.Sum(signal => Particles.Mean(particles, signal.Doubt)),
        };
    }

    /// <summary>Of the channels of one signal that followed this edge, the one that was read most.</summary>
    private Signal? Followed(Unknown rise)
    {
        var channel = state
            .Channels.Where(entry => Unknowns.RiseOf(entry.Key) == rise && entry.Value.FollowsThisEdge(particles))
            .Where(entry => entry.Value.ReadingsOnEdge >= FewestReadings)
            .OrderByDescending(entry => entry.Value.ReadingsOnEdge)
            .ThenBy(entry => entry.Key, StringComparer.Ordinal)
            .FirstOrDefault()
            .Value;
        return channel is not null && model.ChannelOf(rise) is { Rise: > 0 } signal
            ? new(rise, signal, channel.Blocks, ScatterOf(rise, signal, expected.Experience))
            : null;
    }

    private sealed record Signal(Unknown Rise, ChannelModel Model, LoadBeliefs[] Blocks, double Scatter)
    {
        public Lanes LnRise(int block) => Lanes.Log(Sensitivity(block));

        public Lanes Doubt(int block) =>
            Lanes.Clamp(Blocks[block].SensitivityVariance / (Sensitivity(block) * Sensitivity(block)), 0, 1);

        private Lanes Sensitivity(int block) => Lanes.Max(Blocks[block].Sensitivity, LeastSensitivity);
    }
}
