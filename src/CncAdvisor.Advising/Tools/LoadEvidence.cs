using CncAdvisor.Advising.Motion;
using CncAdvisor.Advising.Wear;

namespace CncAdvisor.Advising.Tools;

/// <summary>A pass's loads with speed and feed taken out, as the wear filter takes them.</summary>
internal sealed class LoadEvidence(SeenPass pass, CutReading reading, WearModel model)
{
    /// <summary>The feed force follows its law less well than the spindle's power does.</summary>
    private const double FeedRegimeDoubt = 2;

    private readonly double regimeChange = pass.Analysis.Regime.DistanceFrom(pass.Habit.LastRegime);

    /// <summary>The points of load that the meter's steps leave unsure.</summary>
    private double Step => pass.Meter.IsDeadbanded() ? 3 : 0.3;

    /// <summary>Until the drive's load in air has been seen, a small load may be nothing but that.</summary>
    private double LeastUsefulFeedLoad =>
        (pass.Meter.IsDeadbanded(), pass.Habit.FeedLoadInAir) switch
        {
            (true, _) => 25,
            (_, 0) => 15,
            _ => 3,
        };

    /// <summary>The spindle's first, if it says anything.</summary>
    public Evidence[] All() => [.. new[] { OfSpindle(), OfFeedDrive() }.OfType<Evidence>()];

    private Evidence? OfSpindle()
    {
        if (model.SpindleLoad is not { } channel || pass.Analysis is not { IsLoaded: true, NetLoad: > 0 and var net })
            return null;
        if (pass.Habit.SpindleCeiling.Clips(Array.ConvertAll(pass.Analysis.Steady, steady => steady.Moment.Load)))
            return null;
        return new(
            pass.Channels.Spindle,
            channel with
            {
                Level = null,
            },
            Math.Log(net / reading.ExpectedPower()),
            regimeChange,
            Step / net
        );
    }

    private Evidence? OfFeedDrive()
    {
        var loads = Array.ConvertAll(pass.Analysis.Steady, steady => steady.Moment.FeedLoad);
        if (model.FeedLoad is not { } channel || loads.Min() < 0)
            return null;
        var mean = pass.Analysis.Steady.WeightedMean(steady => steady.Moment.FeedLoad, steady => steady.Moment.Travel);
        var net = mean - pass.Habit.FeedLoadInAir;
        if (net < LeastUsefulFeedLoad || pass.Habit.FeedCeiling.Clips(loads))
            return null;
        return new(
            pass.Channels.Feed,
            channel with
            {
                Level = null,
            },
            Math.Log(net / reading.ExpectedFeedForce()),
            FeedRegimeDoubt * regimeChange,
            Step / net
        );
    }
}
