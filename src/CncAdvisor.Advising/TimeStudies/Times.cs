using CncAdvisor.Machining.Jobs;

namespace CncAdvisor.Advising.TimeStudies;

/// <summary>Where one program's time went. A figure of its cycles is null if it has finished none.</summary>
public sealed record ProgramTimes
{
    /// <summary>Null where the files name no lathe.</summary>
    public string? Machine { get; init; }
    public required string Program { get; init; }
    public double RunningHours { get; init; }

    /// <summary>Holds and program stops within its cycles, without nights.</summary>
    public double StoppedHours { get; init; }

    /// <summary>Between its cycles, without nights.</summary>
    public double WaitingHours { get; init; }

    /// <summary>The part of its running with the dials turned down.</summary>
    public double TurnedDownHours { get; init; }
    public int Cycles { get; init; }
    public double? MedianRunningSeconds { get; init; }

    /// <summary>Eight cycles in ten ran for between these two.</summary>
    public double? LowRunningSeconds { get; init; }
    public double? HighRunningSeconds { get; init; }

    /// <summary>From a cycle's end to the same program's next start.</summary>
    public double? MedianWaitSeconds { get; init; }
    public IReadOnlyList<ToolTimes> Tools { get; init; } = [];
}

/// <summary>One tool's seconds in a usual cycle.</summary>
public sealed record ToolTimes
{
    public required string Tool { get; init; }

    /// <summary>Null unless the control showed another program's name while it ran.</summary>
    public string? Subprogram { get; init; }
    public OperationKind Kind { get; init; }
    public double Seconds { get; init; }
    public double FeedingSeconds { get; init; }

    /// <summary>The rest of its time: rapids, indexing, dwells and the spindle's run-up. Null for a tool that was not seen to feed.</summary>
    public double? RapidSeconds { get; init; }

    /// <summary>The part of its feeding that meets no metal; null where neither the load nor the program's file shows it.</summary>
    public double? AirSeconds { get; init; }
}

public enum OpportunityKind
{
    Stops,
    Waiting,
    Dials,
    Air,
    Regime,
}

/// <summary>Hours and money that could be won back over the span. No two opportunities hold the same hour.</summary>
public sealed record Opportunity
{
    public OpportunityKind Kind { get; init; }
    public string? Machine { get; init; }
    public required string Program { get; init; }
    public string? Tool { get; init; }

    /// <summary>The most likely figure within its range.</summary>
    public double Hours { get; init; }
    public double Money { get; init; }

    /// <summary>Only a change of speed and feed has a range. For the other kinds, both ends are the figure itself.</summary>
    public double LowHours { get; init; }
    public double HighHours { get; init; }
    public double LowMoney { get; init; }
    public double HighMoney { get; init; }
    public required string Evidence { get; init; }
    public required string Action { get; init; }
}
