namespace CncAdvisor.Advising.Guarding.Rules;

/// <summary>No advice while the lathe is silent, unfit, on hold or claimed by another service.</summary>
internal static class LatheRule
{
    public const string NoData = "the lathe is not sending data";

    public static Ruling? Of(Situation situation) => situation.Blocked is { } reason ? new Withdrawal(reason) : null;
}
