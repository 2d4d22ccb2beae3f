namespace CncAdvisor.Advising.Guarding.Rules;

/// <summary>The operator has the last word.</summary>
internal static class OperatorRule
{
    public const string Overruled = "the operator has set the overrides";

    public static Ruling? Of(Situation situation) => situation.Slot.Overruled ? new Withdrawal(Overruled) : null;
}
