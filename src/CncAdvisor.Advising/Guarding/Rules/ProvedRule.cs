namespace CncAdvisor.Advising.Guarding.Rules;

/// <summary>A rise is one step from overrides that a whole pass has really run, with nothing amiss. The program itself is proved.</summary>
internal static class ProvedRule
{
    public static Ruling? Of(Situation situation)
    {
        var calls = situation.Habit?.AllCalls.Select(call => call.Proved).ToList() ?? [null];
        if (calls.Contains(null))
            return new Cap(Overrides.None, "nothing is raised until a whole pass has run with nothing amiss");
        double OneStepFrom(Func<Overrides, double> pct) =>
            Math.Max(100, calls.Min(proved => pct(proved!.Value)) + situation.Settings.Overrides.MaxRisePct);
        var most = new Overrides(
            OneStepFrom(proved => proved.SpindleOverridePct),
            OneStepFrom(proved => proved.FeedOverridePct)
        );
        return new Cap(most, "that is one step from what has really run; a whole pass at it allows more");
    }
}
