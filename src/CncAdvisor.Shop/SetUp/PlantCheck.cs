using CncAdvisor.Advising;
using CncAdvisor.Advising.Guarding;
using CncAdvisor.Machining.Laws;
using CncAdvisor.Machining.Solving;
using CncAdvisor.Shop.Plants;
using CncAdvisor.Storage.State;

namespace CncAdvisor.Shop.SetUp;

/// <summary>Something to know of a plant file that is valid as it is written.</summary>
/// <param name="Place">The lathe, and the tool where it is of one.</param>
/// <param name="IsInfeasible">A job has no regime at all. Anything else only deserves a look.</param>
public sealed record Remark(string Place, string Text, bool IsInfeasible = false);

/// <summary>Holds a plant file's jobs against their limits, and its names against what the lathes have run.</summary>
public static class PlantCheck
{
    public static IEnumerable<Remark> OfJobs(Plant plant) =>
        from machine in plant.Machines
        from operation in machine.Operations
        where operation.Job is not null
        from remark in Of(machine, operation)
        select remark;

    /// <summary>None unless a service has stored something in the folder.</summary>
    public static IEnumerable<Remark> OfNames(Plant plant, string dataFolder)
    {
        if (!File.Exists(Path.Combine(dataFolder, Database.FileName)))
            yield break;
        using var database = new Database(dataFolder);
        foreach (var machine in plant.Machines)
        {
            if (new History(database).States.Read(machine.Id).State is not { Tools.Count: > 0 } state)
                continue;
            foreach (var (program, tool, why) in NeverSeen.In(machine.Listed(), state))
                yield return new(machine.Id, $"tool {tool} in {program ?? "any program"} has never matched. {why}");
        }
    }

    private static IEnumerable<Remark> Of(PlantMachine machine, Operation operation)
    {
        var job = operation.Job!;
        var place = $"{machine.Id}, tool {operation.Tool}";
        if (Solver.Conflict(job, 0) is { Length: > 0 } conflict)
        {
            yield return new(place, new InfeasibleException(conflict, 0).Message, IsInfeasible: true);
            yield break;
        }
        if (NoseMarks.Warning(job, Solver.Require(job, 0)) is { } marks)
            yield return new(place, marks);

        var planner = new OverridePlanner(operation, machine.Overrides);
        var limit = job.Tool.WearLimitMm;
        if (planner.Best(limit, OverridePlanner.NoCap) is null)
            yield return new(place, $"at {limit} mm of wear {planner.Obstacle(limit)}, so advice will end sooner.");
        if (Limits.Broken(job, Outcome.Programmed(job, limit)!) is { Length: > 0 } broken)
            yield return new(
                place,
                $"at {limit} mm of wear the programmed regime breaks {string.Join(", ", broken)}, and withdrawn advice falls back to it."
            );
    }
}
