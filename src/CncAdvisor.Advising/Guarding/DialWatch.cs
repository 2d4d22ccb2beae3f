using CncAdvisor.Advising.Guarding.Rules;
using CncAdvisor.Advising.Tooling;

namespace CncAdvisor.Advising.Guarding;

/// <summary>Tells the operator's overrides from ours.</summary>
internal sealed class DialWatch(AdvisorSettings settings, GuardState state, Turret turret)
{
    /// <summary>Overrides that are neither ours nor 100 for this much cutting are the operator's.</summary>
    private const double OperatorsAfterSeconds = 2;

    /// <summary>A pass's mean overrides stray by this much when its first moments run under the last tool's.</summary>
    private const double ProgrammedWithinPct = 0.9;

    private readonly double tolerance = Math.Max(1, settings.Overrides.FinestStepPct / 2);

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
        if (slot is null && turret.OperationFor(program, tool) is null)
            return null;
        if (slot is not { Overruled: true } && IsOurs(slot, seen))
            return null;

        slot ??= state.SlotFor(program, tool);
        slot.ForeignSeconds += seconds;
        if (slot.Overruled || slot.ForeignSeconds < OperatorsAfterSeconds)
            return null;
        slot.Overruled = true;
        slot.OperatorsOverrides = seen;
        return slot;
    }

    /// <summary>To be asked before <see cref="EndPass"/>, which forgets what the dials did.</summary>
    public Pass WithWhatItRanUnder(Pass pass) =>
        pass.Terms is { } terms
            ? pass with
            {
                Terms = terms with
                {
                    RanUnder = WhoseOverrides(pass),
                    TrialArm = TrialRule.ArmOf(settings, pass.Tool, pass.Edge),
                },
            }
            : pass;

    private RanUnder WhoseOverrides(Pass pass)
    {
        if (Overrides.None.IsNear(new(pass.SpindleOverridePct, pass.FeedOverridePct), ProgrammedWithinPct))
            return RanUnder.Program;
        var keptToAdvice = state.Find(pass.Program, pass.Tool)?.ForeignSeconds < OperatorsAfterSeconds;
        return keptToAdvice && settings.Mode != AdviceMode.Monitor ? RanUnder.Advice : RanUnder.Operator;
    }

    /// <summary>A pass without the operator's overrides ends the overruling.</summary>
    public static void EndPass(Slot slot)
    {
        slot.Overruled = slot.ForeignSeconds >= OperatorsAfterSeconds;
        slot.ForeignSeconds = 0;
    }

    public static void NoteLastCut(GuardState state, string program, string tool)
    {
        if (state.Find(program, tool) is not { } last)
            return;
        foreach (var slot in state.Slots)
            slot.CutLast = slot == last;
    }

    private bool IsOurs(Slot? slot, Overrides seen)
    {
        var index = slot is null ? -1 : IndexAmongRecent(slot, seen);
        if (index < 0)
            return IsLastToolsAdvice(seen);
        // A control never goes back to older advice, so from now on the same figures would be the operator's.
        slot!.Recent.RemoveRange(0, index);
        return true;
    }

    private bool IsLastToolsAdvice(Overrides seen) =>
        state.Slots.Find(slot => slot.CutLast) is { } last && IndexAmongRecent(last, seen) >= 0;

    private int IndexAmongRecent(Slot slot, Overrides seen)
    {
        for (var i = 0; i < slot.Recent.Count; i++)
        {
            var sent = slot.Recent[i];
            if (
                Follows(seen.SpindleOverridePct, sent.SpindleOverridePct)
                && Follows(seen.FeedOverridePct, sent.FeedOverridePct)
            )
                return i;
        }
        return -1;
    }

    /// <summary>A control may take one override and leave the other at 100.</summary>
    private bool Follows(double seenPct, double sentPct) =>
        Math.Abs(seenPct - sentPct) <= tolerance || Math.Abs(seenPct - 100) <= tolerance;
}
