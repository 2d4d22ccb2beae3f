using static System.FormattableString;

namespace CncAdvisor.Advising.Tooling;

/// <summary>Takes what is entered for one tool: refuses it, or writes it into the ledger at its place.</summary>
internal sealed class EntryHandler(TrackedTool tool, List<AdvisorEvent> events)
{
    /// <summary>No edge cuts on at this many times its wear limit.</summary>
    private const double MostWearLimits = 4;

    /// <summary>For a tool that has no limit.</summary>
    private const double UsualWearLimitMm = 0.4;

    private Ledger Ledger => tool.State.Ledger;

    private double MostWearMm =>
        Math.Min(WearMeasured.MostMm, MostWearLimits * (tool.State.Wear?.WearLimitMm ?? UsualWearLimitMm));

    /// <summary>False if nothing was changed.</summary>
    public bool Take(ToolInput input)
    {
        if (input is not EntryAmended)
            Ledger.MakeRoomForAnEntry(tool.State);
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
                $"The passes of tool {tool.Name} are kept for only {Ledger.PartsSince(0)} parts back. Measure its edge instead.",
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
        var entry = Ledger.Add(input, PositionOf(input), tool.State);
        if (entry.Position == Ledger.Cuttings.Count)
            tool.Edge.Enter(entry);
        else
            tool.Revise();
        events.Add(new Entered(tool.Name, Ledger.View(entry)));
        return null;
    }

    private string? FaultOfReading(ToolInput input)
    {
        if (input.WearMm is { } mm && !(mm >= 0 && mm <= MostWearMm))
            return Invariant(
                $"{mm} mm cannot be the flank wear of tool {tool.Name}; give millimetres, from 0 to {MostWearMm:0.##}."
            );
        return input switch
        {
            RoughnessMeasured { RaUm: not (>= RoughnessMeasured.LeastUm and <= RoughnessMeasured.MostUm) } => Invariant(
                $"Give Ra in micrometres, from {RoughnessMeasured.LeastUm} to {RoughnessMeasured.MostUm}."
            ),
            RoughnessMeasured when !tool.HasFinishedAPart =>
                $"Tool {tool.Name} has not been seen to finish a part for which it is listed or has a job; measure the next one.",
            _ => null,
        };
    }

    /// <summary>Where the control's counter has just shown a change, an undated report is the late word of that one.</summary>
    private int PositionOf(ToolInput input)
    {
        var counterWasFirst =
            tool.State is { FittingToldBy: Witness.Counter, ChangeAsked: false, Passes: <= CountedEdge.MostPassesLate };
        return input is EdgeChanged { IsDated: false, PartUsed: false } && counterWasFirst
            ? Ledger.PositionBefore(tool.State.Passes)
            : Ledger.PositionOf(input)!.Value;
    }

    private string? Amend(EntryAmended amended)
    {
        var isConfirmation = amended is EntryConfirmed;
        bool Applies(Entry entry) => isConfirmation ? entry.Status == EntryStatus.Queried : !entry.IsUndone;
        var entry = amended.Entry is { } id
            ? Ledger.Entries.Find(entry => entry.Id == id)
            : Ledger.Entries.FindLast(Applies);
        if (entry is null)
            return $"Tool {tool.Name} has no such entry, or it is too old to be corrected. Measure its edge instead.";
        if (!Applies(entry))
            return $"Entry {entry.Id} of tool {tool.Name} {(entry.IsUndone ? "has been undone" : "is not queried")}.";

        entry.IsUndone = amended is EntryUndone;
        entry.IsConfirmed |= isConfirmation;
        if (amended is EntryRedated)
            entry.Position = Ledger.PositionOf(amended)!.Value;
        tool.Revise();
        events.Add(new Entered(tool.Name, Ledger.View(entry)));
        return null;
    }
}
