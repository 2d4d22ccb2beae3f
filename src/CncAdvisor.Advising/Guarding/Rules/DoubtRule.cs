namespace CncAdvisor.Advising.Guarding.Rules;

/// <summary>While the load is not what wear explains, nothing is sped up.</summary>
internal static class DoubtRule
{
    public static Ruling? Of(Situation situation) =>
        situation.Tool.InDoubt ? new Cap(situation.Standing, StepRule.Limited) : null;
}
