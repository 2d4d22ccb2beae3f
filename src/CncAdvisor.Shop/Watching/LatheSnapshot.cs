using CncAdvisor.Advising;
using CncAdvisor.Advising.Guarding;
using CncAdvisor.Links;
using CncAdvisor.Storage.State;

namespace CncAdvisor.Shop.Watching;

public enum Activity
{
    Offline,
    Unavailable,
    Ready,
    Paused,
    Running,
}

/// <summary>
/// One lathe now. Tool, wear and advice are those of the tool in the cut, or of the last one that was. Services send these to
/// each other, so the property names are a format.
/// </summary>
public sealed record LatheSnapshot
{
    public required string Id { get; init; }
    public LinkType Link { get; init; }
    public Activity Status { get; init; }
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
    public LinkCounts Counts { get; init; } = new();
    public IReadOnlyList<ToolSnapshot> Tools { get; init; } = [];
    public IReadOnlyList<OpenAlert> Alerts { get; init; } = [];

    /// <summary>The service that owns the lathe, if it is another one.</summary>
    public PeerService? Owner { get; init; }
}

public sealed record PeerService(string Name, string? Url);

/// <summary>Since the service started. Flooded samples found the lathe's queue full.</summary>
public sealed record LinkCounts(
    long Samples = 0,
    long Late = 0,
    long Malformed = 0,
    long Oversized = 0,
    long Flooded = 0,
    long Reconnects = 0
);
