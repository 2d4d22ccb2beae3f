using CncAdvisor.Advising.Motion;
using CncAdvisor.Machining.Jobs;
using static System.FormattableString;

namespace CncAdvisor.Advising.Learning;

/// <summary>Holds a typed job against the cuts that the lathe shows. Overrides scale the program, so they are only right where the two agree.</summary>
internal sealed class JobCheck(Operation operation, LearnedOperation learned, bool atClamp)
{
    private const double Tolerance = 0.1;

    private readonly Job job = operation.Job!;

    public static bool HasFeed(Cut cut, double feedMmRev) =>
        feedMmRev.IsNear(cut.ProgrammedFeedMmRev!.Value, Tolerance);

    /// <summary>How the program differs from the job, if none of its cuts is the job's.</summary>
    public string? Mismatch()
    {
        var running = learned.Cuts.FindAll(cut => cut.IsRunning);
        if (running.Count == 0 || running.Exists(IsDescribed))
            return null;
        var main = running.MaxBy(cut => cut.Known.InMetal.Seconds)!.Pattern;
        if (job.AllCuts.FirstOrDefault(cut => HasFeed(cut, main)) is not { } alike)
            return Invariant(
                $"the program feeds {main.FeedMmRev:0.###} mm/rev, but the job says {job.Cut.ProgrammedFeedMmRev:0.###}"
            );
        return main.SpeedMMin is { } speed
            ? Invariant($"the program cuts at {speed:0} m/min, but the job says {SpeedOf(alike):0}")
            : Invariant(
                $"the program turns {main.LowRpm:0} rpm, but the job says {alike.CommandedRpm(alike.DiameterMm):0}"
            );
    }

    /// <summary>A cut in metal that the job does not describe, in words, if there is one.</summary>
    public string? Undescribed() =>
        learned.CurrentCuts.FirstOrDefault(cut => cut.Known.InMetal.Mm > 0 && !IsDescribed(cut))?.Pattern is { } pattern
            ? Invariant(
                $"the job does not describe the program's cut at {pattern.FeedMmRev:0.###} mm/rev and {SpeedWords(pattern)}"
            )
            : null;

    private static string SpeedWords(CutPattern pattern) =>
        pattern.SpeedMMin is { } speed ? Invariant($"{speed:0} m/min") : Invariant($"{pattern.LowRpm:0} rpm");

    private static double SpeedOf(Cut cut) => cut.SpeedAt(cut.CommandedRpm(cut.DiameterMm));

    private static bool HasFeed(Cut cut, CutPattern pattern) => HasFeed(cut, pattern.FeedMmRev);

    private bool IsDescribed(LearnedCut seen) =>
        job.AllCuts.Any(cut => HasFeed(cut, seen.Pattern) && HasSpeed(cut, seen));

    private bool HasSpeed(Cut cut, LearnedCut seen)
    {
        if (seen.Pattern.SpeedMMin is { } speed)
            return speed.IsNear(SpeedOf(cut), Tolerance);
        // One diameter under a surface speed looks like one rpm, and a job's one cut may stand for several diameters.
        var hasSurfaceSpeed =
            seen.Known.LeastDiameterMm > 0 && seen.Known.InMetal.SpeedMMin.IsNear(SpeedOf(cut), Tolerance);
        return hasSurfaceSpeed || RpmsOverlap(cut, seen.Pattern);
    }

    private bool RpmsOverlap(Cut cut, CutPattern seen)
    {
        var clamp = Math.Min(
            cut.TopRpm(job.Machine),
            operation.ClampRpm ?? (atClamp ? seen.HighRpm : double.PositiveInfinity)
        );
        var start = Math.Min(cut.CommandedRpm(cut.DiameterMm), clamp);
        var end = Math.Min(cut.CommandedRpm(cut.EndDiameterMm ?? cut.DiameterMm), clamp);
        return seen.LowRpm <= (1 + Tolerance) * Math.Max(start, end)
            && seen.HighRpm >= (1 - Tolerance) * Math.Min(start, end);
    }
}
