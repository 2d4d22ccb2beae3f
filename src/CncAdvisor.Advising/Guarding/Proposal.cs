using CncAdvisor.Advising.Guarding.Rules;
using CncAdvisor.Advising.Tools;
using CncAdvisor.Advising.Wear;
using CncAdvisor.Machining.Laws;

namespace CncAdvisor.Advising.Guarding;

/// <summary>Works out one piece of advice from a tool's wear as it stands. The <see cref="Guard"/> decides what becomes of it.</summary>
internal sealed class Proposal(Operation operation, string program, WearingTool tool, AdvisorSettings settings)
{
    /// <summary>Once a change has been asked for, the planning wear must fall to this share of the limit to take that back.</summary>
    private const double TakeBackShare = 0.85;

    // A regime that uses this much more life than the one planned with is planned again, up to so many times.
    private const double HarderFactor = 1.05;
    private const int MostRounds = 3;

    private const double MostWearMm = 5;

    private const string BackToProgram =
        "Withdrawn: the lowered overrides no longer suit, and the program keeps every limit.";

    private readonly CutHabit? habit = tool.State.Programs.GetValueOrDefault(program);
    private readonly OverridePlanner planner = new(
        operation,
        settings.Overrides,
        tool.State.Programs.GetValueOrDefault(program)
    );
    private readonly Interval wear = tool.Filter.Estimate();

    private double WearLimitMm => operation.Job!.Tool.WearLimitMm;

    public Advice Solve(Overrides standing, Caps caps)
    {
        var plan = PlanFor(standing);
        // An edge that is due for its change is never sped up.
        if (IsDue(plan.WearMm))
            caps = caps.With(new Cap(standing, StepRule.Limited));
        var best = planner.Best(plan.WearMm, caps.Most);
        for (var round = 0; round < MostRounds && WearsFaster(best, plan); round++)
        {
            plan = PlanFor(best!.Value);
            best = planner.Best(plan.WearMm, caps.Most);
        }
        if (best is not { } chosen)
            return Infeasible(plan.WearMm);

        var (binding, reason) = planner.Explain(chosen, plan.WearMm, caps);
        var smallRise = SmallRiseRule.Of(chosen, standing, settings.Overrides);
        if (smallRise is not null && planner.Best(plan.WearMm, Lower(chosen, smallRise.Most)) is { } steady)
        {
            // The limits that made the rise so small are still the ones that bind.
            chosen = steady;
            reason = planner.Explain(steady, plan.WearMm, caps.With(smallRise)).Reason;
        }
        return Describe(chosen, plan.WearMm, reason) with { Binding = binding };
    }

    public Advice Withdrawn(string reason) =>
        Describe(Overrides.None, PlanFor(Overrides.None).WearMm, $"Withdrawn: {reason}.") with
        {
            Withdrawn = true,
        };

    public bool ProgramKeepsLimits(double wearMm) =>
        Limits.Broken(operation.Job!, planner.At(Overrides.None, wearMm)).Length == 0;

    private Advice Infeasible(double planningWear)
    {
        // Only a cap on the way back from lowered advice can rule out a program that is within its limits.
        if (ProgramKeepsLimits(planningWear))
            return Describe(Overrides.None, planningWear, BackToProgram) with { Withdrawn = true };
        var reason = FormattableString.Invariant(
            $"Withdrawn: at {planningWear:0.00} mm of wear {planner.Obstacle(planningWear)}."
        );
        return Describe(Overrides.None, planningWear, reason, tool.State.Passes > 0 && NewEdgeHelps(planningWear)) with
        {
            Withdrawn = true,
        };
    }

    private bool NewEdgeHelps(double planningWear) =>
        planner.Best(planningWear, OverridePlanner.NoCap) is null
        && planner.Best(Math.Min(planningWear, WearLimitMm) / 2, OverridePlanner.NoCap) is not null;

    private bool IsDue(double planningWear)
    {
        var isUsed = tool.State.Passes > 0 || wear.Low > 0;
        return isUsed && planningWear > (tool.State.ChangeAsked ? TakeBackShare : 1) * WearLimitMm;
    }

    private static Overrides Lower(Overrides one, Overrides other) =>
        new(
            Math.Min(one.SpindleOverridePct, other.SpindleOverridePct),
            Math.Min(one.FeedOverridePct, other.FeedOverridePct)
        );

    private bool WearsFaster(Overrides? overrides, Plan plan) =>
        overrides is { } found && UseAt(found) > HarderFactor * plan.Use;

    private double UseAt(Overrides overrides) => tool.UseAt(operation, program, planner.At(overrides, 0));

    private Plan PlanFor(Overrides overrides)
    {
        var use = UseAt(overrides);
        var reach = Math.Round(Math.Min(tool.Filter.WearAfter(use, settings.Risk), MostWearMm), 4);
        return new(use, Math.Max(wear.Value, reach));
    }

    private Advice Describe(Overrides overrides, double planningWear, string reason, bool changeTool = false)
    {
        var regime = planner.At(overrides, planningWear);
        changeTool |= IsDue(planningWear);
        var signalIsWeak = habit?.AllCalls.All(call => call.Signal == SignalVerdict.Weak) == true;
        string?[] sentences =
        [
            changeTool ? "Change the edge." : null,
            reason,
            tool.State.InDoubt ? "Nothing is raised until the load is explained." : null,
            signalIsWeak ? "The load signal is weak, so wear rests on cutting time alone: on use, not on load." : null,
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
            Rpm = Math.Round(regime.Points?[0].Rpm ?? regime.Rpm, 6),
            FeedMmRev = Math.Round(regime.FeedMmRev, 9),
            WearMm = wear.Value,
            WearLowMm = wear.Low,
            WearHighMm = wear.High,
            PlanningWearMm = planningWear,
            ChangeTool = changeTool,
            Reason = string.Join(' ', sentences.OfType<string>()),
        };
    }

    /// <summary>The share of a life that the next part takes, and the wear that it may reach.</summary>
    private readonly record struct Plan(double Use, double WearMm);
}
