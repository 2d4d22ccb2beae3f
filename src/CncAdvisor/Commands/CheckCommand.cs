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
    private static readonly Option<string?> PlantFile = Options.Text(
        "--plant",
        "FILE",
        "The plant file",
        required: true
    );
    private static readonly Option<bool> Connect = Options.Flag(
        "--connect",
        "Also connect, and show every signal as it comes. Nothing is written"
    );
    private static readonly Option<double> Wait = Options.Number(
        "--seconds",
        "N",
        "How long --connect waits for signals",
        12,
        1,
        600
    );

    public static Command Create()
    {
        var command = new Command("check", "List every error in a plant file and its jobs")
        {
            PlantFile,
            Connect,
            Wait,
            Options.Data,
        };
        command.SetAction(RunAsync);
        return command;
    }

    private static async Task<int> RunAsync(ParseResult given, CancellationToken stop)
    {
        var path = given.GetValue(PlantFile)!;
        var dataFolder = given.GetValue(Options.Data)!;
        var plant = JsonFile.Read<Plant>(path);
        var verdicts =
            from machine in plant.Machines
            from operation in machine.Operations
            where operation.Job is not null
            select Review(path, machine, operation);
        if (verdicts.ToList().Contains(false))
            return Cli.Infeasible;

        WarnOfUnseen(path, plant, dataFolder);
        Console.WriteLine($"{path} is valid: {CountsOf(plant)}.");
        if (!given.GetValue(Connect))
            return 0;
        var wait = TimeSpan.FromSeconds(given.GetValue(Wait));
        return await ConnectionCheck.RunAsync(plant, dataFolder, wait, stop) ? 0 : Cli.Failed;
    }

    private static string CountsOf(Plant plant)
    {
        var operations = plant.Machines.Sum(machine => machine.Operations.Length);
        var listed = plant.Machines.Sum(machine => machine.Learn?.Tools.Length ?? 0);
        return $"{plant.Machines.Length} lathe(s), {operations} operation(s){(listed > 0 ? $", {listed} listed tool(s)" : "")}";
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
                    ForeignText.Printable(
                        $"Warning: {path}: {machine.Id}: tool {tool} in {program ?? "any program"} has never matched. {why}"
                    )
                );
        }
    }
}
