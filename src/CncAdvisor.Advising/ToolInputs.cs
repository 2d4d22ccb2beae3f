namespace CncAdvisor.Advising;

/// <summary>What a person or a gauge says of one tool. It holds for now, unless it is dated back.</summary>
public abstract record ToolInput(string Tool) : AdvisorInput
{
    /// <summary>The parts that the tool has cut since it happened.</summary>
    public int? PartsAgo { get; init; }

    /// <summary>When it happened, on the lathe's clock.</summary>
    public DateTimeOffset? At { get; init; }

    internal bool IsDated => PartsAgo is not null || At is not null;

    /// <summary>The wear that it reports, if any.</summary>
    internal virtual double? WearMm => null;
}

/// <param name="MeasuredWearMm">The wear of the edge that was taken out.</param>
/// <param name="Confirms">The change is the one that the advisor has inferred or suspects, and holds from then.</param>
public sealed record EdgeChanged(string Tool, double? MeasuredWearMm = null, bool Confirms = false) : ToolInput(Tool)
{
    /// <summary>The edge that was fitted has cut before, as a sister tool's may have.</summary>
    public bool PartUsed { get; init; }

    internal override double? WearMm => MeasuredWearMm;
}

public sealed record WearMeasured(string Tool, double MeasuredWearMm) : ToolInput(Tool)
{
    /// <summary>More than this is a slip of the unit, such as micrometres.</summary>
    public const double MostMm = 3;

    internal override double? WearMm => MeasuredWearMm;
}

/// <summary>The finish that the tool left on the part just made.</summary>
public sealed record RoughnessMeasured(string Tool, double RaUm) : ToolInput(Tool)
{
    // No turned surface lies outside these.
    public const double LeastUm = 0.01;
    public const double MostUm = 50;
}

/// <summary>The diameter that the tool left on the part just made.</summary>
public sealed record SizeMeasured(string Tool, double SizeMm) : ToolInput(Tool);

/// <summary>Corrects an earlier entry. The estimate is then worked out again from before it.</summary>
/// <param name="Entry">Its id. Left out, the tool's newest entry to which this can apply.</param>
public abstract record EntryAmended(string Tool, int? Entry) : ToolInput(Tool);

public sealed record EntryUndone(string Tool, int? Entry = null) : EntryAmended(Tool, Entry);

/// <summary>A queried reading, or an inferred edge change, is right.</summary>
public sealed record EntryConfirmed(string Tool, int? Entry = null) : EntryAmended(Tool, Entry);

/// <summary>The entry holds for another time than it was given.</summary>
public sealed record EntryRedated(string Tool, int? Entry = null) : EntryAmended(Tool, Entry);
