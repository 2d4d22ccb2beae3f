using CncAdvisor.Advising.Wear;
using CncAdvisor.Machining.Input;
using CncAdvisor.Machining.Jobs;

namespace CncAdvisor.Advising;

public enum AdviceMode
{
    Monitor,
    Approve,
    Suggest,
}

public enum FirstEdge
{
    New,
    Unknown,
}

/// <summary>The part of a lathe's entry in the plant file that its advisor needs.</summary>
public record AdvisorSettings : IChecked
{
    public const double UsualRisk = 0.075;

    public AdviceMode Mode { get; init; }
    public OverrideBand Overrides { get; init; } = new();
    public Operation[] Operations { get; init; } = [];

    /// <summary>The accepted chance that a pass ends with more wear than was planned for.</summary>
    [Between(0.001, 0.5)]
    public double Risk { get; init; } = UsualRisk;

    [Between(0.5, 3600)]
    public double SilenceSeconds { get; init; } = 10;

    [Between(1, 86_400)]
    public double ValidForSeconds { get; init; } = 30;

    /// <summary>What to assume of an edge that is already in the turret when its tool is first seen.</summary>
    public FirstEdge FirstEdge { get; init; }

    /// <summary>An operation that names the program wins over one that does not.</summary>
    public Operation? OperationFor(string program, string tool) =>
        Array.Find(Operations, o =>
            o.Tool == tool && string.Equals(o.Program, program, StringComparison.OrdinalIgnoreCase)
        ) ?? Array.Find(Operations, o => o.Tool == tool && o.Program is null);

    /// <summary>These settings without what a derived record adds, such as passwords.</summary>
    public AdvisorSettings Alone() => new(this);

    public virtual object Check(Problems at)
    {
        foreach (
            var twice in Operations
                .GroupBy(o => (Program: o.Program?.ToUpperInvariant(), o.Tool))
                .Where(group => group.Count() > 1)
        )
            at.At("operations")
                .Add($"list tool {twice.Key.Tool} in program {twice.Key.Program ?? "(any)"} twice; keep one.");
        return this;
    }
}

public sealed record OverrideBand : IChecked
{
    public double[] FeedPct { get; init; } = [50, 150];
    public double[] SpindlePct { get; init; } = [50, 120];

    [Between(0.1, 50)]
    public double StepPct { get; init; } = 1;

    /// <summary>The most that an override rises from one advice to the next. Reductions have no limit.</summary>
    [Between(0.1, 1000)]
    public double MaxRisePct { get; init; } = 10;

    /// <summary>A smaller rise than this is not worth a change.</summary>
    [Between(0, 50)]
    public double HysteresisPct { get; init; } = 2;

    public object Check(Problems at)
    {
        foreach (var (key, band) in new[] { ("feedPct", FeedPct), ("spindlePct", SpindlePct) })
        {
            var remedy = band switch
            {
                not [_, _] => "give two numbers, such as [50, 120]",
                [var low, var high] when low > high => "put the lower bound first",
                [< 1, _] or [_, > 300] => "keep it between 1 and 300",
                [> 100, _] or [_, < 100] => "include 100, the programmed regime that withdrawn advice returns to",
                _ => null,
            };
            at.AddIf(remedy is not null, key, $"is [{string.Join(", ", band)}]; {remedy}.");
        }
        at.AddIf(
            MaxRisePct < StepPct,
            "maxRisePct",
            $"is {MaxRisePct}, less than one step, so no override could ever rise; give at least stepPct."
        );
        return this;
    }
}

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
        return this with { Tool = tool, Program = Program?.Trim() };
    }
}
