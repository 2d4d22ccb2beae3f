namespace CncAdvisor.Advising.Guarding.Rules;

/// <summary>An override rises by no more than a step from one advice to the next.</summary>
internal static class StepRule
{
    public static Ruling? Of(Situation situation)
    {
        var rise = situation.Settings.Overrides.MaxRisePct;
        var from = DoubtRule.StartFrom(situation.Standing, situation.Edge);
        var most = new Overrides(from.SpindleOverridePct + rise, from.FeedOverridePct + rise);
        return new Cap(most, FormattableString.Invariant($"advice rises by at most {rise:0.#} points at a time"))
        {
            Remedy = "run one more pass",
        };
    }
}
