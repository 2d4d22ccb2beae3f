using System.Collections.Immutable;
using CncAdvisor.Advising.Tooling.Pooling;
using CncAdvisor.Dashboard;
using CncAdvisor.Links;
using CncAdvisor.Links.OpcUa;
using CncAdvisor.Notices;
using CncAdvisor.Plants;
using CncAdvisor.Storage.Influx;
using CncAdvisor.Storage.Sessions;
using CncAdvisor.Storage.State;

namespace CncAdvisor.Service;

/// <summary>All the lathes of one service, and what they share. It starts them, ticks them, swaps those that are edited, and stops them in order.</summary>
internal sealed partial class Floor : IFloor, IHostedService, IDisposable
{
    private const string UnstartedTopic = "unstarted";
    private static readonly TimeSpan TickTime = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan TimeToWithdraw = TimeSpan.FromSeconds(4);
    private static readonly TimeSpan TimeToLeave = TimeSpan.FromSeconds(3);

    private readonly CancellationTokenSource stopTicking = new();
    private readonly CancellationTokenSource stopShared = new();
    private readonly SemaphoreSlim swapping = new(1);
    private readonly NodeDriver driver = new();
    private readonly Facilities shared;
    private readonly SharedBroker broker;
    private Plant plant;
    private Roster roster = new([]);
    private Task ticking = Task.CompletedTask;
    private Task?[] background = [];

    public Floor(
        Plant plant,
        HostSettings host,
        History history,
        Metrics metrics,
        NoticeOffice notices,
        Warnings warnings,
        ILogger log
    )
    {
        this.plant = plant;
        Warnings = warnings;
        Connector = new OpcUaConnector(driver, new Certificates(host.DataFolder));
        broker = new SharedBroker(plant, log);
        shared = new(
            history,
            new Pool(),
            new RecordingWriter(host.DataFolder, plant.Recording, TimeProvider.System),
            plant.Influx is null ? null : new InfluxExport(plant.Influx, host.DataFolder, log),
            context => LatheLink.For(context, broker.Bus, Connector),
            TimeProvider.System,
            log,
            metrics.NoteLag
        )
        {
            Notify = notices.Post,
            Ask = notices.Post,
        };
        metrics.Observe(() => roster.All.Select(lathe => lathe.View()), shared.Influx);
    }

    public Warnings Warnings { get; }

    public OpcUaConnector Connector { get; }

    public IReadOnlyList<string> Notices =>
        shared.Influx?.Fault is { } fault ? [.. Warnings.All, $"InfluxDB: {fault}."] : [.. Warnings.All];

    /// <summary>Why the service cannot do its work; null when it can. A lathe that is off does not count.</summary>
    public string? NotReady
    {
        get
        {
            if (stopTicking.IsCancellationRequested)
                return "stopping";
            return ticking.IsCompleted ? "not running" : broker.Bus?.Fault;
        }
    }

    public IReadOnlyList<LatheView> Lathes() =>
        [.. roster.All.Select(lathe => lathe.View()), .. broker.Peers?.Lathes() ?? []];

    public ILathe? Find(string id) => roster.ById.GetValueOrDefault(id);

    public async Task StartAsync(CancellationToken cancellationToken)
    {
        await ApplyAsync(plant);
        await broker.StartAsync(stopShared.Token);
        background =
        [
            shared.Recordings.RunAsync(stopShared.Token),
            shared.Influx?.RunAsync(stopShared.Token),
            broker.Peers?.RunAsync(() => roster.All, stopTicking.Token),
        ];
        ticking = Task.Run(TickAsync, CancellationToken.None);
    }

    public async Task StopAsync(CancellationToken cancellationToken)
    {
        await stopTicking.CancelAsync();
        await ticking.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await swapping.WaitAsync(CancellationToken.None);
        await StopAsync(roster.All, "the service is stopping");
        swapping.Release();
        await stopShared.CancelAsync();
        await Task.WhenAll([.. background.OfType<Task>(), broker.Running])
            .WaitAsync(TimeToLeave, CancellationToken.None)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    public bool NeedsRestartFor(Plant next)
    {
        var keepsBroker = broker.Settings is { } running
            ? SettingsMatch.OfBroker(running, next.Broker() ?? running)
            : next.Mqtt is null;
        return !keepsBroker || !SettingsMatch.OfService(plant, next);
    }

    /// <summary>Does what may fail, before a change is stored.</summary>
    public Task PrepareForAsync(Plant next) => broker.StartIfNewlyNeededAsync(next, stopShared.Token);

    /// <summary>A lathe whose entry and jobs are unchanged is not touched. A changed one resumes from its stored state.</summary>
    public Task ApplyAsync(Plant next) => SwapInTurnAsync(() => next);

    public Task RetryUnstartedAsync() =>
        Warnings.Of(UnstartedTopic) is [] ? Task.CompletedTask : SwapInTurnAsync(() => plant);

    public void Dispose()
    {
        driver.Dispose();
        broker.Dispose();
    }

    private static async Task StopAsync(IEnumerable<Lathe> stopping, string reason) =>
        await Task.WhenAll(stopping.Select(lathe => lathe.StopAsync(reason)).ToList())
            .WaitAsync(TimeToWithdraw)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    private async Task SwapInTurnAsync(Func<Plant> next)
    {
        await swapping.WaitAsync();
        try
        {
            if (!stopTicking.IsCancellationRequested)
                await SwapAsync(next());
        }
        finally
        {
            swapping.Release();
        }
    }

    private async Task SwapAsync(Plant next)
    {
        var kept = next.Machines.Select(Unchanged).OfType<Lathe>().ToDictionary(lathe => lathe.Machine.Id);
        await StopAsync(roster.All.Except(kept.Values), "its settings are changing");

        var faults = new List<string>();
        var lathes = next.Machines.Select(machine => kept.GetValueOrDefault(machine.Id) ?? Create(machine, faults));
        plant = next;
        roster = new([.. lathes.OfType<Lathe>()]);
        Warnings.Set(UnstartedTopic, faults);
        broker.Admit(roster.All);
        foreach (var lathe in roster.All.Except(kept.Values))
            lathe.Start(stopShared.Token);
    }

    private Lathe? Unchanged(PlantMachine machine) =>
        roster.ById.GetValueOrDefault(machine.Id) is { } lathe && SettingsMatch.OfLathe(machine, lathe.Machine)
            ? lathe
            : null;

    /// <summary>A lathe that cannot be started must not keep the others from it.</summary>
    private Lathe? Create(PlantMachine machine, List<string> faults)
    {
        try
        {
            return new Lathe(machine, shared);
        }
        catch (Exception e) when (e is not OutOfMemoryException)
        {
            var fault = $"{machine.Id} could not be started, and is tried again every 10 s: {e.Message}";
            if (!Warnings.Of(UnstartedTopic).Contains(fault))
                LogFault(shared.Log, e, fault);
            faults.Add(fault);
            return null;
        }
    }

    private async Task TickAsync()
    {
        using var timer = new PeriodicTimer(TickTime);
        while (await timer.WaitForNextTickAsync(stopTicking.Token))
        {
            foreach (var lathe in roster.All)
                lathe.Tick();
            broker.HostSparkplugIfNeeded(roster.All, stopShared.Token);
        }
    }

    [LoggerMessage(7, LogLevel.Error, "{Fault}")]
    private static partial void LogFault(ILogger log, Exception cause, string fault);

    /// <summary>Replaced whole, so that pages read it without a lock.</summary>
    private sealed record Roster(ImmutableArray<Lathe> All)
    {
        public Dictionary<string, Lathe> ById { get; } = All.ToDictionary(lathe => lathe.Machine.Id);
    }
}
