namespace CncAdvisor.Advising.Guarding.Rules;

/// <summary>An override rises by no more than a step from one advice to the next.</summary>
internal static class StepRule
{
    public const string Limited = "rises are limited for now";

    public static Ruling? Of(Situation situation)
    {
        var rise = situation.Settings.Overrides.MaxRisePct;
        return new Cap(
            new(situation.Standing.SpindleOverridePct + rise, situation.Standing.FeedOverridePct + rise),
            Limited
        );
    }
}
