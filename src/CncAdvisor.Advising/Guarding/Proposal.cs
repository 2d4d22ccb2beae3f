using CncAdvisor.Advising.Tools;
using CncAdvisor.Advising.Wear;

namespace CncAdvisor.Advising.Guarding;

/// <summary>Works out one piece of advice from a tool's wear as it stands. The <see cref="Guard"/> decides what becomes of it.</summary>
internal sealed class Proposal(Operation operation, string program, WearingTool tool, AdvisorSettings settings)
{
    private readonly CutHabit? habit = tool.State.Programs.GetValueOrDefault(program);
    private readonly OverridePlanner planner = new(
        operation,
        settings.Overrides,
        tool.State.Programs.GetValueOrDefault(program)
    );
    private readonly Interval wear = tool.Filter.Estimate();

    public Advice Solve(Overrides before, bool mayRise)
    {
        var (use, planningWear) = Plan(before);
        // An edge that is due for its change is never sped up.
        var rise = mayRise && !IsDue(planningWear) ? settings.Overrides.MaxRisePct : 0;
        var cap = new Overrides(before.SpindleOverridePct + rise, before.FeedOverridePct + rise);
        var best = planner.Best(planningWear, cap);
        // A harder regime wears faster than the one planned with, so plan again with it.
        for (var round = 0; round < 3 && best is { } found && UseAt(found) > 1.05 * use; round++)
        {
            (use, planningWear) = Plan(found);
            best = planner.Best(planningWear, cap);
        }
        if (best is not { } chosen)
            return Infeasible(planningWear);

        var steady = new Overrides(
            Steady(chosen.SpindleOverridePct, before.SpindleOverridePct),
            Steady(chosen.FeedOverridePct, before.FeedOverridePct)
        );
        if (steady != chosen)
            chosen = planner.Best(planningWear, steady) ?? chosen;
        var (binding, reason) = planner.Explain(chosen, planningWear, cap);
        return Describe(chosen, planningWear, reason) with { Binding = binding };
    }

    public Advice Withdrawn(string reason) =>
        Describe(Overrides.None, Plan(Overrides.None).Wear, $"Withdrawn: {reason}.") with
        {
            Withdrawn = true,
        };

    /// <summary>A new edge is the remedy if the job can be done with one.</summary>
    private Advice Infeasible(double planningWear)
    {
        var newEdgeHelps =
            tool.State.Passes > 0
            && planner.Best(planningWear, OverridePlanner.NoCap) is null
            && planner.Best(Math.Min(planningWear, operation.Job!.Tool.WearLimitMm) / 2, OverridePlanner.NoCap)
                is not null;
        var reason = FormattableString.Invariant(
            $"Withdrawn: at {planningWear:0.00} mm of wear {planner.Obstacle(planningWear)}."
        );
        return Describe(Overrides.None, planningWear, reason, newEdgeHelps) with { Withdrawn = true };
    }

    /// <summary>Once a change has been asked for, it takes a clear fall to take that back.</summary>
    private bool IsDue(double planningWear) =>
        planningWear > (tool.State.ChangeAsked ? 0.85 : 1) * operation.Job!.Tool.WearLimitMm
        && (tool.State.Passes > 0 || wear.Low > 0);

    private double Steady(double chosen, double before) =>
        chosen - before < settings.Overrides.HysteresisPct ? Math.Min(chosen, before) : chosen;

    private double UseAt(Overrides overrides) => tool.UseAt(operation, program, planner.At(overrides, 0));

    private (double Use, double Wear) Plan(Overrides overrides)
    {
        var use = UseAt(overrides);
        return (use, Math.Max(wear.Value, Math.Round(Math.Min(tool.Filter.WearAfter(use, settings.Risk), 5), 4)));
    }

    private Advice Describe(Overrides overrides, double planningWear, string reason, bool changeTool = false)
    {
        var regime = planner.At(overrides, planningWear);
        changeTool |= IsDue(planningWear);
        string?[] sentences =
        [
            changeTool ? "Change the edge." : null,
            reason,
            tool.State.InDoubt ? "Nothing is raised until the load is explained." : null,
            habit?.Signal == SignalVerdict.Weak
                ? "The load signal is weak, so wear rests on cutting time alone."
                : null,
            tool.State.AgeAssumed
                ? $"This edge's age at first sight was {(settings.FirstEdge == FirstEdge.New ? "assumed to be nil" : "unknown")}."
                : null,
        ];
        return new Advice
        {
            Program = program,
            Tool = tool.Name,
            SpindleOverridePct = overrides.SpindleOverridePct,
            FeedOverridePct = overrides.FeedOverridePct,
            Rpm = Math.Round(regime.Rpm, 6),
            FeedMmRev = Math.Round(regime.FeedMmRev, 9),
            WearMm = wear.Value,
            WearLowMm = wear.Low,
            WearHighMm = wear.High,
            PlanningWearMm = planningWear,
            ChangeTool = changeTool,
            Reason = string.Join(' ', sentences.OfType<string>()),
        };
    }
}
