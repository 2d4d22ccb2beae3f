namespace CncAdvisor.Advising.Savings;

/// <summary>What one edge made in one program, from its fitting to its removal. It is the unit of every measured saving.</summary>
public sealed record EdgeRun
{
    public required string Program { get; init; }
    public required string Tool { get; init; }
    public int Edits { get; init; }
    public DateTimeOffset EndedAt { get; init; }
    public RanUnder RanUnder { get; init; }

    /// <summary>A trial chose what it ran under, from its first part to its last.</summary>
    public bool InTrial { get; init; }
    public int Parts { get; init; }

    /// <summary>Of the cycles, from each call of the tool to the next tool's.</summary>
    public double Seconds { get; init; }

    /// <summary>Less than 1 where the edge cut in other programs too.</summary>
    public double EdgeShare { get; init; } = 1;

    /// <summary>The cost that the job's laws say its overrides saved.</summary>
    public double EstimatedSaving { get; init; }

    /// <summary>When its parts were made.</summary>
    public PartsAt[] Made { get; init; } = [];
}

/// <summary>The parts of one quarter of an hour.</summary>
/// <param name="Quarter">Counted from 1970.</param>
public readonly record struct PartsAt(int Quarter, int Parts)
{
    private const long QuarterSeconds = 900;

    public DateTimeOffset Middle => DateTimeOffset.FromUnixTimeSeconds(Quarter * QuarterSeconds + QuarterSeconds / 2);

    public static int QuarterOf(DateTimeOffset time) => (int)(time.ToUnixTimeSeconds() / QuarterSeconds);
}
