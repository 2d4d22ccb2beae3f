namespace CncAdvisor.Advising.Guarding.Rules;

/// <summary>Overrides scale the program, so they are wrong where the job is not the program's.</summary>
internal static class MismatchRule
{
    public static Ruling? Of(Situation situation) =>
        situation.Habit?.Mismatch is { } mismatch ? new Withdrawal(mismatch) : null;
}
