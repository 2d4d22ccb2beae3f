using System.Text.Json.Serialization;
using CncAdvisor.Advising;
using CncAdvisor.Advising.Guarding;
using CncAdvisor.Advising.Wear;
using CncAdvisor.Machining.Jobs;

namespace CncAdvisor.Shop.Watching;

/// <summary>One tool in one program, now. It is replaced whenever anything about its operation has changed.</summary>
public sealed record ToolSnapshot
{
    public required string Program { get; init; }
    public required string Tool { get; init; }
    public int Edge { get; init; }

    /// <summary>Its shape and grade, where the shop has named them.</summary>
    public string? Insert { get; init; }

    /// <summary>What the lathe has shown the tool to do.</summary>
    public OperationKind Kind { get; init; }
    public IReadOnlyList<ProgrammedCut> Cuts { get; init; } = [];

    /// <summary>Why there is no advice, where there is not even a withdrawn one to say so.</summary>
    public string? WhyNoAdvice { get; init; }

    /// <summary>Typed or learned; null in a snapshot from another service.</summary>
    [JsonIgnore]
    public Job? Job { get; init; }

    /// <summary>Chooses overrides for that job, in the dials' steps.</summary>
    [JsonIgnore]
    public OverridePlanner? Planner { get; init; }

    /// <summary>What the wear estimate rests on, a sentence each.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];
    public SignalVerdict Signal { get; init; }
    public double? NetLoadPct { get; init; }
    public Interval? Wear { get; init; }
    public double WearLimitMm { get; init; }
    public Interval? PartsLeft { get; init; }
    public Interval? MinutesLeft { get; init; }

    /// <summary>Minutes on the clock until the change is likely to be asked for, at the lathe's present rhythm.</summary>
    public double? DueInMinutes { get; init; }
    public double? ProgrammedRpm { get; init; }
    public double? ProgrammedFeedMmRev { get; init; }
    public Advice? Advice { get; init; }

    /// <summary>What has gone out, which is not the newest while that awaits approval.</summary>
    [JsonIgnore]
    public Advice? Standing { get; init; }
    public Delivery? Delivery { get; init; }
    public bool Acknowledged { get; init; }

    /// <summary>The overrides that the machine reported when this tool last cut.</summary>
    public Overrides? Effective { get; init; }
}
