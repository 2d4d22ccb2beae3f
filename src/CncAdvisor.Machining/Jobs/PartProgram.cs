namespace CncAdvisor.Machining.Jobs;

/// <summary>A part program's file, and what the file does not say of itself. The keys are the options of <c>import</c>.</summary>
public sealed record PartProgram
{
    public required string File { get; init; }

    /// <summary>The diameter and the length, as in "60x120" or "2.5x4in".</summary>
    public required string Stock { get; init; }
    public string? Bore { get; init; }
    public string? Face { get; init; }
    public string? Dialect { get; init; }
    public bool BlockDelete { get; init; }

    /// <summary>By tool: a drill's diameter, or a grooving blade's width.</summary>
    public Dictionary<string, string> Tools { get; init; } = [];

    /// <summary>What was read from the file. It is kept here so that a recording replays without that file.</summary>
    public WrittenOperation[] Operations { get; init; } = [];

    /// <summary>A control may report a tool with its offset, as in 101.</summary>
    public WrittenOperation? OperationOf(string tool) =>
        Array.Find(Operations, operation => operation.Tool.Equals(tool, StringComparison.OrdinalIgnoreCase))
        ?? Array.Find(Operations, operation => tool is [_, _, _, ..] && operation.Tool == tool[..^2]);
}

/// <summary>What a part program's file has one tool do.</summary>
public sealed record WrittenOperation
{
    public required string Tool { get; init; }
    public OperationKind Kind { get; init; }
    public WrittenCut[] Cuts { get; init; } = [];

    /// <summary>All its feeds, those in air too.</summary>
    public double[] FeedsMmRev { get; init; } = [];

    /// <summary>The share of its time at a feed in which it meets no metal.</summary>
    public double? AirShare { get; init; }
}

public sealed record WrittenCut
{
    public required Cut Cut { get; init; }
    public int Line { get; init; }
}
