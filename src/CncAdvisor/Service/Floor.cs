using System.Collections.Immutable;
using System.Text.Json;
using CncAdvisor.Dashboard;
using CncAdvisor.Links;
using CncAdvisor.Links.Mqtt;
using CncAdvisor.Links.OpcUa;
using CncAdvisor.Plants;
using CncAdvisor.Storage.Influx;
using CncAdvisor.Storage.Sessions;
using CncAdvisor.Storage.State;

namespace CncAdvisor.Service;

/// <summary>All the lathes of one service, and what they share. It starts them, ticks them, swaps those that are edited, and stops them in order.</summary>
internal sealed class Floor : IFloor, IHostedService, IDisposable
{
    private static readonly TimeSpan TickTime = TimeSpan.FromMilliseconds(250),
        TimeToWithdraw = TimeSpan.FromSeconds(4);

    private readonly CancellationTokenSource stopTicking = new(),
        stopShared = new();
    private readonly NodeDriver driver = new();
    private readonly Facilities shared;
    private readonly MqttBus? bus;
    private readonly Peers? peers;
    private readonly PlantWatcher? watcher;
    private Plant plant;
    private ImmutableArray<Lathe> lathes = [];
    private Task ticking = Task.CompletedTask;
    private Task[] background = [];

    public Floor(Plant plant, PlantWatcher? watcher, string dataFolder, History history, Metrics metrics, ILogger log)
    {
        (this.plant, this.watcher) = (plant, watcher);
        var (name, connector) = (plant.Service.NameOrHost(), new OpcUaConnector(driver, new Certificates(dataFolder)));
        bus = plant.Broker() is { } mqtt ? MqttBus.For(mqtt, $"cncadvisor/{name}/status", log) : null;
        peers = bus is OutsideBroker ? new Peers(bus, new Peer(name, plant.Service.Url), TimeProvider.System) : null;
        shared = new(
            history,
            new RecordingWriter(dataFolder, plant.Recording, TimeProvider.System),
            plant.Influx is null ? null : new InfluxExport(plant.Influx, dataFolder, log),
            context => LatheLink.For(context, bus, connector),
            TimeProvider.System,
            log,
            metrics.NoteLag
        );
        metrics.Observe(() => lathes.Select(lathe => lathe.View()), shared.Influx);
    }

    public IReadOnlyList<string> Notices =>
        [
            .. new[]
            {
                watcher?.Notice,
                shared.Influx?.Fault is { } fault ? $"InfluxDB: {fault}." : null,
            }.OfType<string>(),
        ];

    /// <summary>Why the service cannot do its work; null when it can. A lathe that is off does not count.</summary>
    public string? NotReady =>
        stopTicking.IsCancellationRequested ? "stopping"
        : ticking.IsCompleted ? "not running"
        : bus?.Fault;

    public IReadOnlyList<LatheView> Lathes() => [.. lathes.Select(lathe => lathe.View()), .. peers?.Lathes() ?? []];

    public ILathe? Find(string id) => lathes.FirstOrDefault(lathe => lathe.Machine.Id == id);

    public async Task StartAsync(CancellationToken cancellationToken)
    {
        await ApplyAsync(plant);
        if (bus is EmbeddedBroker broker)
            await broker.StartAsync();
        var stop = stopShared.Token;
        background =
        [
            shared.Recordings.RunAsync(stop),
            .. new[]
            {
                bus?.RunAsync(stop),
                shared.Influx?.RunAsync(stop),
                peers?.RunAsync(() => lathes, stopTicking.Token),
            }.OfType<Task>(),
        ];
        ticking = Task.WhenAll(
            Task.Run(TickAsync, CancellationToken.None),
            Task.Run(KeepHouseAsync, CancellationToken.None)
        );
    }

    public async Task StopAsync(CancellationToken cancellationToken)
    {
        await stopTicking.CancelAsync();
        await ticking.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await StopAsync(lathes, "the service is stopping");
        await stopShared.CancelAsync();
        await Task.WhenAll(background)
            .WaitAsync(TimeSpan.FromSeconds(3), CancellationToken.None)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    public void Dispose()
    {
        driver.Dispose();
        (bus as IDisposable)?.Dispose();
    }

    private static async Task StopAsync(IEnumerable<Lathe> stopping, string reason) =>
        await Task.WhenAll(stopping.Select(lathe => lathe.StopAsync(reason)).ToList())
            .WaitAsync(TimeToWithdraw)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    /// <summary>A lathe whose entry and jobs are unchanged is not touched. A changed one resumes from its stored state.</summary>
    private async Task ApplyAsync(Plant next)
    {
        var kept = lathes
            .Where(lathe =>
                next.Machines.Any(machine =>
                    machine.Id == lathe.Machine.Id
                    && Same(machine, lathe.Machine)
                    && machine.Link.Password?.Reveal() == lathe.Machine.Link.Password?.Reveal()
                )
            )
            .ToDictionary(lathe => lathe.Machine.Id);
        await StopAsync(lathes.Except(kept.Values), "its settings are changing");
        (plant, lathes) = (
            next,
            [.. next.Machines.Select(machine => kept.GetValueOrDefault(machine.Id) ?? new Lathe(machine, shared))]
        );
        (bus as EmbeddedBroker)?.Admit(lathes.Select(lathe => lathe.Link));
        foreach (var lathe in lathes.Except(kept.Values))
            lathe.Start(stopShared.Token);
    }

    private async Task TickAsync()
    {
        using var timer = new PeriodicTimer(TickTime);
        while (await timer.WaitForNextTickAsync(stopTicking.Token))
        {
            foreach (var lathe in lathes)
                lathe.Tick();
        }
    }

    private async Task KeepHouseAsync()
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(1));
        for (var second = 0L; await timer.WaitForNextTickAsync(stopTicking.Token); second++)
        {
            if (watcher?.Changed(NeedsRestart) is { } edited)
            {
                await ApplyAsync(edited);
                Quietly(() =>
                    shared.History.Audit(
                        new(
                            shared.Time.GetUtcNow(),
                            "service",
                            null,
                            "apply plant file",
                            $"{edited.Machines.Length} lathes"
                        )
                    )
                );
            }
            // One lathe at a time, so that no pause is long.
            if (second % 10 == 0 && lathes is [_, ..] all)
                Quietly(() =>
                    shared.History.Prune(
                        all[(int)(second / 10 % all.Length)].Machine.Id,
                        shared.Time.GetUtcNow().AddDays(-plant.HistoryDays)
                    )
                );
        }
    }

    private bool NeedsRestart(Plant next) =>
        !Same(
            (object)
                new
                {
                    next.Service,
                    Mqtt = next.Broker() ?? plant.Broker(),
                    next.Influx,
                    next.Recording,
                    next.Https,
                },
            new
            {
                plant.Service,
                Mqtt = plant.Broker(),
                plant.Influx,
                plant.Recording,
                plant.Https,
            }
        )
        || (next.Broker() is not null && next.Mqtt?.Password?.Reveal() != plant.Mqtt?.Password?.Reveal())
        || next.Influx?.Token?.Reveal() != plant.Influx?.Token?.Reveal();

    private static bool Same<T>(T a, T b) =>
        JsonSerializer.Serialize(a, Json.Compact) == JsonSerializer.Serialize(b, Json.Compact);

    /// <summary>A database that cannot be written is reported by the lathes' journals.</summary>
    private static void Quietly(Action write)
    {
        try
        {
            write();
        }
        catch (Microsoft.Data.Sqlite.SqliteException) { }
    }
}
