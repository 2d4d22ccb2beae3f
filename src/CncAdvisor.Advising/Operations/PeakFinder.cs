using CncAdvisor.Advising.Guarding;
using CncAdvisor.Advising.Motion;
using CncAdvisor.Advising.Passes;
using CncAdvisor.Advising.Tools;

namespace CncAdvisor.Advising.Operations;

/// <summary>Finds the highest load that a pass held in metal, and whether the meter can be believed there.</summary>
internal sealed class PeakFinder(PassAnalysis pass, LoadMeter meter)
{
    // A load is held if it is the median of so many readings in a row, over this time. Less is a knock.
    private const int HeldReadings = 3;
    private const double HeldSeconds = 1;

    /// <summary>On a face the rpm never settles, but while it climbs by less than this share a second, inertia adds little.</summary>
    private const double SlowRampShare = 0.06;

    private const double StillShare = 0.004;

    /// <summary>Some meters are scaled to end low, but none below half.</summary>
    private const double LeastEnd = 50;

    /// <summary>The share of a cut's readings that lie at the very top when the meter is pegged.</summary>
    private const double PeggedShare = 0.4;

    private const double SpinUpFactor = 1.2;

    private const int FewestToTellDead = 10;

    /// <param name="before">The same call's heaviest cut in the cycle before.</param>
    public HeaviestCut? Find(HeaviestCut? before)
    {
        (List<Feeding> Cut, Moment Peak)? heaviest = null;
        var first = 0;
        foreach (var stroke in pass.Strokes)
        {
            var inMetal = pass.AllFeeding.GetRange(first, stroke.Moments.Count);
            inMetal.RemoveAll(feeding => !feeding.IsInMetal || feeding.Moment.Load < 0);
            first += stroke.Moments.Count;
            if (HeldIn(inMetal) is { } held && !(held.Load <= heaviest?.Peak.Load))
                heaviest = (inMetal, held);
        }
        if (heaviest is not var (cut, peak))
            return null;
        var found = new HeaviestCut(
            peak.Load,
            Math.Min(peak.Load, meter.IdleAt(peak.Rpm) ?? 0),
            new Overrides(peak.SpindlePct, peak.FeedPct),
            IsDead(peak) ? MeterFault.Dead : MeterFault.None
        );
        if (!IsFlatAtHighest(found, cut))
            return found;

        var hasNotMoved = before?.LoadPct == found.LoadPct;
        var wasPegged = hasNotMoved && before!.Fault == MeterFault.Pegged;
        if (wasPegged || IsMetersEnd(found.LoadPct))
            return found with { Fault = MeterFault.Pegged };

        // It may be an end that has not shown itself, so higher overrides are not credited with the same load.
        return hasNotMoved ? found with { Overrides = found.Overrides.AtMost(before!.Overrides) } : found;
    }

    private static Moment? HeldIn(List<Feeding> cut)
    {
        var settled = cut.Where(feeding => feeding.IsSettled).Select(feeding => feeding.Moment).ToList();
        if (settled.Count >= HeldReadings)
            return HighestMedian(settled);
        // Inertia only ever adds, so of a few readings the lowest is the cut's.
        var still = Following(cut, StillShare);
        var calm = still is [] ? Following(cut, SlowRampShare) : still;
        return calm.Count >= (still is [] ? HeldReadings : 1) ? calm.MinBy(moment => moment.Load) : null;
    }

    /// <summary>The readings whose rpm is within so much a second of the one before.</summary>
    private static List<Moment> Following(List<Feeding> cut, double share) =>
        [
            .. cut.Zip(cut.Skip(1), (earlier, later) => (Earlier: earlier.Moment, Later: later.Moment))
                .Where(pair => ((double)pair.Later.Rpm).IsNear(pair.Earlier.Rpm, share * pair.Earlier.Seconds))
                .Select(pair => pair.Later),
        ];

    private static Moment HighestMedian(List<Moment> moments)
    {
        var width = Math.Clamp((int)(HeldSeconds / moments[0].Seconds), HeldReadings, moments.Count);
        var loads = new float[width];
        var highest = float.NegativeInfinity;
        var from = 0;
        for (var start = 0; start + width <= moments.Count; start += Math.Max(1, width / 2))
        {
            for (var i = 0; i < width; i++)
                loads[i] = moments[start + i].Load;
            Array.Sort(loads);
            if (loads[(width - 1) / 2] <= highest)
                continue;
            highest = loads[(width - 1) / 2];
            from = start;
        }
        return moments[moments.FindIndex(from, moment => moment.Load == highest)];
    }

    private bool IsDead(Moment peak)
    {
        var all = pass.Open.Moments;
        var showsASpeedChange = all.Count >= FewestToTellDead && all.Exists(moment => moment.Rpm < peak.Rpm / 2);
        var isFrozen = showsASpeedChange && all.TrueForAll(moment => moment.Load == peak.Load);
        return peak.Load == 0 || isFrozen;
    }

    private bool IsFlatAtHighest(HeaviestCut found, List<Feeding> cut)
    {
        var atTop = cut.Count(feeding => feeding.Moment.Load == found.LoadPct);
        var isFlat = atTop >= Math.Min(HeldReadings, cut.Count) && atTop >= PeggedShare * cut.Count;
        return isFlat && found.LoadPct >= Math.Max(LeastEnd, meter.HighestLoad);
    }

    /// <summary>A steady cut is flat too. Only a value at which meters end, or one at which spinning up stops as well, is an end.</summary>
    private bool IsMetersEnd(double top)
    {
        var moments = pass.Open.Moments;
        bool SpinsUpAtTop(Moment earlier, Moment later) =>
            later.Feed == 0 && later.Rpm > SpinUpFactor * earlier.Rpm && later.Load == top;
        return Ceiling.IsUsualEnd(top) || moments.Zip(moments.Skip(1), SpinsUpAtTop).Contains(true);
    }
}
