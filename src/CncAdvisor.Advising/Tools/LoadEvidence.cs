using CncAdvisor.Advising.Edges;
using CncAdvisor.Advising.Learning;
using CncAdvisor.Advising.Motion;
using CncAdvisor.Advising.Wear;

namespace CncAdvisor.Advising.Tools;

/// <summary>A pass's loads with speed and feed taken out, as the wear filter takes them.</summary>
internal sealed class LoadEvidence(SeenPass pass, CutReading reading)
{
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

    public Cutting AddTo(Cutting cutting)
    {
        var spindle = OfSpindle();
        var feed = OfFeedDrive();
        // A light call of the tool says nothing against what its heavy call has shown.
        if ((spindle ?? feed) is null && pass.Operation.LaterCalls is [_, ..])
            return cutting;
        return cutting with
        {
            Marks = cutting.Marks | CuttingMarks.Comparable,
            SpindleLoad = spindle ?? default,
            FeedLoad = feed ?? default,
            RegimeChange = (float)pass.Analysis.Regime.DistanceFrom(pass.Habit.LastRegime),
        };
    }

    private LoadReading? OfSpindle()
    {
        if (pass.Analysis is not { IsLoaded: true, NetLoad: > 0 and var net })
            return null;
        var loads = Array.ConvertAll(pass.Analysis.Steady, steady => steady.Moment.Load);
        var isClipped = pass.Habit.SpindleCeiling.Clips(loads) || pass.Heaviest is { Fault: MeterFault.Pegged };
        return isClipped ? null : Reading(net, reading.ExpectedPower());
    }

    private LoadReading? OfFeedDrive()
    {
        var loads = Array.ConvertAll(pass.Analysis.Steady, steady => steady.Moment.FeedLoad);
        if (loads.Min() < 0)
            return null;
        var mean = pass.Analysis.Steady.WeightedMean(steady => steady.Moment.FeedLoad, steady => steady.Moment.Travel);
        var net = mean - pass.Habit.FeedLoadInAir;
        if (net < LeastUsefulFeedLoad || pass.Habit.FeedCeiling.Clips(loads))
            return null;
        return Reading(net, reading.ExpectedFeedForce());
    }

    private LoadReading Reading(double net, double expected) =>
        new((float)Math.Log(net / expected), (float)(Step / net));
}
