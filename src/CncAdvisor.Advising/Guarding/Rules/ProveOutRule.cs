using CncAdvisor.Advising.Motion;
using CncAdvisor.Advising.Operations;
using CncAdvisor.Advising.Tooling;
using CncAdvisor.Advising.Tools;
using CncAdvisor.Machining.Jobs;

namespace CncAdvisor.Advising.Guarding.Rules;

/// <summary>No rise during a prove-out: a program's first cycles, those after an edit or a new set-up, and any that someone steps into.</summary>
internal static class ProveOutRule
{
    /// <summary>A program that the lathe has not run in so many cycles is being set up anew. Two that alternate are not.</summary>
    private const int CyclesAway = 8;

    private const string OneCleanCycle = "run a whole cycle with no hold and no dial turned down";

    public static Ruling? Of(Situation situation) =>
        (Ruling?)PossibleThread(situation.Learned)
        ?? FirstCycles(situation.Learned)
        ?? Interrupted(situation.Learned!.ProveOut)
        ?? NewSetUp(situation.Habit!, situation.Cycle)
        ?? Beside(situation.Beside);

    public static Cap? NewSetUp(CutHabit habit, int cycle) =>
        cycle - habit.LastCycle > CyclesAway
            ? Held(
                $"this operation has not run for {cycle - habit.LastCycle} cycles, as after a changeover",
                "make a first part"
            )
            : null;

    /// <summary>A setter proves out a program, and not one tool of it.</summary>
    public static Cap? Beside(IEnumerable<Neighbour> others)
    {
        foreach (var (tool, _, habit) in others)
        {
            // A thread's feed follows the spindle, and a reading on its ramp can look like a new cut.
            if (habit.Learned is { WasEdited: true, Kind: not OperationKind.Threading })
                return Held($"tool {tool} shows that the program was edited", "run two cycles alike");
            if (habit.Learned?.ProveOut.Now is { } now and not Interruption.None)
                return Held($"tool {tool} ran {InWords(now)}, as in a prove-out", OneCleanCycle);
        }
        return null;
    }

    /// <summary>Even a lower speed would spoil a thread.</summary>
    private static Withdrawal? PossibleThread(LearnedOperation? learned) =>
        learned is { ProveOut.IsOver: false, CyclesToProve: > LearnedCut.CyclesToConfirm and var cycles }
            ? new(
                $"this tool's feed could be a thread's lead; advice starts after {cycles} cycles alike that show no thread"
            )
            : null;

    /// <summary>Until they are over, the count has not been seen to suit these cuts either, so no edge is spared.</summary>
    private static Cap? FirstCycles(LearnedOperation? learned)
    {
        var proveOut = learned?.ProveOut ?? new();
        if (proveOut.IsOver)
            return null;

        var first = learned?.Edits > 0 ? "the first cycles since the program was edited" : "the program's first cycles";
        var held = Interrupted(proveOut) is { } interrupted
            ? interrupted with
            {
                Remedy = "run two cycles with no hold and no dial turned down",
            }
            : Held(
                $"these are {first}",
                proveOut.CleanCycles == 0 ? "run two cycles alike" : "run one more cycle like the last"
            );
        return held with { DoubtsLife = true };
    }

    private static Cap? Interrupted(ProveOut proveOut) =>
        (proveOut.Now, proveOut.Last) switch
        {
            (not Interruption.None, _) => Held(
                $"this tool ran {InWords(proveOut.Now)}, as in a prove-out",
                OneCleanCycle
            ),
            (_, not Interruption.None) => Held(
                $"the last cycle ran {InWords(proveOut.Last)}, as in a prove-out",
                OneCleanCycle
            ),
            _ => null,
        };

    private static string InWords(Interruption interruption) =>
        interruption switch
        {
            Interruption.SingleBlocks => "in single blocks",
            Interruption.FeedHold => "with a feed hold",
            _ => "with a dial turned down",
        };

    private static Cap Held(string reason, string remedy) =>
        new(Overrides.None, reason, "proveOut") { Remedy = remedy, IsTemporary = true };
}
