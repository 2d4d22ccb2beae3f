namespace CncAdvisor.Advising.Guarding.Rules;

/// <summary>An override would spoil a thread.</summary>
internal static class KindRule
{
    public const string Threads = "this tool threads or taps";

    public static Ruling? Of(Situation situation) =>
        situation.Operation.Threading || situation.Tool.Threads ? new Withdrawal(Threads) : null;
}
