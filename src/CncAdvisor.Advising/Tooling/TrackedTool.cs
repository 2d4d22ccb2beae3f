using CncAdvisor.Advising.Guarding;
using CncAdvisor.Advising.Motion;
using CncAdvisor.Advising.Operations;
using CncAdvisor.Advising.Tools;

namespace CncAdvisor.Advising.Tooling;

/// <summary>Follows one tool from pass to pass: it writes what each did to the edge into the ledger, and reports it.</summary>
internal abstract class TrackedTool(string name, ToolState state, List<AdvisorEvent> events)
{
    private const float NoCounter = -1;

    public string Name => name;

    public ToolState State => state;

    public CountedEdge Edge => Follow(state, events);

    /// <summary>There is a part to which a reading of roughness can belong.</summary>
    public virtual bool HasFinishedAPart => false;

    public Pass EndPass(SeenPass pass)
    {
        var cutting = CuttingOf(pass);
        if (!cutting.Is(CuttingMarks.MissedItsCut))
            cutting = WithWear(cutting with { Minutes = (float)pass.Minutes }, pass);
        Book(cutting, pass.Channels);
        Remember(pass, cutting);
        return Report(pass, cutting.Use);
    }

    /// <summary>Counts the cycles of a program that ran while nothing was heard.</summary>
    public void AddUnseen(string program, CutHabit habit, UnseenCycles unseen)
    {
        var use = unseen.Cycles * habit.LifeUsedAPart;
        // An edge that would have worn out on the way was probably changed.
        var isBeyondALife = unseen.IsGuess && use > 1;
        var share = isBeyondALife ? 1 / use : 1;
        var cutting = new Cutting
        {
            EndedAt = unseen.EndedAt.ToUnixTimeMilliseconds(),
            Cycle = unseen.LastCycle,
            Marks = CuttingMarks.Unseen | (isBeyondALife || unseen.LosesTrack ? CuttingMarks.LosesTrack : 0),
            Minutes = (float)(share * unseen.Cycles * habit.CuttingSecondsAPart / 60),
            Use = (float)(share * use),
            Doubt = (float)unseen.Doubt,
            LifeCounter = NoCounter,
        };
        Book(cutting, new(program, 0));
    }

    /// <summary>Takes the state that the ledger now gives, and reports how the past has changed.</summary>
    public void Revise()
    {
        var rerun = new Rerun(state.Ledger, Follow);
        events.Add(rerun.Revise(name, state));
        var signals = state.Wear?.Channels.Keys;
        state.TakeEdgeOf(rerun.State);
        // The levels of programs and calls that have been forgotten stay forgotten.
        foreach (var signal in state.Wear?.Channels.Keys.Except(signals ?? Enumerable.Empty<string>()).ToList() ?? [])
            state.Wear!.Channels.Remove(signal);
    }

    protected abstract CountedEdge Follow(ToolState tool, List<AdvisorEvent> reports);

    /// <summary>Adds the life that a pass took, and its loads.</summary>
    protected virtual Cutting WithWear(Cutting cutting, SeenPass pass) => cutting;

    protected abstract bool ShowsWear(SeenPass pass, Cutting cutting);

    protected virtual Pass Report(SeenPass pass, double use)
    {
        var analysis = pass.Analysis;
        return new Pass
        {
            Program = pass.Program,
            Tool = Name,
            Start = analysis.Open.Start,
            Seconds = Math.Round(analysis.Open.Seconds, 3),
            CuttingSeconds = Math.Round(analysis.CuttingSeconds, 3),
            Rpm = Math.Round(analysis.Regime.Rpm, 1),
            FeedMmRev = Math.Round(analysis.Regime.FeedMmRev, 4),
            SpindleOverridePct = Math.Round(analysis.Regime.SpindlePct, 1),
            FeedOverridePct = Math.Round(analysis.Regime.FeedPct, 1),
            NetLoadPct = analysis.NetLoad is { } net ? Math.Round(net, 2) : null,
            IdleLoadPct = analysis.IdleLoad is { } idle ? Math.Round(idle, 2) : null,
            Signal = pass.Habit.Signal,
            Edge = State.Edge,
            EdgeMinutes = Math.Round(State.Minutes, 3),
            LifeUsed = use,
            Stretches = analysis.Stretches,
            Terms = new(pass.Call, pass.Operation.Learned!.Edits, AgeIsKnown: !State.AgeAssumed && !State.AgeUnknown),
        };
    }

    private static Cutting CuttingOf(SeenPass pass)
    {
        var open = pass.Analysis.Open;
        return new()
        {
            EndedAt = open.Start.ToUnixTimeMilliseconds() + (long)(1000 * open.Seconds),
            Cycle = open.Cycle,
            Edits = pass.Operation.Learned!.Edits,
            Marks =
                (pass.MissedItsCut ? CuttingMarks.MissedItsCut : 0) | (pass.HasNewLevel ? CuttingMarks.NewLevel : 0),
            LifeCounter = (float?)open.ToolLifeUsed ?? NoCounter,
        };
    }

    /// <summary>The first moments of a pass may still run under the last tool's overrides, so the lowest tenth is left out.</summary>
    private static Overrides LeastOverrides(PassAnalysis pass) =>
        new(
            Math.Round(pass.Cutting.Quantile(moment => moment.SpindlePct, 0.1), 1),
            Math.Round(pass.Cutting.Quantile(moment => moment.FeedPct, 0.1), 1)
        );

    private void Book(Cutting cutting, LoadChannels place)
    {
        state.Ledger.Add(cutting, place, state);
        Edge.Cut(cutting, place);
    }

    private void Remember(SeenPass pass, Cutting cutting)
    {
        var habit = pass.Habit;
        habit.LastRegime = pass.Analysis.Regime;
        var mayHideAnEdit = habit.HasHiddenClamp && SpindleHabits.IsHeldUp(pass.Analysis, pass.Operation.Learned!);
        if (State.InDoubt || mayHideAnEdit)
            habit.Proved = null;
        else if (pass.IsWhole)
            habit.Proved = LeastOverrides(pass.Analysis);
        if (cutting.Is(CuttingMarks.MissedItsCut))
            return;

        habit.Signal = ShowsWear(pass, cutting) ? SignalVerdict.Good : SignalVerdict.Weak;
        if (pass.ShowsHeaviestCut)
            habit.Heaviest = pass.Heaviest! with { WearMm = State.LastWearMm };
        var isBestKnown = pass.IsWhole || habit.CuttingSeconds == 0;
        if (!isBestKnown)
            return;
        habit.NetLoad = pass.Analysis.NetLoad ?? 0;
        habit.LifeUsed = cutting.Use;
        habit.CuttingSeconds = pass.Analysis.CuttingSeconds;
    }
}
