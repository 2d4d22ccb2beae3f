using CncAdvisor.Notices;
using CncAdvisor.Plants;
using CncAdvisor.SetUp;
using CncAdvisor.Storage.State;
using Microsoft.Data.Sqlite;

namespace CncAdvisor.Service;

/// <summary>What the service does beside advice: it takes up an edited plant file, sums up edges, and drops what is old.</summary>
/// <param name="watcher">Null where there is no file to watch.</param>
internal sealed partial class Maintenance(
    LivePlant plant,
    Floor floor,
    NoticeOffice notices,
    History history,
    ILogger log,
    PlantWatcher? watcher = null
) : BackgroundService
{
    private const string FileTopic = "plant file";
    private const int SlowTaskSeconds = 10;
    private const int EdgesASecond = 20;

    private readonly EdgeBook edges = new(history.Database);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(1));
        for (var second = 0L; await timer.WaitForNextTickAsync(stoppingToken); second++)
        {
            if (watcher?.HasChanged() == true)
                await ReloadAsync(watcher);
            Quietly(() => edges.CatchUp(EdgesASecond));
            if (second % SlowTaskSeconds != 0)
                continue;
            await floor.RetryUnstartedAsync();
            Quietly(() => PruneOne(second / SlowTaskSeconds));
            Quietly(notices.GiveUpOnOld);
        }
    }

    /// <summary>A database that cannot be written is reported by the lathes' journals.</summary>
    private static void Quietly(Action write)
    {
        try
        {
            write();
        }
        catch (SqliteException) { }
    }

    /// <summary>Whatever goes wrong with one edit, the next is still read.</summary>
    private async Task ReloadAsync(PlantWatcher edited)
    {
        try
        {
            await plant.TakeFileAsync(edited.Load());
            floor.Warnings.Set(FileTopic);
            LogChange(log, LogLevel.Information, null, "The edited plant file is applied.");
        }
        catch (InputException refusal)
        {
            Warn($"The edited plant file is not applied; the lathes run as before.\n{refusal.Message}", null);
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            Warn($"The edited plant file could not be applied; save it again to retry. {failure.Message}", failure);
        }
    }

    private void Warn(string warning, Exception? cause)
    {
        floor.Warnings.Set(FileTopic, warning);
        LogChange(log, LogLevel.Error, cause, warning);
    }

    /// <summary>One lathe at a time, so that no pause is long.</summary>
    private void PruneOne(long turn)
    {
        var current = plant.Now.Plant;
        if (current.Machines is [])
            return;
        var machine = current.Machines[turn % current.Machines.Length].Id;
        var kept = TimeSpan.FromDays(current.HistoryDays);
        history.Prune(machine, DateTimeOffset.UtcNow - kept);
        edges.Prune(machine, DateTimeOffset.UtcNow, kept);
    }

    [LoggerMessage(EventId = 5, Message = "{Change}")]
    private static partial void LogChange(ILogger log, LogLevel level, Exception? cause, string change);
}
