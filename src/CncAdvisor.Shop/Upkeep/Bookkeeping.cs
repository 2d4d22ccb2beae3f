using CncAdvisor.Shop.Access;
using CncAdvisor.Shop.SetUp;
using CncAdvisor.Storage.State;

namespace CncAdvisor.Shop.Upkeep;

/// <summary>Sums up edges and hours that are over, and drops what is old. It does a little at a time, so that no lathe waits long.</summary>
internal sealed class Bookkeeping(Database database, LivePlant plant, BelievedClock clock, RepeatGuard repeats)
{
    private const int EdgesATurn = 20;
    private const int HoursATurn = 20;

    private readonly EdgeBook edges = new(database);
    private readonly ProductionBook production = new(database);
    private readonly History history = new(database);

    /// <summary>The lathes that may have an hour to sum up, since this hour began.</summary>
    private Queue<string> behind = [];
    private long hour;
    private long prunings;

    public void SumUp()
    {
        edges.CatchUp(EdgesATurn);

        var now = clock.Now;
        if (behind.Count == 0 && hour != now.UtcTicks / TimeSpan.TicksPerHour)
        {
            hour = now.UtcTicks / TimeSpan.TicksPerHour;
            behind = new(plant.Now.Plant.Machines.Select(machine => machine.Id));
        }
        for (var turn = 0; turn < HoursATurn && behind.TryDequeue(out var machine); turn++)
        {
            if (production.SumUpNextHour(machine, now))
                behind.Enqueue(machine);
        }
    }

    /// <summary>One lathe's history at a time.</summary>
    public void Prune()
    {
        var now = clock.Now;
        var current = plant.Now.Plant;
        plant.Notices.GiveUpOnOld(now);
        repeats.Prune(now);
        if (current.Machines is [])
            return;

        var machine = current.Machines[prunings++ % current.Machines.Length].Id;
        var kept = TimeSpan.FromDays(current.HistoryDays);
        history.Prune(machine, now - kept);
        edges.Prune(machine, now, kept);
    }
}
