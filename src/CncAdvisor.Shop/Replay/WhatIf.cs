using CncAdvisor.Advising;
using CncAdvisor.Machining.Jobs;
using CncAdvisor.Simulator.Studies;

namespace CncAdvisor.Shop.Replay;

/// <summary>Replay against the simulator: what the same parts would have cost under other settings.</summary>
public static class WhatIf
{
    /// <summary>A short session is run for longer, or one lucky edge would decide.</summary>
    private const int FewestParts = 300;
    private const int MostParts = 5000;

    /// <param name="replace">Gives an operation another job.</param>
    public static (Tally[] Tallies, ReplayComparison Result) Run(
        Replayer replayer,
        ReplayChanges changes,
        Func<Operation, Job>? replace = null,
        ulong seed = 1
    )
    {
        // A mistake in the changes is reported before the session is read.
        Changed(replayer.Advisor.Settings, changes, replace);
        var fitted = new FittedLathe(replayer);
        var before = fitted.Settings;
        var after = Changed(before, changes, replace);
        var happened = fitted.WhatHappened();
        var spec = fitted.Spec with { Seed = seed };
        // The metal and the machine stay as they were fitted; the program, the limits and the prices are the new job's.
        var changedSpec = spec with
        {
            Tools =
            [
                .. spec.Tools.Select(tool =>
                    tool with
                    {
                        Job = after.OperationFor(spec.Program, tool.Name)!.Job! with { Model = tool.Job.Model },
                    }
                ),
            ],
        };
        bool Done(int parts, int edges) => parts >= Math.Clamp(happened.Parts, FewestParts, MostParts);
        var asBefore = ClosedLoop.Advised("Simulated, advised as before", spec, before, Done);
        var changed = ClosedLoop.Advised("Simulated, with the changes", changedSpec, after, Done);
        var report = new WhatIfReport(happened, asBefore, changed, spec.Tools[0].Name);
        return ([happened, asBefore, changed], report.ToResult(fitted.ToSheet()));
    }

    private static AdvisorSettings Changed(AdvisorSettings before, ReplayChanges changes, Func<Operation, Job>? replace)
    {
        static double[] Band(double[] old, double[]? given) =>
            given is [var low, var high] ? [low == 0 ? old[0] : low, high == 0 ? old[1] : high] : given ?? old;
        var problems = new Problems("The changes");
        var band = before.Overrides with
        {
            FeedPct = Band(before.Overrides.FeedPct, changes.FeedPct),
            SpindlePct = Band(before.Overrides.SpindlePct, changes.SpindlePct),
        };
        band.Check(problems);
        problems.AddIf(changes.Risk is < 0.001 or > 0.5, "risk", "must be from 0.1% to 50%.");
        problems.AddIf(changes.MaxRoughnessUm <= 0, "maxRoughnessUm", "must be above 0.");
        var operations = Array.ConvertAll(before.Operations, ChangedOperation);
        problems.ThrowIfAny();
        return before with { Overrides = band, Risk = changes.Risk ?? before.Risk, Operations = operations };

        Operation ChangedOperation(Operation operation)
        {
            if (operation.Job is null)
                return operation;
            var job = replace?.Invoke(operation) ?? operation.Job;
            var limits = job.Limits with { MaxRoughnessUm = changes.MaxRoughnessUm ?? job.Limits.MaxRoughnessUm };
            var changed = job with { Objective = changes.Objective ?? job.Objective, Limits = limits };
            return (Operation)(operation with { Job = (Job)changed.Check(problems) }).Check(problems);
        }
    }
}
