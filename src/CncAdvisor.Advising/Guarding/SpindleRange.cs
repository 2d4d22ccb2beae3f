using CncAdvisor.Advising.Tools;
using CncAdvisor.Machining.Jobs;

namespace CncAdvisor.Advising.Guarding;

/// <summary>What keeps an override from being a step higher: its name in the advice's binding, if it has one, and in words.</summary>
internal sealed record Hindrance(string? Name, string Words);

/// <summary>The spindle overrides that have a sure effect on an operation.</summary>
/// <param name="BaseRpm">The job's rpm at 100%.</param>
/// <param name="Top">Why the range ends where it does.</param>
internal sealed record SpindleRange(double LowestPct, double HighestPct, double BaseRpm, Hindrance Top)
{
    public static SpindleRange Of(Operation operation, OverrideBand band, CutHabit? habit)
    {
        var job = operation.Job!;
        var calls = habit?.AllCalls.ToList() ?? [];
        var baseRpm = job.Cut.ProgrammedRpm!.Value;

        // Controls differ on whether the override acts before or after the clamp; at 100% they agree.
        if (calls.Exists(call => call.AtClamp) || baseRpm > operation.ClampRpm)
            return new(100, 100, RpmAtClamp(operation, habit), new("clamp", "the spindle runs at its rpm clamp"));
        if (operation.FeedMode != FeedMode.PerMinute && calls.Exists(call => call.MayFeedPerMinute))
            return new(
                100,
                100,
                baseRpm,
                new("feedMode", "the program may feed per minute, which the operation does not declare")
            );

        var topRpm = calls.Select(call => call.TopRpm).Append(job.Cuts is null ? baseRpm : 0).Max();
        var clampPct = calls.Exists(call => call.TouchesClamp)
            ? 100
            : Math.Min(ClampPctOf(job), PctOf(operation.ClampRpm, topRpm));
        clampPct = Math.Min(clampPct, calls.Min(call => call.ClampedFromPct) ?? clampPct);
        (double Pct, Hindrance Why)[] tops =
        [
            (band.SpindlePct[1], new("spindleBand", "that is the top of its band")),
            (Math.Max(100, clampPct), new("clamp", "more would pass the rpm clamp")),
            (Math.Max(100, PctOf(job.Machine.MaxRpm, topRpm)), new("maxRpm", "more would pass the top rpm")),
        ];
        var (highest, why) = tops.MinBy(top => top.Pct);
        return new(band.SpindlePct[0], highest, baseRpm, why);
    }

    private static double PctOf(double? limitRpm, double rpm) => 100 * limitRpm / rpm ?? double.PositiveInfinity;

    /// <summary>The override at which the first of the job's cuts reaches its own clamp.</summary>
    private static double ClampPctOf(Job job) =>
        job.AllCuts.Min(cut =>
            PctOf(cut.ClampRpm, cut.CommandedRpm(Math.Min(cut.DiameterMm, cut.EndDiameterMm ?? cut.DiameterMm)))
        );

    /// <summary>A job of several cuts holds its clamps itself.</summary>
    private static double RpmAtClamp(Operation operation, CutHabit? habit)
    {
        var programmed = operation.Job!.Cut.ProgrammedRpm!.Value;
        var seen = operation.Job.Cuts is null && habit?.Rpm > 0 ? habit.Rpm : programmed;
        return Math.Min(programmed, operation.ClampRpm ?? seen);
    }
}
