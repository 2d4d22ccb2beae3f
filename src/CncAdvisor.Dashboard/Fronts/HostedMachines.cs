using CncAdvisor.Advising;
using CncAdvisor.Shop;
using CncAdvisor.Shop.Access;

namespace CncAdvisor.Dashboard.Fronts;

/// <summary>Lets the use cases work on an <see cref="IFloor"/> that another program supplies.</summary>
internal sealed class HostedMachines(IFloor floor) : IMachines
{
    public IReadOnlyList<IMachine> All =>
        [.. floor.Lathes().Where(view => view.Owner is null).Select(view => new Machine(floor, view.Id, () => view))];

    public static IMachines Behind(IFloor floor) => floor is FloorFront own ? own.Machines : new HostedMachines(floor);

    public IMachine? Find(string id) => floor.Find(id) is { } lathe ? new Machine(floor, id, lathe.View) : null;

    private sealed class Machine(IFloor floor, string id, Func<LatheView> view) : IMachine
    {
        public string Id => id;
        public string? Line => view().Line;
        public bool IsHeld => view().Held;
        public AdvisorSettings Settings => floor.Find(id)?.Settings ?? new();

        private ILathe Lathe => floor.Find(id) ?? throw RejectedException.NoLathe(id);

        public void Act(AdvisorInput input, Caller who) => ThrowIfRefused(Lathe.Act(input, who.AuditName));

        public void Acknowledge(string alertId, Caller who) =>
            ThrowIfRefused(Lathe.Acknowledge(alertId, who.AuditName));

        private static void ThrowIfRefused(string? reason)
        {
            if (reason is not null)
                throw new RejectedException(Rejection.Conflict, reason);
        }
    }
}
