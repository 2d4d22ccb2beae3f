using CncAdvisor.Machining.Jobs;
using static System.FormattableString;

namespace CncAdvisor.Advising.Operations;

/// <summary>Holds a typed job against the cuts that the lathe shows. Overrides scale the program, so they are only right where the two agree.</summary>
internal sealed class JobCheck(Operation operation, LearnedOperation learned, bool atClamp)
{
    private readonly Job job = operation.Job!;
    private readonly CutMatch match = new(
        cut => Math.Min(cut.TopRpm(operation.Job!.Machine), operation.ClampRpm ?? double.PositiveInfinity),
        mayBeClamped: atClamp && operation.ClampRpm is null
    );

    /// <summary>How the program differs from the job, if none of its cuts is the job's.</summary>
    public string? Mismatch()
    {
        var running = learned.Cuts.FindAll(cut => cut.IsRunning);
        if (running.Count == 0 || running.Exists(IsDescribed))
            return null;
        var main = running.MaxBy(cut => cut.Known.InMetal.Seconds)!.Pattern;
        if (job.AllCuts.FirstOrDefault(cut => CutMatch.HasFeed(cut, main.FeedMmRev)) is not { } alike)
            return Invariant(
                $"the program feeds {main.FeedMmRev:0.###} mm/rev, but the job says {job.Cut.ProgrammedFeedMmRev:0.###}"
            );
        return main.SpeedMMin is { } speed
            ? Invariant($"the program cuts at {speed:0} m/min, but the job says {CutMatch.SpeedOf(alike):0}")
            : Invariant(
                $"the program turns {main.LowRpm:0} rpm, but the job says {alike.CommandedRpm(alike.DiameterMm):0}"
            );
    }

    /// <summary>A cut in metal that the job does not describe, in words, if there is one.</summary>
    public string? Undescribed() =>
        learned.CurrentCuts.FirstOrDefault(cut => cut.Known.InMetal.Mm > 0 && !IsDescribed(cut))?.Pattern is { } pattern
            ? Invariant(
                $"the job does not describe the program's cut at {pattern.FeedMmRev:0.###} mm/rev and {CutMatch.SpeedWords(pattern)}"
            )
            : null;

    private bool IsDescribed(LearnedCut seen) => job.AllCuts.Any(cut => match.Describes(cut, seen));
}
