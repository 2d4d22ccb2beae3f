using CncAdvisor.Advising.Operations;

namespace CncAdvisor.Advising.Guarding.Rules;

/// <summary>
/// The operator has the last word, and a no lasts. There is no advice while the dials are the operator's. A setting to which
/// raised advice was turned down stays a ceiling until a supervisor lifts it.
/// </summary>
internal static class OperatorRule
{
    public const string Overruled = "the operator has set the dials; advice comes back after a pass at 100%";

    public static Ruling? Of(Situation situation) =>
        situation switch
        {
            { Slot.Overruled: true } => new Withdrawal(Overruled),
            { Proof.Ceiling: { Cause: CeilingCause.Operator } ceiling } => new Cap(
                ceiling.Most,
                $"the operator turned raised advice down to {ceiling.Seen.InWords()}",
                "operatorsCeiling"
            )
            {
                Remedy = "have a supervisor lift the ceiling",
            },
            _ => null,
        };
}
