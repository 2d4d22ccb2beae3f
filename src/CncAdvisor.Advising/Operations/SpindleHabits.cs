using CncAdvisor.Advising.Motion;
using CncAdvisor.Advising.Passes;
using CncAdvisor.Advising.Tools;

namespace CncAdvisor.Advising.Operations;

/// <summary>Learns where a spindle override has no sure effect: at an rpm clamp, and under a feed per minute. Each finding ends with its cause.</summary>
internal static class SpindleHabits
{
    // An override that moved by so many points, while the rpm stayed within this share, was not followed.
    private const double LeastOverrideChange = 3;
    private const double SameRpmShare = 0.003;

    /// <summary>Fewer readings than this may be the spindle on its way down.</summary>
    private const double LeastHeldUpShare = 0.2;

    /// <summary>A feed per minute shows once the spindle override is so many points from 100.</summary>
    private const double LeastTellingOverride = 4;

    /// <summary>A block may fall between two readings, so what it showed is believed for some passes.</summary>
    private const int BlockPasses = 3;

    /// <summary>Only a change of override shows that one is ignored, so after so many passes it is tried again.</summary>
    private const int IgnoredPasses = 10;

    /// <param name="call">This call of the tool, as it was in the cycle before.</param>
    /// <param name="knownClamp">The clamp that the operation declares.</param>
    public static void Learn(CutHabit call, PassAnalysis pass, LearnedOperation learned, double? knownClamp)
    {
        // The top fiftieth may be overshoot.
        call.TopRpm = pass.Cutting.Quantile(moment => moment.ProgrammedRpm, 0.98);
        LearnClamp(call, pass, learned, knownClamp);
        LearnFeedMode(call, pass, learned);
    }

    /// <summary>A good part of the pass ran faster than its lowered override should have let it.</summary>
    public static bool IsHeldUp(PassAnalysis pass, LearnedOperation learned)
    {
        if (pass.Regime.SpindlePct > 100 - LeastOverrideChange)
            return false;
        var heldUp = pass.AllFeeding.Count(feeding =>
            feeding.IsSettled
            && learned.IndexOf(feeding) is >= 0 and var index
            && learned.Cuts[index].Pattern.IsHeldUp(feeding.Moment)
        );
        return heldUp > LeastHeldUpShare * pass.AllFeeding.Count;
    }

    private static void LearnClamp(CutHabit call, PassAnalysis pass, LearnedOperation learned, double? knownClamp)
    {
        var clamp = knownClamp
            ?? learned.CurrentCuts.Min(cut => cut.Pattern.ClampRpm)
            ?? Spindle.PlateauAfterRamp(pass.Cutting);
        var clampedShare = pass.ShareOfCutting(moment => moment.Rpm >= Spindle.AtClampShare * clamp);
        var isMostlyClamped = clampedShare > 0.5 && pass.Regime.SpindlePct <= 100;
        // A lowered spindle may stay short of the clamp, which is then there all the same.
        var mayStayShort = pass.Regime.SpindlePct < 100 && call.TouchesClamp;
        call.TouchesClamp = knownClamp is null && (clampedShare > 0 || mayStayShort);

        var before = call.LastRegime;
        var rpmStayed = pass.Regime.Rpm.IsNear(before.Rpm, SameRpmShare);
        var wasIgnored = rpmStayed && Math.Abs(pass.Regime.SpindlePct - before.SpindlePct) >= LeastOverrideChange;
        var lowerPct = Math.Min(pass.Regime.SpindlePct, before.SpindlePct);
        // Where only a further rise is ignored, it has met a clamp that the program itself stays under.
        if (wasIgnored && lowerPct > 100 && call.OverrideIgnoredFor == 0)
            call.ClampedFromPct = Math.Round(lowerPct);
        else if (wasIgnored)
            call.OverrideIgnoredFor = IgnoredPasses;
        else
            call.OverrideIgnoredFor = rpmStayed ? Math.Max(0, call.OverrideIgnoredFor - 1) : 0;
        call.HasHiddenClamp |= !rpmStayed && IsHeldUp(pass, learned);
        call.AtClamp = isMostlyClamped || call.OverrideIgnoredFor > 0 || call.HasHiddenClamp;
    }

    private static void LearnFeedMode(CutHabit call, PassAnalysis pass, LearnedOperation learned)
    {
        call.PerMinuteBlockFor = pass.Open.SawFeedPerMinute ? BlockPasses : Math.Max(0, call.PerMinuteBlockFor - 1);
        // Trying again would thicken a chip, so what the motion showed stands until other motion, or an edit, says otherwise.
        if (Math.Abs(pass.Regime.SpindlePct - 100) >= LeastTellingOverride)
            call.FedPerMinute = pass.ShareOfCutting(moment => FeedsPerMinute(moment, learned)) > 0.5;
        else if (learned.WasEdited)
            call.FedPerMinute = false;
        call.MayFeedPerMinute = call.FedPerMinute || call.PerMinuteBlockFor > 0;
    }

    /// <summary>A feed that one cut has a revolution is no sign that another, finer one is fed per minute.</summary>
    private static bool FeedsPerMinute(Moment moment, LearnedOperation learned)
    {
        var isPerMinute = false;
        foreach (var cut in learned.Cuts)
        {
            if (CutPattern.FeedsPerRevolution(moment, cut.Pattern.FeedMmRev))
                return false;
            isPerMinute |= CutPattern.FeedsPerMinute(moment, cut.Pattern.FeedMmRev);
        }
        return isPerMinute;
    }
}
