using System.CommandLine;
using CncAdvisor.Advising;
using CncAdvisor.Advising.Guarding;
using CncAdvisor.Links;
using CncAdvisor.Links.Mqtt;
using CncAdvisor.Links.OpcUa;
using CncAdvisor.Links.Signals;
using CncAdvisor.Machining.Laws;
using CncAdvisor.Machining.Reports;
using CncAdvisor.Machining.Solving;
using CncAdvisor.Plants;
using CncAdvisor.Storage.Files;
using Microsoft.Extensions.Logging.Abstractions;

namespace CncAdvisor.Commands;

internal static class CheckCommand
{
    public static Command Create()
    {
        var connect = Options.Flag("--connect", "Also connect, and show every signal as it comes. Nothing is written");
        var wait = Options.Number("--seconds", "N", "How long --connect waits for signals", 12, 1, 600);
        var command = new Command("check", "List every error in a plant file and its jobs")
        {
            RunCommand.PlantFile,
            connect,
            wait,
            Options.Data,
        };
        command.SetAction(
            async (given, stop) =>
            {
                var path = given.GetValue(RunCommand.PlantFile)!;
                var plant = JsonFile.Read<Plant>(path);
                if (
                    plant
                        .Machines.SelectMany(machine =>
                            machine
                                .Operations.Where(o => o.Job is not null)
                                .Select(operation => Review(path, machine, operation))
                        )
                        .ToList()
                        .Contains(false)
                )
                    return Cli.Infeasible;
                Console.WriteLine(
                    $"{path} is valid: {plant.Machines.Length} lathe(s), {plant.Machines.Sum(machine => machine.Operations.Length)} operation(s)."
                );
                return
                    !given.GetValue(connect)
                    || await ConnectAsync(
                        plant,
                        given.GetValue(Options.Data)!,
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
        var (job, place) = (operation.Job!, $"{path}: {machine.Id}, tool {operation.Tool}");
        if (Solver.Conflict(job, 0) is { Length: > 0 } conflict)
        {
            Console.Error.WriteLine($"{place}: {new InfeasibleException(conflict, 0).Message}");
            return false;
        }
        var (planner, limit) = (new OverridePlanner(operation, machine.Overrides), job.Tool.WearLimitMm);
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

    private static async Task<bool> ConnectAsync(Plant plant, string dataFolder, TimeSpan wait, CancellationToken stop)
    {
        using var done = CancellationTokenSource.CreateLinkedTokenSource(stop);
        using var driver = new NodeDriver();
        var (connector, bus) = (
            new OpcUaConnector(driver, new Certificates(dataFolder)),
            plant.Broker() is { } mqtt ? MqttBus.For(mqtt, null, NullLogger.Instance) : null
        );
        var latest = new Sample?[plant.Machines.Length];
        var links = plant
            .Machines.Select(
                (machine, i) =>
                    LatheLink.For(
                        machine.ContextFor(
                            input => latest[i] = input as Sample ?? latest[i],
                            TimeProvider.System,
                            NullLogger.Instance
                        ),
                        bus,
                        connector
                    )
            )
            .ToList();
        if (bus is EmbeddedBroker broker)
        {
            broker.Admit(links);
            await broker.StartAsync();
        }
        var running = links
            .Select(link => link.RunAsync(done.Token))
            .Append(bus?.RunAsync(done.Token) ?? Task.CompletedTask)
            .ToList();
        bool Whole(int i) =>
            links[i].Fault is null
            && latest[i] is { State: not RunState.Unavailable } sample
            && sample.MissingSignal() is null;
        for (
            var waited = TimeSpan.Zero;
            waited < wait && !Enumerable.Range(0, links.Count).All(Whole);
            waited += TimeSpan.FromSeconds(0.25)
        )
            await Task.Delay(250, stop);

        Output.Print(plant.Machines.Select((machine, i) => Signals(machine, links[i], latest[i])));
        var fine = Enumerable
            .Range(0, links.Count)
            .All(i =>
                Whole(i) && !links[i].Problems.Keys.Any(key => key.StartsWith("suggestions", StringComparison.Ordinal))
            );
        await done.CancelAsync();
        await Task.WhenAll(running);
        return fine;
    }

    private static Sheet Signals(PlantMachine machine, LatheLink link, Sample? sample)
    {
        var values = sample is null
            ? []
            : Output.Merge(
                sample.State == RunState.Unavailable ? new { } : new { sample.State },
                Output.Merge(sample).Where(pair => pair.Key != "state").ToDictionary()
            );
        var shown = Enum.GetValues<Signal>()
            .Where(signal =>
                signal is not (Signal.Time or Signal.Heartbeat or Signal.FeedUnit)
                && (
                    Profile.Required.Contains(signal)
                    || machine.Link.Signals.ContainsKey(signal)
                    || values[signal.Key()] is not null
                )
            )
            .Select(signal => (Signal: signal, Key: signal.Key()))
            .ToList();
        return new(
            $"{machine.Id}: {link.Fault ?? (sample is null ? "connected, but no sample has come" : "connected")}",
            ["Signal", "Value", "Status", "Source"],
            [
                .. shown.Select(s =>
                    (object?[])
                        [
                            s.Key,
                            values[s.Key]?.ToString(),
                            link.Problems.GetValueOrDefault(s.Key)
                                ?? (
                                    values[s.Key] is not null ? "ok"
                                    : Profile.Required.Contains(s.Signal) ? "MISSING"
                                    : "missing (optional)"
                                ),
                            machine.Link.Signals.GetValueOrDefault(s.Signal)?.Source,
                        ]
                ),
            ]
        )
        {
            Notes =
            [
                .. link
                    .Problems.Where(problem => !shown.Exists(s => s.Key == problem.Key))
                    .Select(problem => $"{problem.Key}: {problem.Value}"),
            ],
        };
    }
}
