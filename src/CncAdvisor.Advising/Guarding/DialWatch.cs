namespace CncAdvisor.Advising.Guarding;

/// <summary>Tells the operator's overrides from ours.</summary>
internal sealed class DialWatch(AdvisorSettings settings, GuardState state)
{
    /// <summary>Overrides that are neither ours nor 100 for this much cutting are the operator's.</summary>
    private const double OperatorsAfterSeconds = 2;

    private readonly double tolerance = Math.Max(1, settings.Overrides.StepPct / 2);

    /// <summary>Takes a moment of cutting. Returns the slot whose advice the operator has just overruled, if any.</summary>
    public Slot? Watch(Sample sample, double seconds)
    {
        if (
            sample
            is not { Program: { } program, Tool: { } tool, SpindleOverridePct: { } spindle, FeedOverridePct: { } feed }
        )
            return null;
        var seen = new Overrides(spindle, feed);
        if (settings.Mode == AdviceMode.Monitor || seen.IsNear(Overrides.None, tolerance))
            return null;
        var slot = state.Find(program, tool);
        if (slot is null && settings.OperationFor(program, tool) is null)
            return null;
        if (slot is { Overruled: false } && IsOurs(slot, seen))
            return null;

        slot ??= state.SlotFor(program, tool);
        slot.ForeignSeconds += seconds;
        if (slot.Overruled || slot.ForeignSeconds < OperatorsAfterSeconds)
            return null;
        slot.Overruled = true;
        slot.OperatorsOverrides = seen;
        return slot;
    }

    /// <summary>A pass without the operator's overrides ends the overruling.</summary>
    public static void EndPass(Slot slot)
    {
        slot.Overruled = slot.ForeignSeconds >= OperatorsAfterSeconds;
        slot.ForeignSeconds = 0;
    }

    /// <summary>A control may take one override and not the other, so each is matched alone.</summary>
    private bool IsOurs(Slot slot, Overrides seen)
    {
        var spindleIsOurs = IsNear(seen.SpindleOverridePct, 100);
        var feedIsOurs = IsNear(seen.FeedOverridePct, 100);
        foreach (var sent in slot.Recent)
        {
            spindleIsOurs |= IsNear(seen.SpindleOverridePct, sent.SpindleOverridePct);
            feedIsOurs |= IsNear(seen.FeedOverridePct, sent.FeedOverridePct);
        }
        return spindleIsOurs && feedIsOurs;
    }

    private bool IsNear(double seenPct, double sentPct) => Math.Abs(seenPct - sentPct) <= tolerance;
}
