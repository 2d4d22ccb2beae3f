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
    public void HoldAll(Caller who, bool on)
    {
        authority.Require(who, Role.Supervisor);
        who.RequireCurrent(Versions.OfAll(machines));

        RejectedException? first = null;
        foreach (var machine in machines.All.Where(machine => machine.IsHeld != on || !machine.IsStored))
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
