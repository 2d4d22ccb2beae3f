using CncAdvisor.Advising.Guarding;
using CncAdvisor.Advising.Operations;
using CncAdvisor.Advising.Wear;
using CncAdvisor.Advising.Wear.Lessons;
using CncAdvisor.Machining.Input;
using CncAdvisor.Machining.Jobs;
using CncAdvisor.Machining.Laws;

namespace CncAdvisor.Advising;

public enum FeedMode
{
    PerRev,
    PerMinute,
}

/// <summary>A tool in a program, and the job that describes its cuts.</summary>
public sealed record Operation : IChecked
{
    /// <summary>Left out, it matches any program.</summary>
    public string? Program { get; init; }
    public required string Tool { get; init; }
    public Job? Job { get; init; }

    /// <summary>The program's file, which tells the tool's kind and is held against what the lathe shows.</summary>
    public PartProgram? PartProgram { get; init; }
    public WearModel? WearModel { get; init; }

    /// <summary>The entry of <see cref="WearModel"/>'s materials that this operation cuts.</summary>
    public string? Material { get; init; }

    /// <summary>The tool threads or taps, and never gets overrides.</summary>
    public bool Threading { get; init; }
    public FeedMode FeedMode { get; init; }

    /// <summary>The program's limit on rpm under constant surface speed (G50, G92, LIMS).</summary>
    [Positive]
    public double? ClampRpm { get; init; }

    /// <summary>What the shop says the tool is for, where the job has no laws of its own to say so.</summary>
    internal Duty? Duty { get; init; }

    internal OwnLimits Own { get; init; } = OwnLimits.None;

    /// <summary>A typical edge's life over the job's, which is longer where the job's is a count that nearly all edges reach.</summary>
    internal double TypicalLife { get; init; } = 1;

    /// <summary>Its insert and material, and how unsure its life law is away from the programmed regime.</summary>
    internal Pairing Pairing
    {
        get =>
            field
            ?? (HasOwnLife ? Pairing.Unnamed : Pairing.Unnamed with { Spread = LifeLawSpread.Of(LibraryMaterial) });
        init;
    }

    /// <summary>The group behind those of its laws that are not its own.</summary>
    internal Material LibraryMaterial
    {
        get => field ?? Job!.Model.LibraryMaterial!;
        init;
    }

    /// <summary>Someone has vouched for the law: it is neither the library's nor a material's.</summary>
    internal bool HasOwnLife => Duty is null && (Job!.Model.HasOwnLife || WearModel?.Life is not null);

    internal bool HasOwnForce => Duty is null && Job!.Model.HasOwnForce;

    /// <summary>Under feed per minute, a slower spindle takes a thicker chip.</summary>
    internal double FeedScale(double spindlePct) => FeedMode == FeedMode.PerMinute ? 100 / Math.Max(spindlePct, 1) : 1;

    /// <summary>What the job's laws predict under some overrides.</summary>
    public Outcome RegimeAt(Overrides overrides, double wearMm = 0)
    {
        var spindle = Math.Max(overrides.SpindleOverridePct, 1) / 100;
        var rpm = Math.Min(Job!.Cut.ProgrammedRpm!.Value * spindle, ClampRpm ?? double.MaxValue);
        var feed = Job.Cut.ProgrammedFeedMmRev!.Value * Math.Max(overrides.FeedOverridePct, 1) / 100;
        return Outcome.Of(Job, rpm, feed * FeedScale(overrides.SpindleOverridePct), wearMm);
    }

    public object Check(Problems at)
    {
        var tool = ToolNumbers.Checked(Tool, at);
        at.AddIf(Job is null && !Threading, "job", "is missing; name the job file, or set \"threading\": true.");
        at.AddIf(
            Job is { Cuts: null, Cut: { ProgrammedRpm: null } or { ProgrammedFeedMmRev: null } },
            "job",
            "lacks cut.programmedRpm or cut.programmedFeedMmRev; overrides are percentages of them, so add both."
        );
        at.AddIf(
            PartProgram is not null && Program is null,
            "program",
            "is missing; partProgram is the file of one program, so name it."
        );
        return this with { Tool = tool };
    }
}
