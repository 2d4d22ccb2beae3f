using CncAdvisor.Machining.Jobs;
using CncAdvisor.Machining.Laws;
using CncAdvisor.Machining.Reports;
using CncAdvisor.Machining.Solving;
using CncAdvisor.Shop.Access;
using CncAdvisor.Storage.State;

namespace CncAdvisor.Shop.Planning;

/// <summary>A job's best regime at one wear, and what more output would cost.</summary>
public sealed record SolvedJob(Outcome Best, string[] Binding, FrontReport Front);

/// <summary>Plans a job for an engineer. Nothing here reaches a lathe.</summary>
public sealed class Planner(Authority authority)
{
    public const double MostWearMm = 5;

    public SolvedJob Solve(Caller who, Job job, double wearMm)
    {
        authority.Require(who, Role.Engineer);
        if (wearMm is not (>= 0 and <= MostWearMm))
            throw new InputException($"wearMm must be from 0 to {MostWearMm}.");
        var best = Solver.Require(job, wearMm);
        return new(best, Solver.Binding(job, best), FrontReport.For(job, wearMm));
    }
}
