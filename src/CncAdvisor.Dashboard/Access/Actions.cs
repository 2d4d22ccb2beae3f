using CncAdvisor.Advising;
using CncAdvisor.Dashboard.Fronts;
using CncAdvisor.Shop.Deciding;

namespace CncAdvisor.Dashboard.Access;

/// <summary>What a person can do to a lathe, as a front for <see cref="LatheActions"/>. Each returns null when it is done.</summary>
public sealed class Actions(IFloor floor, Accounts accounts)
{
    private readonly LatheActions actions = new(HostedMachines.Behind(floor), accounts.Authority);

    public Denial? Give(Visitor who, string id, AdvisorInput input) =>
        Denial.Of(() => actions.Give(who.Caller, id, input));

    public Denial? Acknowledge(Visitor who, string id, string alertId) =>
        Denial.Of(() => actions.Acknowledge(who.Caller, id, alertId));

    /// <summary>A lathe that refuses keeps no other from it.</summary>
    public Denial? HoldFloor(Visitor who, bool on) => Denial.Of(() => actions.HoldAll(who.Caller, on));
}
