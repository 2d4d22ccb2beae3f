namespace CncAdvisor.Advising;

public enum EntryKind
{
    EdgeChanged,
    WearMeasured,
    RoughnessMeasured,
    SizeMeasured,
}

public enum EntryStatus
{
    Taken,

    /// <summary>Its reading is unlikely, and teaches nothing until it is confirmed. An edge change itself still counts.</summary>
    Queried,
    Undone,
}

/// <summary>Something that was entered for a tool or inferred of it, and can still be corrected.</summary>
public sealed record EntryView
{
    /// <summary>Counts the tool's entries from 1.</summary>
    public int Id { get; init; }
    public EntryKind Kind { get; init; }
    public DateTimeOffset Entered { get; init; }

    /// <summary>The parts that the tool has cut since the time for which it holds.</summary>
    public int PartsAgo { get; init; }
    public double? MeasuredWearMm { get; init; }
    public double? RaUm { get; init; }
    public double? SizeMm { get; init; }
    public EntryStatus Status { get; init; }

    /// <summary>The advisor has inferred this edge change, and nobody has confirmed it.</summary>
    public bool Inferred { get; init; }

    /// <summary>Why the reading is unlikely.</summary>
    public string? Query { get; init; }

    public string InWords()
    {
        FormattableString words = this switch
        {
            { Kind: EntryKind.RoughnessMeasured } => $"Ra {RaUm:0.###} µm",
            { Kind: EntryKind.SizeMeasured } => $"size {SizeMm:0.000#} mm",
            { Kind: EntryKind.WearMeasured } => $"wear {MeasuredWearMm:0.###} mm",
            { Inferred: true } => $"edge change, inferred",
            { MeasuredWearMm: null } => $"edge changed",
            _ => $"edge changed at {MeasuredWearMm:0.###} mm",
        };
        return FormattableString.Invariant(words);
    }
}
