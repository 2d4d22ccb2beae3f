using CncAdvisor.Advising;
using CncAdvisor.Dashboard.Access;
using CncAdvisor.Shop;
using CncAdvisor.Shop.Watching;

namespace CncAdvisor.Dashboard.Fronts;

/// <summary>Shows a running service through <see cref="IFloor"/> and its views, which pages take and routes answer with.</summary>
internal sealed class FloorFront(ILiveFloor floor) : IFloor
{
    public IMachines Machines => floor;

    public IReadOnlyList<string> Notices => floor.Notices;

    public IReadOnlyList<LatheView> Lathes() => [.. floor.Snapshots().Select(Views.Of)];

    public ILathe? Find(string id) => floor.Find(id) is ILiveLathe lathe ? new LatheFront(lathe) : null;

    private sealed class LatheFront(ILiveLathe lathe) : ILathe
    {
        public AdvisorSettings Settings => lathe.Settings;

        public LatheView View() => Views.Of(lathe.Snapshot());

        public IReadOnlyList<LoadPoint> RecentLoad() =>
            [.. lathe.RecentLoad().Select(reading => new LoadPoint(reading.Time, reading.LoadPct, reading.Steady))];

        public string? Act(AdvisorInput input, string who) => Denial.Of(() => lathe.Act(input, new(who, null)))?.Why;

        public string? Acknowledge(string alertId, string who) =>
            Denial.Of(() => lathe.Acknowledge(alertId, new(who, null)))?.Why;

        public EntryView[] Entries(string tool) => lathe.Entries(tool);

        public MeasurementGain? BestMeasurement(string program, string tool) => lathe.BestMeasurement(program, tool);
    }
}
