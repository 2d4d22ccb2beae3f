namespace CncAdvisor.Advising.Guarding.Rules;

/// <summary>An override rises by no more than a step from one advice to the next.</summary>
internal static class StepRule
{
    public const string Limited = "rises are limited for now";

    public static Ruling? Of(Situation situation)
    {
        var rise = situation.Settings.Overrides.MaxRisePct;
        var from = DoubtRule.StartFrom(situation.Standing, situation.Edge);
        return new Cap(new(from.SpindleOverridePct + rise, from.FeedOverridePct + rise), Limited);
    }
}
