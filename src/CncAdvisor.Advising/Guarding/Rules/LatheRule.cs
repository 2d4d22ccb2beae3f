namespace CncAdvisor.Advising.Guarding.Rules;

/// <summary>No advice while the lathe is silent, unfit, on hold or claimed by another service.</summary>
internal static class LatheRule
{
    public static Ruling? Of(Situation situation) =>
        situation.Lathe.Blocked is { } reason ? new Withdrawal(reason) : null;
}
