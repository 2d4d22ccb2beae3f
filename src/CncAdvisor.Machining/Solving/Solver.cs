using CncAdvisor.Machining.Jobs;
using CncAdvisor.Machining.Laws;

namespace CncAdvisor.Machining.Solving;

/// <summary>A job whose limits leave no regime.</summary>
public sealed class InfeasibleException(IReadOnlyList<string> conflict, double wearMm)
    : Exception(
        FormattableString.Invariant(
            $"No speed and feed keep every limit at {wearMm:0.###} mm of wear. These conflict: {string.Join(", ", conflict)}. Relax one of them, or take a lighter cut."
        )
    )
{
    public IReadOnlyList<string> Conflict { get; } = conflict;
}

/// <summary>Solves any job: exactly where its laws allow, numerically otherwise.</summary>
public static class Solver
{
    public static bool IsConvex(Job job) => job.Model.Networks is null && job.Objective != Objective.Compromise;

    public static Outcome? Best(Job job, double wearMm, List<Limit>? limits = null) =>
        IsConvex(job)
            ? ExactSolver.Solve(job, wearMm, limits)
            : NumericSolver.Solve(job, wearMm, Score(job, wearMm), limits);

    public static Outcome Require(Job job, double wearMm) =>
        Best(job, wearMm) ?? throw new InfeasibleException(Conflict(job, wearMm), wearMm);

    /// <summary>The figure to minimise.</summary>
    public static Func<Outcome, double> Score(Job job, double wearMm) =>
        job.Objective == Objective.Compromise && Pareto.Scale(job, wearMm) is { } scale
            ? scale.Distance
            : outcome => outcome.Score(job.Objective);

    public static string[] Binding(Job job, Outcome outcome) =>
        Limits.UsedTo(job, outcome, job.Model.Networks is null ? 1 - 2e-6 : 1 - 1e-4);

    /// <summary>Limits that cannot hold together, though they could without any one of them. Empty for a feasible job.</summary>
    public static string[] Conflict(Job job, double wearMm)
    {
        var kept = Limits.Of(job);
        if (Feasible(kept))
            return [];
        foreach (var name in kept.Select(limit => limit.Name).Distinct().ToList())
        {
            var without = kept.FindAll(other => other.Name != name);
            if (!Feasible(without))
                kept = without;
        }
        return [.. kept.Select(limit => limit.Name).Distinct()];

        bool Feasible(List<Limit> limits) =>
            job.Model.Networks is null
                ? Band.Of(job, wearMm, limits).Exists(band => band.IsFeasible)
                : NumericSolver.Search(job, wearMm, limits, _ => 0).Excess == 0;
    }
}
