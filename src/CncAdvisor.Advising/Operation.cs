using CncAdvisor.Advising.Guarding;
using CncAdvisor.Advising.Wear;
using CncAdvisor.Machining.Input;
using CncAdvisor.Machining.Jobs;
using CncAdvisor.Machining.Laws;

namespace CncAdvisor.Advising;

public enum FeedMode
{
    PerRev,
    PerMinute,
}

/// <summary>A tool in a program, and the job that describes its cut.</summary>
public sealed record Operation : IChecked
{
    /// <summary>Left out, it matches any program.</summary>
    public string? Program { get; init; }
    public required string Tool { get; init; }
    public Job? Job { get; init; }
    public WearModel? WearModel { get; init; }

    /// <summary>The entry of <see cref="WearModel"/>'s materials that this operation cuts.</summary>
    public string? Material { get; init; }

    /// <summary>The tool threads or taps, and never gets overrides.</summary>
    public bool Threading { get; init; }
    public FeedMode FeedMode { get; init; }

    /// <summary>The program's limit on rpm under constant surface speed (G50, G92, LIMS).</summary>
    [Positive]
    public double? ClampRpm { get; init; }

    /// <summary>What the job's laws predict under some overrides.</summary>
    internal Outcome RegimeAt(Overrides overrides, double wearMm = 0)
    {
        var spindle = Math.Max(overrides.SpindleOverridePct, 1) / 100;
        var rpm = Math.Min(Job!.Cut.ProgrammedRpm!.Value * spindle, ClampRpm ?? double.MaxValue);
        var feed = Job.Cut.ProgrammedFeedMmRev!.Value * Math.Max(overrides.FeedOverridePct, 1) / 100;
        return Outcome.Of(Job, rpm, FeedMode == FeedMode.PerMinute ? feed / spindle : feed, wearMm);
    }

    public object Check(Problems at)
    {
        var tool = Sample.ToolName(Tool);
        at.AddIf(
            tool == "",
            "tool",
            $"is \"{Tool}\", which controls report while no tool is in place; give the tool's number or name."
        );
        at.AddIf(Job is null && !Threading, "job", "is missing; name the job file, or set \"threading\": true.");
        at.AddIf(
            Job is not null && (Job.Cut.ProgrammedRpm is null || Job.Cut.ProgrammedFeedMmRev is null),
            "job",
            "lacks cut.programmedRpm or cut.programmedFeedMmRev; overrides are percentages of them, so add both."
        );
        return this with { Tool = tool };
    }
}
