using CncAdvisor.Advising.Wear;
using CncAdvisor.Advising.Wear.Lessons;

namespace CncAdvisor.Advising.Migrations;

/// <summary>What is to be added to each unknown, where it was measured against other laws than today's.</summary>
internal readonly record struct LawShift(double Rate, double SpindleRise, double FeedRise);

/// <summary>Up to version 3, a tool's rate and each channel's sensitivity were kept apart, with their priors in them.</summary>
/// <param name="RateByLoad">The rate as load alone had shown it, and how many edges in a row had agreed.</param>
internal sealed record OlderCalibration(double? RateByLoad, int EdgesByLoad)
{
    /// <summary>A rate that load alone had shown was known about this well.</summary>
    private const double ByLoadVariance = 0.15 * 0.15;

    /// <summary>A figure whose doubt had shrunk by less had not been learned.</summary>
    private const double LeastNews = 0.01;

    // The doubts with which version 3 started: of a count's rate, of a law's, and the least of a sensitivity.
    private const double CountDoubt = 0.18;
    private const double LawDoubt = 0.25;
    private const double RiseDoubt = 0.22;

    public static bool IsIn(WearState? state) => state is { Expected: null, Blocks: not [] };

    /// <summary>Gives a state of that time its calibration as experience.</summary>
    public void TakeUp(WearState state, WearModel model, Pairing pairing, LawShift shift)
    {
        if (!IsIn(state))
            return;
        var experience = WithRises(OfRate(state, model, pairing, shift.Rate), state, shift);
        state.Pairing = pairing.Name;
        state.Experience[pairing.Name] = experience;
        state.Expected = Expectation.From(model, pairing.Spread, experience);
        state.Rate = state.Expected[Unknown.Rate];

        state.Use *= Math.Exp(-shift.Rate);
        foreach (var channel in state.Channels.Values)
            channel.LastUse *= Math.Exp(-shift.Rate);
        foreach (ref var some in state.Blocks.AsSpan())
            some.Rate += shift.Rate;
    }

    private Experience OfRate(WearState state, WearModel model, Pairing pairing, double shift)
    {
        var experience = new Experience
        {
            Measured = state.Checks,
            Followed = EdgesByLoad,
            Basis = pairing.Basis,
            OnBasis = state.Checks + EdgesByLoad,
        };
        var rate = Unknowns.Only(Unknown.Rate);
        var doubt =
            model.Life is not null ? model.RateDoubt
            : pairing.Name == "" ? LawDoubt
            : CountDoubt;
        // This is the observation that would have turned that prior into what was known.
        var news = 1 - state.Rate.Variance / (doubt * doubt);
        if (news > LeastNews && state.Rate.Variance > 0)
            experience = experience.With(rate, new(state.Rate.Mean / news + shift, state.Rate.Variance / news));
        return RateByLoad > state.Rate.Mean
            ? experience.With(rate, new(RateByLoad.Value + shift, ByLoadVariance))
            : experience;
    }

    /// <summary>Only measured edges taught a sensitivity, and one of them left little of the prior in it.</summary>
    private static Experience WithRises(Experience experience, WearState state, LawShift shift)
    {
        var signals = state.Channels.GroupBy(
            entry => Unknowns.RiseOf(entry.Key) ?? Unknown.SpindleRise,
            entry => entry.Value.Sensitivity
        );
        foreach (var signal in signals)
        {
            var best = signal.MinBy(sensitivity => sensitivity.Variance);
            var wasLearned = state.Checks > 0 && best is { Mean: > 0, Variance: > 0 and < RiseDoubt * RiseDoubt };
            var added = signal.Key == Unknown.FeedRise ? shift.FeedRise : shift.SpindleRise;
            if (wasLearned)
                experience = experience.With(
                    Unknowns.Only(signal.Key),
                    new(Math.Log(best.Mean) + added, best.Variance)
                );
        }
        return experience;
    }
}
