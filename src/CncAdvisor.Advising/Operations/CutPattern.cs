using CncAdvisor.Advising.Motion;
using CncAdvisor.Advising.Passes;

namespace CncAdvisor.Advising.Operations;

/// <summary>What a program commands for one cut: a feed, and an rpm, a surface speed under a clamp, or a range of rpm.</summary>
/// <param name="SpeedMMin">Known where the rpm was seen to follow the diameter.</param>
internal sealed record CutPattern(
    double FeedMmRev,
    double LowRpm,
    double HighRpm,
    double? SpeedMMin = null,
    double? ClampRpm = null
)
{
    /// <summary>A real control's feed strays by this share and rounds by this much. A smaller edit goes unnoticed.</summary>
    private const double SameFeedShare = 0.06;
    private const double FeedRoundingMm = 0.001;

    /// <summary>A feed that answers to the overrides in some other way must match closely, or it could hide an edit.</summary>
    private const double ExactShare = 0.015;

    // A spindle lags behind a surface speed while it ramps.
    private const double SettledRpmShare = 0.04;
    private const double RampingRpmShare = 0.15;

    private const double AtClampShare = 0.01;

    public static bool IsSameFeed(double seen, double known) =>
        Math.Abs(seen - known) <= SameFeedShare * known + FeedRoundingMm;

    public static bool FeedsPerRevolution(Moment moment, double programmedFeed) =>
        moment.ProgrammedFeed.IsNear(programmedFeed, ExactShare);

    /// <summary>Whether a moment's feed followed the spindle override as only a feed per minute does.</summary>
    public static bool FeedsPerMinute(Moment moment, double programmedFeed) =>
        (moment.ProgrammedFeed * moment.SpindlePct / 100).IsNear(programmedFeed, ExactShare);

    public bool Explains(in Feeding feeding)
    {
        if (!HasFeedOf(feeding.Moment))
            return false;
        var share = feeding.IsSettled ? SettledRpmShare : RampingRpmShare;
        return HasSpeedOf(feeding.Moment, share) || IsHeldUp(feeding.Moment);
    }

    /// <summary>Controls ignore the feed override in a thread, and some report the feed before it.</summary>
    public bool HasFeedOf(Moment moment)
    {
        if (IsSameFeed(moment.ProgrammedFeed, FeedMmRev))
            return true;
        return ((double)moment.Feed).IsNear(FeedMmRev, ExactShare) || FeedsPerMinute(moment, FeedMmRev);
    }

    /// <summary>Controls differ on whether the override acts before or after the clamp.</summary>
    public bool IsClamped(Moment moment) => IsAtClamp(moment.Rpm) || IsAtClamp(moment.ProgrammedRpm);

    /// <summary>
    /// A lowered override has slowed the spindle by less than it should. What passed for this cut's rpm is then a clamp, and
    /// the program commands more.
    /// </summary>
    public bool IsHeldUp(Moment moment)
    {
        var passesForAnRpm = SpeedMMin is null && ClampRpm is null;
        var most = (1 + SettledRpmShare) * HighRpm;
        return passesForAnRpm && moment.Rpm <= most && moment.ProgrammedRpm > most;
    }

    /// <summary>The rpm at which a moment of this cut would run without an override, short of a known clamp.</summary>
    public double ProgrammedRpmOf(Moment moment) => IsHeldUp(moment) ? HighRpm : moment.ProgrammedRpm;

    /// <summary>The share by which a moment's programmed feed or speed is off this cut's, whichever is more.</summary>
    /// <param name="isSettled">A spindle that ramps lags behind, so then only the feed counts.</param>
    public double Misfit(Moment moment, bool isSettled)
    {
        var perMinuteFeed = moment.ProgrammedFeed * moment.SpindlePct / 100;
        var ofFeed = Math.Min(Off(moment.ProgrammedFeed, FeedMmRev), Off(perMinuteFeed, FeedMmRev));
        var ofSpeed = SpeedMMin is { } speed
            ? Off(moment.ProgrammedSpeed, speed)
            : Off(moment.ProgrammedRpm, Math.Min(Math.Max(moment.ProgrammedRpm, LowRpm), HighRpm));
        return Math.Max(ofFeed, isSettled && !IsClamped(moment) ? ofSpeed : 0);

        static double Off(double seen, double known) => Math.Abs(seen / known - 1);
    }

    private bool IsAtClamp(double rpm) => ClampRpm is { } clamp && rpm.IsNear(clamp, AtClampShare);

    private bool HasSpeedOf(Moment moment, double share)
    {
        if (SpeedMMin is not { } speed)
            return IsWithin(moment, LowRpm, HighRpm, share);
        var commanded = 1000 * speed / (Math.PI * moment.Diameter);
        return IsClamped(moment)
            ? commanded >= (1 - share) * Math.Min(moment.Rpm, moment.ProgrammedRpm)
            : IsWithin(moment, commanded, commanded, share);
    }

    private static bool IsWithin(Moment moment, double low, double high, double share)
    {
        var least = (1 - share) * low;
        var most = (1 + share) * high;
        // An override may be ignored, and a rise may be cut short by a clamp that has not been met before.
        var followed = moment.ProgrammedRpm >= least && moment.ProgrammedRpm <= most;
        var fellShort = moment.Rpm >= least && Math.Min(moment.Rpm, moment.ProgrammedRpm) <= most;
        return followed || fellShort;
    }
}
