using CncAdvisor.Shop.Notices;
using CncAdvisor.Shop.Running;

namespace CncAdvisor.Shop.Upkeep;

/// <summary>
/// What the service does beside advice. Each task has its own rhythm, so a slow one holds up no other. One that fails is shown
/// on the floor page and tried again, and stops nothing.
/// </summary>
/// <param name="plantFile">Null where there is no file to watch.</param>
internal sealed class Maintenance(
    Floor floor,
    BelievedClock clock,
    Bookkeeping books,
    FolderCare folder,
    PlantFileWatch? plantFile,
    WeeklyReports weekly,
    Warnings warnings
)
{
    private static readonly TimeSpan Often = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan Seldom = TimeSpan.FromSeconds(10);

    /// <summary>A check reads the whole database, so it waits so many times as long as it took.</summary>
    private const int CheckPauseFactor = 1000;
    private static readonly TimeSpan LongestPause = TimeSpan.FromDays(1);

    public Task RunAsync(CancellationToken stop) =>
        Task.WhenAll(
            RepeatAsync("Reading the plant file", Often, () => plantFile?.TakeEditAsync() ?? Task.CompletedTask, stop),
            RepeatAsync("Starting a lathe", Seldom, floor.RetryUnstartedAsync, stop),
            RepeatAsync("Keeping the time", Often, Done(clock.Step), stop),
            RepeatAsync("Summing up", Often, Done(books.SumUp), stop),
            RepeatAsync("Pruning", Seldom, Done(books.Prune), stop),
            RepeatAsync("Naming damage", Often, Done(folder.NameDamagedData), stop),
            RepeatAsync("Checking files", Seldom, Done(folder.CheckFiles), stop),
            RepeatAsync(
                "The weekly report",
                Seldom,
                Done(() => weekly.SendIfDue(clock.Now, stop)),
                stop,
                pauseFactor: 10
            ),
            RepeatAsync("Giving back memory", Seldom, Done(NativeHeap.Trim), stop),
            RepeatAsync(
                "Checking the database",
                Seldom,
                Done(() => folder.CheckDatabase(stop)),
                stop,
                CheckPauseFactor
            ),
            RepeatAsync("The daily backup", Seldom, Done(() => folder.BackUp(stop)), stop, pauseFactor: 10)
        );

    private static Func<Task> Done(Action work) => () => Task.Run(work);

    /// <param name="pauseFactor">The pause is at least so many times as long as the work took.</param>
    private async Task RepeatAsync(
        string task,
        TimeSpan pause,
        Func<Task> work,
        CancellationToken stop,
        int pauseFactor = 0
    )
    {
        for (var next = Often; await HasWaitedAsync(next, stop); )
        {
            var began = TimeProvider.System.GetTimestamp();
            try
            {
                await work();
                warnings.Set(task, []);
            }
            catch (Exception failure) when (!stop.IsCancellationRequested)
            {
                var known = RejectedException.Of(failure);
                warnings.Set(
                    task,
                    [$"{task} has failed, and is tried again. {(known ?? failure).Message}"],
                    known is null ? failure : null
                );
            }
            var earned = pauseFactor * TimeProvider.System.GetElapsedTime(began);
            next = TimeSpan.FromTicks(Math.Clamp(earned.Ticks, pause.Ticks, LongestPause.Ticks));
        }
    }

    private static async Task<bool> HasWaitedAsync(TimeSpan pause, CancellationToken stop)
    {
        await Task.Delay(pause, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return !stop.IsCancellationRequested;
    }
}
