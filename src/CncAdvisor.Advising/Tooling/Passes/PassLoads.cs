using CncAdvisor.Advising.Motion;
using CncAdvisor.Advising.Operations;
using CncAdvisor.Advising.Wear;

namespace CncAdvisor.Advising.Tooling;

/// <summary>A pass's loads as the wear filter takes them: with speed and feed taken out, and each cut held against its own baseline.</summary>
internal sealed class PassLoads(SeenPass pass, CutReading reading)
{
    /// <summary>In a pass that is loaded, a cut counts from this share of the least useful load.</summary>
    private const double LightestCutShare = 0.5;

    private readonly List<(CutPattern Cut, List<SteadyMoment> Steady)> cuts = SteadyByCut(pass);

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

    private static List<(CutPattern, List<SteadyMoment>)> SteadyByCut(SeenPass pass)
    {
        var known = pass.Learned.Cuts;
        var cuts = known.ConvertAll(cut =>
            (cut.Pattern, Steady: new List<SteadyMoment>(pass.Analysis.Steady.Length / known.Count))
        );
        foreach (var feeding in pass.Analysis.AllFeeding)
        {
            if (feeding.SteadyLoad is { } net && pass.Learned.IndexOf(feeding) is >= 0 and var index)
                cuts[index].Steady.Add(new(feeding.Moment, net));
        }
        return cuts.FindAll(cut => cut.Steady.Count > 0);
    }

    private LoadReading? OfSpindle()
    {
        if (!pass.Analysis.IsLoaded)
            return null;
        var loads = Array.ConvertAll(pass.Analysis.Steady, steady => steady.Moment.Load);
        var isClipped = pass.Habit.SpindleCeiling.Clips(loads) || pass.Heaviest is { Fault: MeterFault.Pegged };
        var top = isClipped ? loads.Max() : float.PositiveInfinity;
        return Reading(
            cuts.FindAll(cut => cut.Steady.TrueForAll(steady => steady.Moment.Load < top)),
            steady => steady.NetLoad,
            reading.ExpectedPower,
            LightestCutShare * pass.Meter.LeastUsefulLoad,
            pass.Habit.SpindleBaselines
        );
    }

    private LoadReading? OfFeedDrive()
    {
        var loads = Array.ConvertAll(pass.Analysis.Steady, steady => steady.Moment.FeedLoad);
        if (loads.Min() < 0)
            return null;
        var top = pass.Habit.FeedCeiling.Clips(loads) ? loads.Max() : float.PositiveInfinity;
        return Reading(
            cuts.FindAll(cut => cut.Steady.TrueForAll(steady => steady.Moment.FeedLoad < top)),
            steady => steady.Moment.FeedLoad - pass.Habit.FeedLoadInAir,
            reading.ExpectedFeedForce,
            LeastUsefulFeedLoad,
            pass.Habit.FeedBaselines
        );
    }

    private LoadReading? Reading(
        List<(CutPattern Cut, List<SteadyMoment> Steady)> unclipped,
        Func<SteadyMoment, double> net,
        Func<List<SteadyMoment>, double> expected,
        double leastPct,
        List<CutBaseline> baselines
    )
    {
        var levels = new List<CutLevel>();
        foreach (var (cut, steady) in unclipped)
        {
            var netPct = steady.WeightedMean(net, each => each.Moment.Travel);
            if (netPct >= leastPct)
                levels.Add(new(cut, Math.Log(netPct / expected(steady)), netPct, steady.Count));
        }
        if (CutBaselines.LevelOf(levels, baselines) is not { } level)
            return null;
        return new((float)level, (float)(Step / levels.WeightedMean(cut => cut.NetPct, cut => cut.Weight)));
    }
}
