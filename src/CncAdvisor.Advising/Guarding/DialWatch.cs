using CncAdvisor.Advising.Guarding.Rules;
using CncAdvisor.Advising.Operations;
using CncAdvisor.Advising.Passes;
using CncAdvisor.Advising.Tooling;

namespace CncAdvisor.Advising.Guarding;

/// <summary>What the dials have done in one pass.</summary>
/// <param name="Followed">The advice that the pass has been seen to run.</param>
/// <param name="DroppedSeconds">Of cutting since a rise in that was taken back to 100%, and not by us.</param>
/// <param name="HasSaidNo">The operator has turned raised advice down in it.</param>
public readonly record struct DialCourse(Overrides? Followed, double DroppedSeconds, bool HasSaidNo);

/// <summary>Tells the operator's overrides from ours, and notes when the operator turns raised advice down.</summary>
internal sealed class DialWatch(AdvisorSettings settings, GuardState state, Turret turret)
{
    /// <summary>Overrides that are neither ours nor 100 for this much cutting are the operator's.</summary>
    private const double OperatorsAfterSeconds = 2;

    /// <summary>So is a fall to 100 in mid-pass. That takes longer, since a control may reset its overrides as the tool draws back.</summary>
    private const double DroppedAfterSeconds = 5;

    /// <summary>A pass's mean overrides stray by this much when its first moments run under the last tool's.</summary>
    private const double ProgrammedWithinPct = 0.9;

    private readonly double tolerance = Math.Max(1, settings.Overrides.FinestStepPct / 2);

    /// <summary>Takes a moment of cutting. Returns the slot whose advice the operator has just overruled, if any.</summary>
    public Slot? Watch(Sample sample, double seconds, OpenPass? pass)
    {
        if (
            sample
            is not { Program: { } program, Tool: { } tool, SpindleOverridePct: { } spindle, FeedOverridePct: { } feed }
        )
            return null;
        var seen = new Overrides(spindle, feed);
        var slot = state.Find(program, tool);
        var isForeign = IsForeign(slot, seen);
        if (isForeign && Math.Min(spindle, feed) < 100 - tolerance)
            pass?.Interruptions.TurnedDownSeconds += seconds;
        if (settings.Mode == AdviceMode.Monitor)
            return null;
        if (!isForeign)
            return slot is not null && HasDropped(slot, seen, seconds) ? Overrule(slot, seen) : null;
        if (slot is null && turret.OperationFor(program, tool) is null)
            return null;

        slot ??= state.SlotFor(program, tool);
        slot.ForeignSeconds += seconds;
        if (slot.Course.HasSaidNo)
            SetCeiling(slot, seen);
        return slot is { Overruled: false, ForeignSeconds: >= OperatorsAfterSeconds } ? Overrule(slot, seen) : null;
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
        slot.Course = default;
    }

    public static void NoteLastCut(GuardState state, string program, string tool)
    {
        if (state.Find(program, tool) is not { } last)
            return;
        foreach (var slot in state.Slots)
            slot.CutLast = slot == last;
    }

    private bool IsForeign(Slot? slot, Overrides seen)
    {
        if (seen.IsNear(Overrides.None, tolerance))
            return false;
        return settings.Mode == AdviceMode.Monitor || slot is { Overruled: true } || !IsOurs(slot, seen);
    }

    /// <summary>A pass that starts at 100% is no refusal: the control may not take advice, or the operator may have missed the call.</summary>
    private bool HasDropped(Slot slot, Overrides seen, double seconds)
    {
        if (slot is not { Overruled: false, Sent.Overrides: { IsRaised: true } sent })
            return false;
        if (seen.IsNear(sent, tolerance))
            slot.Course = new(Followed: sent, DroppedSeconds: 0, HasSaidNo: false);
        else if (slot.Course.Followed == sent && IsBelow(seen, sent))
            slot.Course = slot.Course with { DroppedSeconds = slot.Course.DroppedSeconds + seconds };
        return slot.Course.DroppedSeconds >= DroppedAfterSeconds;
    }

    private Slot Overrule(Slot slot, Overrides seen)
    {
        if (RaisedAdviceOf(slot) is { } raised && IsBelow(seen, raised))
        {
            slot.Course = slot.Course with { HasSaidNo = true };
            SetCeiling(slot, seen);
        }
        slot.Overruled = true;
        slot.OperatorsOverrides = seen;
        slot.ForeignSeconds = Math.Max(slot.ForeignSeconds, OperatorsAfterSeconds);
        return slot;
    }

    /// <summary>The rise that stands, or the one that the last pass ran: a dial that is down for an earlier tool has just withdrawn it.</summary>
    private Overrides? RaisedAdviceOf(Slot slot)
    {
        if (slot.Sent?.Overrides is { IsRaised: true } sent)
            return sent;
        var ran = turret.HabitOf(slot.Program, slot.Tool)?.Proved;
        return ran is { IsRaised: true } && IndexAmongRecent(slot, ran.Value) >= 0 ? ran : null;
    }

    /// <summary>The dial may go on down for the rest of the pass.</summary>
    private void SetCeiling(Slot slot, Overrides seen)
    {
        var setting = new Overrides(Math.Round(seen.SpindleOverridePct), Math.Round(seen.FeedOverridePct));
        turret.ChangeProof(slot.Program, slot.Tool, proof =>
            proof.WithCeiling(setting, CeilingCause.Operator, setting)
        );
    }

    private bool IsBelow(Overrides seen, Overrides advice) =>
        advice.Exceeds(new(seen.SpindleOverridePct + tolerance, seen.FeedOverridePct + tolerance));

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
