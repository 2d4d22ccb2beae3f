using CncAdvisor.Advising.Motion;
using CncAdvisor.Advising.Tools;

namespace CncAdvisor.Advising.Learning;

/// <summary>Learns where a spindle override has no sure effect: at an rpm clamp, and under a feed per minute.</summary>
internal static class SpindleHabits
{
    // An override that moved by so many points, while the rpm stayed within this share, was not followed.
    private const double LeastOverrideChange = 3;
    private const double SameRpmShare = 0.003;

    // A feed per minute shows once the spindle override is so many points from 100, to within this share.
    private const double LeastTellingOverride = 4;
    private const double SameFeedShare = 0.015;

    public static void Learn(CutHabit habit, PassAnalysis pass, Operation operation)
    {
        var clamp = operation.ClampRpm ?? Spindle.PlateauAfterRamp(pass.Cutting);
        var clampedShare = pass.ShareOfCutting(moment => moment.Rpm >= Spindle.AtClampShare * clamp);
        var isMostlyClamped = clampedShare > 0.5 && pass.Regime.SpindlePct <= 100;
        // The top fiftieth may be overshoot.
        habit.TopRpm = pass
            .Cutting.Select(moment => moment.ProgrammedRpm)
            .OrderDescending()
            .ElementAt(pass.Cutting.Length / 50);
        habit.TouchesClamp |= clampedShare > 0 && operation.ClampRpm is null;
        habit.AtClamp |= isMostlyClamped || IgnoredOverride(habit.LastRegime, pass.Regime);
        habit.MayFeedPerMinute |=
            pass.Open.SawFeedPerMinute || FeedsPerMinute(pass, operation.Job!.Cut.ProgrammedFeedMmRev!.Value);
    }

    private static bool IgnoredOverride(PassRegime before, PassRegime now) =>
        Math.Abs(now.SpindlePct - before.SpindlePct) >= LeastOverrideChange && now.Rpm.IsNear(before.Rpm, SameRpmShare);

    /// <summary>Whether the feed followed the spindle override as only a feed per minute does.</summary>
    private static bool FeedsPerMinute(PassAnalysis pass, double programmedFeed) =>
        pass.Cutting.Count(moment =>
            Math.Abs(moment.SpindlePct - 100) >= LeastTellingOverride
            && (moment.ProgrammedFeed * moment.SpindlePct / 100).IsNear(programmedFeed, SameFeedShare)
        )
        > pass.Cutting.Length / 2;
}
