using System.CommandLine;
using CncAdvisor.Advising;
using CncAdvisor.Advising.Guarding;
using CncAdvisor.Machining.Laws;
using CncAdvisor.Machining.Solving;
using CncAdvisor.Plants;
using CncAdvisor.Storage.Files;
using CncAdvisor.Storage.State;

namespace CncAdvisor.Commands;

internal static class CheckCommand
{
    public static Command Create()
    {
        var plantFile = Options.Text("--plant", "FILE", "The plant file", required: true);
        var connect = Options.Flag("--connect", "Also connect, and show every signal as it comes. Nothing is written");
        var wait = Options.Number("--seconds", "N", "How long --connect waits for signals", 12, 1, 600);
        var command = new Command("check", "List every error in a plant file and its jobs")
        {
            plantFile,
            connect,
            wait,
            Options.Data,
        };
        command.SetAction(
            async (given, stop) =>
            {
                var path = given.GetValue(plantFile)!;
                var dataFolder = given.GetValue(Options.Data)!;
                var plant = JsonFile.Read<Plant>(path);
                var verdicts = plant
                    .Machines.SelectMany(machine =>
                        machine
                            .Operations.Where(o => o.Job is not null)
                            .Select(operation => Review(path, machine, operation))
                    )
                    .ToList();
                if (verdicts.Contains(false))
                    return Cli.Infeasible;
                WarnOfUnseen(path, plant, dataFolder);
                var operations = plant.Machines.Sum(machine => machine.Operations.Length);
                var listed = plant.Machines.Sum(machine => machine.Learn?.Tools.Length ?? 0);
                Console.WriteLine(
                    $"{path} is valid: {plant.Machines.Length} lathe(s), {operations} operation(s){(listed > 0 ? $", {listed} listed tool(s)" : "")}."
                );
                if (!given.GetValue(connect))
                    return 0;
                return await ConnectionCheck.RunAsync(
                    plant,
                    dataFolder,
                    TimeSpan.FromSeconds(given.GetValue(wait)),
                    stop
                )
                    ? 0
                    : Cli.Failed;
            }
        );
        return command;
    }

    /// <summary>False if the job has no regime at all. What only deserves a look is a warning.</summary>
    private static bool Review(string path, PlantMachine machine, Operation operation)
    {
        var job = operation.Job!;
        var place = $"{path}: {machine.Id}, tool {operation.Tool}";
        if (Solver.Conflict(job, 0) is { Length: > 0 } conflict)
        {
            Console.Error.WriteLine($"{place}: {new InfeasibleException(conflict, 0).Message}");
            return false;
        }
        Output.WarnOfNoseMarks(place, job, Solver.Require(job, 0));
        var planner = new OverridePlanner(operation, machine.Overrides);
        var limit = job.Tool.WearLimitMm;
        if (planner.Best(limit, OverridePlanner.NoCap) is null)
            Console.Error.WriteLine(
                $"Warning: {place}: at {limit} mm of wear {planner.Obstacle(limit)}, so advice will end sooner."
            );
        if (Limits.Broken(job, Outcome.Programmed(job, limit)!) is { Length: > 0 } broken)
            Console.Error.WriteLine(
                $"Warning: {place}: at {limit} mm of wear the programmed regime breaks {string.Join(", ", broken)}, and withdrawn advice falls back to it."
            );
        return true;
    }

    /// <summary>Holds the names in the plant file against what each lathe has run, if the service has stored any of that.</summary>
    private static void WarnOfUnseen(string path, Plant plant, string dataFolder)
    {
        if (!File.Exists(Path.Combine(dataFolder, Database.FileName)))
            return;
        using var database = new Database(dataFolder);
        foreach (var machine in plant.Machines)
        {
            if (new History(database).LoadState(machine.Id) is not { Tools.Count: > 0 } state)
                continue;
            foreach (var (program, tool, why) in NeverSeen.In(machine.Listed(), state))
                Console.Error.WriteLine(
                    Output.Printable(
                        $"Warning: {path}: {machine.Id}: tool {tool} in {program ?? "any program"} has never matched. {why}"
                    )
                );
        }
    }
}
