using CncAdvisor.Advising;
using CncAdvisor.Advising.Guarding;
using CncAdvisor.Advising.Wear;
using CncAdvisor.Links;
using CncAdvisor.Machining.Jobs;
using CncAdvisor.Storage.State;

namespace CncAdvisor.Dashboard;

/// <summary>The lathes as the pages show them: a front for the service, or what a program that hosts the dashboard itself supplies.</summary>
public interface IFloor
{
    /// <summary>What is wrong with the service as a whole, such as a plant file that was not applied.</summary>
    IReadOnlyList<string> Notices { get; }

    /// <summary>This service's lathes, and those of other services on the same broker.</summary>
    IReadOnlyList<LatheView> Lathes();

    /// <summary>Null unless this service owns the lathe.</summary>
    ILathe? Find(string id);
}

public interface ILathe
{
    AdvisorSettings Settings { get; }

    LatheView View();

    /// <summary>The last few minutes of load, oldest first.</summary>
    IReadOnlyList<LoadPoint> RecentLoad();

    /// <summary>Applies an input and notes who gave it. Returns the reason if it was refused.</summary>
    string? Act(AdvisorInput input, string who);

    string? Acknowledge(string alertId, string who);

    /// <summary>What has been entered for a tool and can still be corrected, newest first.</summary>
    EntryView[] Entries(string tool) => [];

    /// <summary>The one measurement that would gain most for an operation; null if none would gain much.</summary>
    MeasurementGain? BestMeasurement(string program, string tool) => null;
}

public enum LatheStatus
{
    Offline,
    Unavailable,
    Ready,
    Paused,
    Running,
}

public readonly record struct LoadPoint(DateTimeOffset Time, float LoadPct, bool Steady);

/// <summary>One lathe now. Tool, wear and advice are those of the tool in the cut, or of the last one that was.</summary>
public sealed record LatheView
{
    public required string Id { get; init; }
    public LinkType Link { get; init; }
    public LatheStatus Status { get; init; }
    public string? Program { get; init; }
    public string? Tool { get; init; }

    /// <summary>The tool that cuts next, once their order has been seen. Only where the operator sets the dials.</summary>
    public string? NextTool { get; init; }
    public double? WearMm { get; init; }
    public Advice? Advice { get; init; }

    /// <summary>The overrides that the machine reports.</summary>
    public Overrides? Effective { get; init; }
    public string? Line { get; init; }
    public AdviceMode Mode { get; init; }
    public bool Held { get; init; }
    public double? SecondsSinceData { get; init; }

    /// <summary>What is wrong with the link or its signals.</summary>
    public IReadOnlyList<string> Problems { get; init; } = [];
    public Counts Counts { get; init; } = new();
    public IReadOnlyList<ToolView> Tools { get; init; } = [];
    public IReadOnlyList<OpenAlert> Alerts { get; init; } = [];

    /// <summary>The service that owns the lathe, if it is another one.</summary>
    public Peer? Owner { get; init; }
}

public sealed record Peer(string Name, string? Url);

/// <summary>Since the service started. Flooded samples found the lathe's queue full.</summary>
public sealed record Counts(
    long Samples = 0,
    long Late = 0,
    long Malformed = 0,
    long Oversized = 0,
    long Flooded = 0,
    long Reconnects = 0
);

/// <summary>One tool in one program.</summary>
public sealed record ToolView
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

    /// <summary>Typed or learned; null in a view from another service.</summary>
    internal Job? Job { get; init; }

    /// <summary>Chooses overrides for that job, in the dials' steps.</summary>
    internal OverridePlanner? Planner { get; init; }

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
    internal Advice? Standing { get; init; }
    public Delivery? Delivery { get; init; }
    public bool Acknowledged { get; init; }

    /// <summary>The overrides that the machine reported when this tool last cut.</summary>
    public Overrides? Effective { get; init; }
}
