using CncAdvisor.Advising;
using CncAdvisor.Advising.Guarding;
using CncAdvisor.Storage.State;

namespace CncAdvisor.Shop.Running;

/// <summary>Each pass issues advice under a new number. A person decides on its figures, so a decision holds while those stand.</summary>
internal static class RenewedAdvice
{
    private const int Searched = 200;

    /// <summary>The decision, for the advice that now awaits one with the same figures; else as it was given.</summary>
    public static Approval For(Approval decision, GuardState guard, History history, string machine)
    {
        if (guard.Slots.Exists(slot => slot.AwaitingApproval?.Id == decision.AdviceId))
            return decision;
        var record = history.Advice(machine, Searched).Find(each => each.Advice.Id == decision.AdviceId);
        if (record is not { Delivery: Delivery.AwaitsApproval, Advice: var seen })
            return decision;
        return guard.Find(seen.Program, seen.Tool)?.AwaitingApproval is { } newest && newest.Overrides == seen.Overrides
            ? decision with
            {
                AdviceId = newest.Id,
            }
            : decision;
    }
}
