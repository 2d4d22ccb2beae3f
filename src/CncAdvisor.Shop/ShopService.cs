using CncAdvisor.Advising.Tooling.Pooling;
using CncAdvisor.Shop.Notices;
using CncAdvisor.Shop.Plants;
using CncAdvisor.Shop.Replay;
using CncAdvisor.Shop.Running;
using CncAdvisor.Shop.SetUp;
using CncAdvisor.Shop.Upkeep;
using CncAdvisor.Shop.Watching;
using CncAdvisor.Storage.Influx;
using CncAdvisor.Storage.Sessions;

namespace CncAdvisor.Shop;

/// <summary>The points that wait for InfluxDB, and those that have left the outbox.</summary>
public sealed record OutboxCounts(long Queued, long Written, long Dropped, long Refused);

/// <summary>The running service: its lathes, its notices and its upkeep, put together.</summary>
public sealed class ShopService : IDisposable
{
    private readonly CancellationTokenSource stopping = new();
    private readonly ShopData data;
    private readonly Floor floor;
    private readonly LivePlant plant;
    private readonly NoticeOffice notices;
    private readonly Maintenance maintenance;
    private readonly InfluxExport? influx;
    private Task[] background = [];

    /// <param name="watcher">Null where there is no plant file to watch.</param>
    /// <param name="noteLag">Is told the seconds from an input's arrival until what came of it has been handed to the link.</param>
    public ShopService(ShopData data, PlantWatcher? watcher, ILogger log, Action<double> noteLag)
    {
        this.data = data;
        var time = TimeProvider.System;
        var warnings = new Warnings(log);
        var clock = new BelievedClock(data.Database, data.Audit, warnings, time);
        var recordings = new RecordingWriter(data.Folder, data.Plant.Recording, time) { BelievedNow = () => clock.Now };
        influx = data.Plant.Influx is null ? null : new InfluxExport(data.Plant.Influx, data.Folder, log);
        notices = new(data.Database, data.Audit, warnings, time);
        floor = new(data.Plant, data.Certificates, warnings, log, connect =>
            new(data.History, new Pool(), recordings, influx, connect, time, log, noteLag)
            {
                Notify = notices.Post,
                Ask = notices.Post,
            }
        );
        plant = new(data, floor, notices, warnings);
        UseCases = new(floor, new FolderSessions(data.Folder), data.History, data.Authority, plant);

        var books = new Bookkeeping(data.Database, plant, clock, UseCases.Repeats);
        var files = watcher is null ? null : new PlantFileWatch(watcher, plant, warnings, log);
        var weekly = new WeeklyReports(floor, UseCases.Hours, data.History, () => plant.Now.Plant);
        maintenance = new(floor, clock, books, new FolderCare(data, clock, warnings), files, weekly, warnings);
    }

    public UseCases UseCases { get; }

    public ILiveFloor Floor => floor;

    /// <summary>Null where the plant has no InfluxDB.</summary>
    public OutboxCounts? Outbox =>
        influx is null ? null : new(influx.Queued, influx.Written, influx.Dropped, influx.Refused);

    /// <summary>Why the service cannot do its work; null when it can.</summary>
    public string? NotReady => data.Database.Damage ?? floor.NotReady;

    public async Task StartAsync()
    {
        plant.Begin();
        await floor.StartAsync();
        background = [notices.RunAsync(stopping.Token), maintenance.RunAsync(stopping.Token)];
    }

    /// <summary>Returns the failure of the first task that the service cannot do without; null if it is stopped first.</summary>
    public async Task<Exception?> FailureAsync()
    {
        await foreach (var ended in Task.WhenEach([.. floor.Running, .. background]))
        {
            if (ended.Exception is { } failure)
                return failure.InnerException;
        }
        return null;
    }

    /// <summary>Withdraws all advice.</summary>
    public async Task StopAsync()
    {
        await stopping.CancelAsync();
        await Task.WhenAll([floor.StopAsync(), .. background]).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    public void Dispose()
    {
        plant.Dispose();
        floor.Dispose();
        stopping.Dispose();
    }
}
