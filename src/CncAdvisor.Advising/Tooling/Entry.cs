using System.Text.Json.Serialization;

namespace CncAdvisor.Advising.Tooling;

/// <summary>What was said of a tool, and where it stands among the tool's passes.</summary>
internal sealed class Entry
{
    public int Id { get; init; }
    public required AdvisorInput Input { get; init; }

    /// <summary>How many of the ledger's cuttings came before it.</summary>
    public int Position { get; set; }
    public bool IsConfirmed { get; set; }
    public bool IsUndone { get; set; }

    /// <summary>Why its reading was not believed.</summary>
    public string? Query { get; set; }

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
            Status = Status,
            Query = IsUndone ? null : Query,
        };
}
