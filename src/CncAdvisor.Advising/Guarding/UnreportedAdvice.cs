using CncAdvisor.Advising.Motion;
using CncAdvisor.Advising.Operations;
using CncAdvisor.Advising.Passes;
using CncAdvisor.Advising.Tooling;

namespace CncAdvisor.Advising.Guarding;

/// <summary>The advice that a control is taken to apply, in one call of a tool, beyond what it reports.</summary>
/// <param name="Votes">The readings in a row that have spoken for other advice.</param>
public sealed record Unreported(string Program, string Tool, Overrides Overrides, int Votes = 0);

/// <summary>
/// Many controls report the operator's dial alone. The advice that they apply on top of it then looks like an edit of the
/// program. But the known cuts are known at 100%, so speed and feed show which advice is at work, and it is counted in.
/// </summary>
internal sealed class UnreportedAdvice(GuardState guard, Turret turret)
{
    // Advice explains a reading that is within this share of a known cut, and nearer by so much than what was assumed.
    private const double FitShare = 0.015;
    private const double BetterByShare = 0.012;

    /// <summary>So many readings in a row show for the first time that a lathe is of this kind.</summary>
    private const int FirstVotes = 3;

    /// <summary>Strokes whose rpm differ by less are learned as one cut, so such a reading cannot be the first to show it.</summary>
    private const double OwnSpreadShare = 0.04;
    private const double SettledRpmShare = 0.005;
    private const double SameOverridePct = 0.5;

    /// <summary>Not for ever, since an operator may have copied advice to the dials before the control applied it.</summary>
    private const double TotalBelievedSeconds = 3600;
    private const double LongestStepSeconds = 5;

    /// <summary>The sample with the overrides that are really in effect.</summary>
    /// <param name="last">The sample before it.</param>
    public Sample CountIn(Sample sample, Sample? last)
    {
        var slot = sample is { Program: { } program, Tool: { } tool, State: not RunState.Ready }
            ? guard.Find(program, tool)
            : null;
        if (slot is null || !MayHideAdvice(sample, last, slot))
        {
            guard.Unreported = null;
            return sample;
        }
        if (guard.Unreported?.Tool != slot.Tool || !slot.IsIn(guard.Unreported.Program))
            guard.Unreported = new(
                slot.Program,
                slot.Tool,
                (guard.ReportsDialAlone ? slot.Sent?.Overrides : null) ?? Overrides.None
            );
        if (sample.IsFeeding && turret.HabitOf(slot.Program, slot.Tool)?.Learned is { Cuts.Count: > 0 } learned)
            guard.Unreported = Weigh(guard.Unreported, sample, last, slot, learned);
        return Times(sample, guard.Unreported.Overrides);
    }

    /// <summary>
    /// The lathe has just been found to be of this kind. A control takes advice as it calls the tool, so that has held for the
    /// whole pass. Returns the last sample with the advice counted in.
    /// </summary>
    public static Sample CountInSoFar(Overrides advice, Sample last, OpenPass? pass)
    {
        var moments = pass?.Moments ?? [];
        for (var i = 0; i < moments.Count; i++)
            moments[i] = Times(moments[i], advice);
        return Times(last, advice);
    }

    private static Sample Times(Sample sample, Overrides advice) =>
        advice == Overrides.None
            ? sample
            : sample with
            {
                SpindleOverridePct = sample.SpindleOverridePct * advice.SpindleOverridePct / 100,
                FeedOverridePct = sample.FeedOverridePct * advice.FeedOverridePct / 100,
            };

    private static Moment Times(Moment moment, Overrides advice) =>
        moment with
        {
            SpindlePct = (float)(moment.SpindlePct * advice.SpindleOverridePct / 100),
            FeedPct = (float)(moment.FeedPct * advice.FeedOverridePct / 100),
        };

    /// <summary>The newest first. A control may take one override and leave the other.</summary>
    private static IEnumerable<Overrides> Candidates(Slot slot)
    {
        var sent = Enumerable.Reverse(slot.Recent).ToList();
        return sent.Append(Overrides.None)
            .Concat(sent.Select(advice => advice with { SpindleOverridePct = 100 }))
            .Concat(sent.Select(advice => advice with { FeedOverridePct = 100 }));
    }

    private static double Misfit(Moment moment, bool isSettled, LearnedOperation learned)
    {
        var least = double.PositiveInfinity;
        foreach (var cut in learned.Cuts)
            least = Math.Min(least, cut.Pattern.Misfit(moment, isSettled));
        return least;
    }

    private static bool HasBeenAdvised(Slot slot) => slot.Recent.Exists(sent => sent != Overrides.None);

    private static bool Shows(Overrides reported, Slot slot)
    {
        if (reported.IsNear(Overrides.None, SameOverridePct))
            return false;
        foreach (var sent in slot.Recent)
        {
            if (sent.IsNear(reported, SameOverridePct))
                return true;
        }
        return false;
    }

    /// <summary>
    /// A lathe that shows our advice among its overrides reports the total. There, a cut that looks like hidden advice is
    /// an edit of the program, and must be learned as one.
    /// </summary>
    private bool MayHideAdvice(Sample sample, Sample? last, Slot slot)
    {
        if (sample is not { SpindleOverridePct: { } spindle, FeedOverridePct: { } feed } || !HasBeenAdvised(slot))
            return false;
        if (guard.ReportsDialAlone)
            return true;
        if (Shows(new(spindle, feed), slot))
            guard.TotalBelievedSeconds = TotalBelievedSeconds;
        else if (sample.IsFeeding)
            guard.TotalBelievedSeconds = Math.Max(0, guard.TotalBelievedSeconds - SecondsBetween(last, sample));
        return guard.TotalBelievedSeconds == 0;
    }

    private static double SecondsBetween(Sample? last, Sample sample) =>
        Math.Clamp((sample.Time - last?.Time)?.TotalSeconds ?? 0, 0, LongestStepSeconds);

    private Unreported Weigh(Unreported assumed, Sample sample, Sample? last, Slot slot, LearnedOperation learned)
    {
        var reported = Moment.Of(sample, 0, 0, seen: true);
        var isSettled = sample.SpindleRpm!.Value.IsNear(last?.SpindleRpm ?? 0, SettledRpmShare);
        double MisfitUnder(Overrides advice) => Misfit(Times(reported, advice), isSettled, learned);

        var misfit = MisfitUnder(assumed.Overrides);
        var best = misfit > BetterByShare ? Candidates(slot).MinBy(MisfitUnder) : assumed.Overrides;
        var isCutsOwnSpread = !guard.ReportsDialAlone && misfit <= OwnSpreadShare;
        if (isCutsOwnSpread || MisfitUnder(best) > Math.Min(FitShare, misfit - BetterByShare))
            return assumed.Votes == 0 ? assumed : assumed with { Votes = 0 };
        if (!guard.ReportsDialAlone)
        {
            if (assumed.Votes + 1 < FirstVotes)
                return assumed with { Votes = assumed.Votes + 1 };
            guard.ReportsDialAlone = true;
        }
        return assumed with { Overrides = best, Votes = 0 };
    }
}
