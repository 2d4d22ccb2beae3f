using CncAdvisor.Advising.Guarding;
using CncAdvisor.Advising.Motion;

namespace CncAdvisor.Advising.Tools;

/// <summary>Follows one tool from pass to pass and from edge to edge.</summary>
internal abstract class TrackedTool(string name, ToolState state, List<AdvisorEvent> events)
{
    public string Name => name;

    public ToolState State => state;

    public Pass EndPass(SeenPass pass)
    {
        State.CutMissed = pass.MissedItsCut;
        var use = State.CutMissed ? 0 : Wear(pass);
        Count(pass, use);
        Remember(pass, use);
        return Report(pass, use);
    }

    /// <summary>The control's life counter falls when the edge is changed.</summary>
    public void ReadLifeCounter(double? counter)
    {
        if (counter < State.LifeCounter && State.Passes > 0)
            ChangeEdge(new EdgeChanged(Name));
        State.LifeCounter = counter;
    }

    public void ChangeEdge(EdgeChanged change)
    {
        // A confirmed change took place when the load fell, so what was cut since belongs to the new edge.
        var passesSince = change.Confirms ? State.Falls : 0;
        var minutesSince = change.Confirms ? State.MinutesSinceFall : 0;
        // A change that is reported twice must not teach that an unused edge wore out.
        if (State.Passes > 0)
        {
            events.Add(
                new EdgeEnded(
                    Name,
                    State.Edge,
                    State.Passes - passesSince,
                    State.Minutes - minutesSince,
                    WearMm,
                    change.MeasuredWearMm
                )
            );
            State.Edge++;
        }
        RenewWear(change);
        State.Passes = passesSince;
        State.Minutes = minutesSince;
        State.AgeAssumed = false;
        State.LifeCounter = null;
        State.LastWearMm = 0;
        State.ClearDoubt();
    }

    public virtual void Measure(double wearMm)
    {
        events.Add(new Measurement(Name, State.Edge, State.Minutes, wearMm));
        State.AgeAssumed = false;
        State.ClearDoubt();
    }

    /// <summary>Counts the cycles of a program that ran while nothing was heard.</summary>
    public virtual void AddUnseen(CutHabit habit, Gap gap) =>
        State.Minutes += gap.Cycles * habit.CuttingSecondsAPart / 60;

    protected virtual double? WearMm => null;

    /// <summary>Wears the edge by a pass, and returns the share of a life that it took.</summary>
    protected abstract double Wear(SeenPass pass);

    protected virtual void RenewWear(EdgeChanged change) { }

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
        };
    }

    /// <summary>The first moments of a pass may still run under the last tool's overrides, so the lowest tenth is left out.</summary>
    private static Overrides LeastOverrides(PassAnalysis pass) =>
        new(
            Math.Round(pass.Cutting.Quantile(moment => moment.SpindlePct, 0.1), 1),
            Math.Round(pass.Cutting.Quantile(moment => moment.FeedPct, 0.1), 1)
        );

    private void Count(SeenPass pass, double use)
    {
        State.Passes++;
        State.Minutes += pass.Minutes;
        if (State.Falls == 0)
            return;
        State.UseSinceFall += use;
        State.MinutesSinceFall += pass.Minutes;
    }

    private void Remember(SeenPass pass, double use)
    {
        var habit = pass.Habit;
        habit.LastRegime = pass.Analysis.Regime;
        if (pass.IsWhole && !State.InDoubt)
            habit.Proved = LeastOverrides(pass.Analysis);
        var isBestKnown = pass.IsWhole || habit.CuttingSeconds == 0;
        if (State.CutMissed || !isBestKnown)
            return;
        habit.NetLoad = pass.Analysis.NetLoad ?? 0;
        habit.LifeUsed = use;
        habit.CuttingSeconds = pass.Analysis.CuttingSeconds;
    }
}
