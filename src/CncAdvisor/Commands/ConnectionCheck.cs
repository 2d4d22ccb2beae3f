using CncAdvisor.Advising;
using CncAdvisor.Links;
using CncAdvisor.Links.Mqtt;
using CncAdvisor.Links.OpcUa;
using CncAdvisor.Links.Signals;
using CncAdvisor.Machining.Reports;
using CncAdvisor.Plants;
using Microsoft.Extensions.Logging.Abstractions;

namespace CncAdvisor.Commands;

/// <summary>`check --connect`: opens every link, writes nothing, and shows each signal.</summary>
internal static class ConnectionCheck
{
    public static async Task<bool> RunAsync(Plant plant, string dataFolder, TimeSpan wait, CancellationToken stop)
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
                .. Unmatched(machine, sample),
            ],
        };
    }

    /// <summary>Says so if the tool that is in place now is none of those in the plant file.</summary>
    private static IEnumerable<string> Unmatched(PlantMachine machine, Sample? sample)
    {
        if (sample is not { Tool: { Length: > 0 } reported, Program: { } program } || !machine.Listed().Any())
            yield break;
        var tool = new ToolNumbers(machine).NameOf(reported);
        if (machine.OperationFor(program, tool) is not null || machine.Learn?.EntryFor(program, tool) is not null)
            yield break;
        var listed = machine.Listed().Select(entry => $"tool {entry.Tool} in {entry.Program ?? "any program"}");
        yield return $"The lathe runs tool {tool} in {program}, which matches none of: {string.Join(", ", listed)}.";
    }
}
