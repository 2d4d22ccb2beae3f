using static System.FormattableString;

namespace CncAdvisor.Advising.Tooling;

/// <summary>Takes what is entered for one tool: refuses it, or writes it into the ledger at its place.</summary>
internal sealed class EntryHandler(LedgerWriter writer, List<AdvisorEvent> events)
{
    /// <summary>A late report is of a change that is suspected with this chance, unless its edge has since made this share of a count.</summary>
    private const double SuspectedChance = 0.5;
    private const double MostCountsLate = 0.4;

    /// <summary>No edge cuts on at this many times its wear limit.</summary>
    private const double MostWearLimits = 4;

    /// <summary>For a tool that has no limit.</summary>
    private const double UsualWearLimitMm = 0.4;

    /// <summary>A size in micrometres is still taken, so that it can be queried.</summary>
    private const double MostSizeReading = 1e7;

    private string Tool => writer.Terms.Tool;
    private Station Station => writer.Station;
    private Ledger Ledger => Station.Ledger;

    /// <summary>There is a part to which a reading of roughness can belong.</summary>
    private bool HasFinishedAPart =>
        Station.Now.LastPart is { } part && writer.Terms.OperationIn(part.Program) is not null;

    private double MostWearMm =>
        Math.Min(
            WearMeasured.MostMm,
            MostWearLimits * (writer.Terms.MainLaw(Station.Now.Insert.Name)?.Model.WearLimitMm ?? UsualWearLimitMm)
        );

    /// <summary>False if nothing was changed.</summary>
    public bool Take(ToolInput input)
    {
        if (input is not EntryAmended)
            writer.MakeRoomForAnEntry();
        var refusal = FaultOfDate(input) ?? (input is EntryAmended amended ? Amend(amended) : Add(input));
        if (refusal is not null)
            events.Add(new Refusal(refusal));
        return refusal is null;
    }

    private string? FaultOfDate(ToolInput input) =>
        input switch
        {
            { PartsAgo: not null, At: not null } => "Give partsAgo or at, not both.",
            { PartsAgo: < 0 } => "partsAgo counts the parts cut since, so it is 0 or more.",
            EntryRedated { IsDated: false } => "Give partsAgo or at, to say when it was.",
            _ when Ledger.PositionOf(input) is null =>
                $"The passes of tool {Tool} are kept for only {Ledger.PartsSince(Ledger.First)} parts back. Measure its edge instead.",
            _ => null,
        };

    private string? Add(ToolInput input)
    {
        if (input is EdgeChanged change && FaultOfReading(change) is { } fault)
        {
            // The edge was changed, whatever was made of its measurement.
            events.Add(new Refusal($"The edge change is noted, but not its measurement. {fault}"));
            input = change with { MeasuredWearMm = null };
        }
        if (FaultOfReading(input) is { } refusal)
            return refusal;
        var position = LateChange(input) ?? Ledger.PositionOf(input) ?? Ledger.End;
        var entry = writer.Add(new Entry(Id: 0, input, position) { WasAsked = WasAskedAt(position) });
        events.Add(new Entered(Tool, Ledger.View(entry)));
        return null;
    }

    private string? FaultOfReading(ToolInput input)
    {
        if (input.WearMm is { } mm && !(mm >= 0 && mm <= MostWearMm))
            return Invariant(
                $"{mm} mm cannot be the flank wear of tool {Tool}; give millimetres, from 0 to {MostWearMm:0.##}."
            );
        return input switch
        {
            RoughnessMeasured { RaUm: not (>= RoughnessMeasured.LeastUm and <= RoughnessMeasured.MostUm) } => Invariant(
                $"Give Ra in micrometres, from {RoughnessMeasured.LeastUm} to {RoughnessMeasured.MostUm}."
            ),
            SizeMeasured gauge when !(Math.Abs(gauge.SizeMm) is > 0 and <= MostSizeReading) =>
                "Give the whole diameter in millimetres, such as 39.991.",
            SizeMeasured when Station.Now.Insert.LastPlace is null =>
                $"Tool {Tool} has not been seen to make a part; gauge the next one.",
            SizeMeasured when writer.Terms.SizeAt(PlaceBefore(input)) is null =>
                $"Tool {Tool} has no size in {PlaceBefore(input)?.Program}; give its nominal size and its limits on the set-up page, or in the plant file.",
            RoughnessMeasured when !HasFinishedAPart =>
                $"Tool {Tool} has not been seen to finish a part for which it is listed or has a job; measure the next one.",
            _ => null,
        };
    }

    /// <summary>Where the tool made the part that a reading is of.</summary>
    private Place? PlaceBefore(ToolInput input) =>
        Ledger.PositionOf(input) is { } position && position > Ledger.First
            ? Ledger.At(position - 1).Place
            : Station.Now.Insert.LastPlace;

    /// <summary>Where a change has just been inferred, suspected or shown by the counter, an undated report is the late word of that one.</summary>
    private int? LateChange(ToolInput input)
    {
        if (input is not EdgeChanged { IsDated: false, PartUsed: false } change)
            return null;

        var (edge, possible) = (Station.Edge, Station.Now.Insert.Possibilities);
        var suspected =
            possible.Likeliest is { IsUsed: false } other && possible.ChanceOf(other.Odds) > SuspectedChance
                ? other
                : null;
        if (suspected is null && edge.FittedBy is not (Witness.Counter or Witness.Inference or Witness.Guess))
            return null;

        var position = suspected?.Position ?? edge.Position;
        var isRecent =
            Ledger.End - position <= Edge.MostPassesLate && (suspected?.Counts ?? edge.Used.Counts) <= MostCountsLate;
        var isThatOne = change.Confirms || (isRecent && !Station.ChangeAsked);
        return isThatOne && Ledger.Holds(position) ? position : null;
    }

    private bool WasAskedAt(int position) =>
        position == Ledger.End ? Station.ChangeAsked : Ledger.At(position).Is(CuttingMarks.Asked);

    private string? Amend(EntryAmended amended)
    {
        bool Applies(Entry entry) =>
            !entry.IsUndone && (amended is not EntryConfirmed || entry.Query is not null || entry.IsInferred);

        // With no id, a person means the last thing that was typed, and only then what was inferred.
        var entry = amended.Entry is { } id
            ? Ledger.Find(id)
            : Ledger.Entries.Where(Applies).OrderBy(each => !each.IsInferred).LastOrDefault();
        if (entry is null)
            return $"Tool {Tool} has no such entry, or it is too old to be corrected. Measure its edge instead.";
        if (!Applies(entry))
            return $"Entry {entry.Id} of tool {Tool} {(entry.IsUndone ? "has been undone" : "is not queried or inferred")}.";

        Ledger.Replace(Amended(entry, amended));
        writer.RunAgain();
        events.Add(new Entered(Tool, Ledger.View(Ledger.Find(entry.Id) ?? entry)));
        return null;
    }

    private Entry Amended(Entry entry, EntryAmended amended)
    {
        var kept = entry.IsInferred ? BetweenItsNeighbours(entry) : entry.Kept;
        if (amended is EntryUndone)
            return entry with { IsUndone = true, Kept = kept };
        if (amended is EntryConfirmed)
            return entry with { IsConfirmed = true, IsInferred = false };

        var position = Ledger.PositionOf(amended) ?? entry.Position;
        return entry with { Position = position, WasAsked = WasAskedAt(position), IsInferred = false, Kept = kept };
    }

    /// <summary>Whoever undoes or dates an inferred change says that there was no other, from the change before to the next or until now.</summary>
    private Positions BetweenItsNeighbours(Entry undone)
    {
        var changes = Ledger
            .Entries.FindAll(entry => entry is { Kind: EntryKind.EdgeChanged, IsUndone: false })
            .ConvertAll(entry => entry.Position);
        var before = changes.Where(position => position < undone.Position).DefaultIfEmpty(Ledger.First - 1).Max();
        var next = changes.Where(position => position > undone.Position).DefaultIfEmpty(Ledger.End).Min();
        return new(before + 1, next - 1);
    }
}
