using System.Text.Json.Serialization;

namespace CncAdvisor.Advising.Tooling;

/// <summary>What was said or inferred of a station, and where it stands among the station's passes.</summary>
public sealed record Entry(int Id, AdvisorInput Input, int Position)
{
    public bool IsConfirmed { get; init; }
    public bool IsUndone { get; init; }

    /// <summary>Why its reading was not believed.</summary>
    public string? Query { get; init; }

    /// <summary>The advisor wrote it, and nobody has confirmed or dated it.</summary>
    public bool IsInferred { get; init; }

    /// <summary>A request to change the edge stood at its position.</summary>
    public bool WasAsked { get; init; }

    /// <summary>For an inferred change that was undone or dated: the positions at which, by that, none is to be inferred.</summary>
    [JsonInclude]
    internal Positions? Kept { get; init; }

    [JsonIgnore]
    public EntryStatus Status =>
        (IsUndone, Query) switch
        {
            (true, _) => EntryStatus.Undone,
            (_, null) => EntryStatus.Taken,
            _ => EntryStatus.Queried,
        };

    [JsonIgnore]
    public EntryKind Kind =>
        Input switch
        {
            EdgeChanged => EntryKind.EdgeChanged,
            WearMeasured => EntryKind.WearMeasured,
            SizeMeasured => EntryKind.SizeMeasured,
            _ => EntryKind.RoughnessMeasured,
        };

    public EntryView View(int partsAgo) =>
        new()
        {
            Id = Id,
            Kind = Kind,
            Entered = Input.Time,
            PartsAgo = partsAgo,
            MeasuredWearMm = ((ToolInput)Input).WearMm,
            RaUm = (Input as RoughnessMeasured)?.RaUm,
            SizeMm = (Input as SizeMeasured)?.SizeMm,
            Status = Status,
            Inferred = IsInferred,
            Query = IsUndone ? null : Query,
        };
}

/// <summary>From the first to the last, both included.</summary>
internal sealed record Positions(int First, int Last)
{
    public bool Holds(int position) => position >= First && position <= Last;
}
