using CncAdvisor.Dashboard.Fronts;
using CncAdvisor.Shop.Plants;
using CncAdvisor.Shop.Reports;
using CncAdvisor.Storage.State;

namespace CncAdvisor.Dashboard;

/// <summary>The last eight hours' totals, as a front for <see cref="RecentSaving"/>.</summary>
public sealed class RecentSavings(IFloor floor, History history)
{
    private readonly RecentSaving recent = new(new(HostedMachines.Behind(floor), history, () => BookTerms.Usual));

    /// <summary>The share of the programmed regime's cost that was saved; null while nothing is known.</summary>
    public double? CostShare() => recent.CostShare();
}
