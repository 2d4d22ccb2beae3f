using CncAdvisor.Advising;
using CncAdvisor.Shop.Access;
using CncAdvisor.Storage.State;

namespace CncAdvisor.Shop.Deciding;

/// <summary>What a supervisor does to a lathe: holds, approvals, entries and their corrections.</summary>
public sealed class LatheActions(IMachines machines, Authority authority)
{
    public void Give(Caller who, string id, AdvisorInput input)
    {
        authority.Require(who, Role.Supervisor);
        machines.Get(id).Act(input, who);
    }

    public void Acknowledge(Caller who, string id, string alertId)
    {
        authority.Require(who, Role.Supervisor);
        machines.Get(id).Acknowledge(alertId, who);
    }

    /// <summary>A lathe that refuses keeps no other from it. The first refusal is passed on at the end.</summary>
    /// <param name="among">The ids of the lathes that are meant; null for all.</param>
    public void HoldAll(Caller who, bool on, IReadOnlyCollection<string>? among = null)
    {
        authority.Require(who, Role.Supervisor);
        who.RequireCurrent(Versions.OfAll(machines));

        RejectedException? first = null;
        var meant = machines.All.Where(machine => among?.Contains(machine.Id) != false);
        foreach (var machine in meant.Where(machine => machine.IsHeld != on || !machine.IsStored))
        {
            try
            {
                machine.Act(new Hold(on), who with { Seen = null });
            }
            catch (RejectedException rejected)
            {
                first ??= rejected;
            }
        }
        if (first is not null)
            throw first;
    }
}
