using CncAdvisor.Storage.State;

namespace CncAdvisor.Shop.Reports;

/// <summary>The last eight hours' totals, for the floor page. All pages share them, and none waits while they are summed.</summary>
public sealed class RecentSaving(ShopReports reports)
{
    /// <summary>A large floor is summed less often, so that this never takes over a hundredth of a core.</summary>
    private const int PauseFactor = 100;
    private const double ShortestPauseSeconds = 5;
    private const double LongestPauseSeconds = 900;

    private readonly Lock gate = new();
    private Task summing = Task.CompletedTask;
    private long summedAt;
    private TimeSpan pause;
    private Production? total;

    /// <summary>The share of the programmed regime's cost that was saved; null while nothing is known.</summary>
    public double? CostShare()
    {
        lock (gate)
        {
            if (summing.IsCompleted && TimeProvider.System.GetElapsedTime(summedAt) >= pause)
                summing = Task.Run(Sum);
        }
        return total is { Programmed.Cost: > 0 } known ? 1 - known.Spent.Cost / known.Programmed.Cost : null;
    }

    private void Sum()
    {
        summedAt = TimeProvider.System.GetTimestamp();
        total = reports.Production(ReportQuery.Of(null, null, ReportQuery.UsualForShift)).Total;
        var seconds = PauseFactor * TimeProvider.System.GetElapsedTime(summedAt).TotalSeconds;
        pause = TimeSpan.FromSeconds(Math.Clamp(seconds, ShortestPauseSeconds, LongestPauseSeconds));
    }
}
