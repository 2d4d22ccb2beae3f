using CncAdvisor.Storage.State;

namespace CncAdvisor.Dashboard;

/// <summary>The last eight hours' totals for the floor page. All pages share them, and none waits while they are summed.</summary>
public sealed class RecentSavings(IFloor floor, History history)
{
    private readonly Lock gate = new();
    private Task summing = Task.CompletedTask;
    private DateTimeOffset due;
    private ShiftRow? total;

    /// <summary>The share of the programmed regime's cost that was saved; null while nothing is known.</summary>
    public double? CostShare()
    {
        lock (gate)
        {
            if (summing.IsCompleted && DateTimeOffset.UtcNow >= due)
                summing = Task.Run(Sum);
        }
        return total is { Programmed.Cost: > 0 } known ? 1 - known.Spent.Cost / known.Programmed.Cost : null;
    }

    /// <summary>A large floor is summed less often, so that this never takes over a hundredth of a core.</summary>
    private void Sum()
    {
        var began = DateTimeOffset.UtcNow;
        total = ShiftReport.For(floor, history, began.AddHours(-8), began).Total;
        due = began.AddSeconds(Math.Clamp(100 * (DateTimeOffset.UtcNow - began).TotalSeconds, 5, 900));
    }
}
