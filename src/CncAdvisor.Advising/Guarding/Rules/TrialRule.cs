namespace CncAdvisor.Advising.Guarding.Rules;

/// <summary>In a trial, every other edge runs as programmed. Both kinds are changed by their wear, so only the overrides differ.</summary>
internal static class TrialRule
{
    /// <summary>Null for a tool that is in no trial.</summary>
    public static RanUnder? ArmOf(AdvisorSettings settings, string tool, int edge)
    {
        if (settings.TrialTools?.Contains(tool) != true)
            return null;
        return int.IsEvenInteger(edge) ? RanUnder.Program : RanUnder.Advice;
    }

    public static Ruling? Of(Situation situation) =>
        ArmOf(situation.Settings, situation.Slot.Tool, situation.Edge.Edge.Number) == RanUnder.Program
            ? new Withdrawal("in the trial this edge runs without advice, and the next one with it")
            : null;
}
