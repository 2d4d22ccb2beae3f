namespace CncAdvisor.Advising.Guarding.Rules;

/// <summary>A rise is one step from overrides that a whole pass has really run, with nothing amiss. The program itself is proved.</summary>
internal static class ProvedRule
{
    public static Ruling? Of(Situation situation)
    {
        var calls = situation.Habit?.AllCalls.Select(call => call.Proved).ToList() ?? [null];
        if (calls.Contains(null))
            return new Cap(Overrides.None, "the last pass was not seen whole, or had something amiss")
            {
                Remedy = "run a usual pass",
            };

        var step = situation.Settings.Overrides.MaxRisePct;
        double OneStepFrom(Func<Overrides, double> pct) =>
            Math.Max(100, calls.Min(proved => pct(proved!.Value)) + step);
        var most = new Overrides(
            OneStepFrom(proved => proved.SpindleOverridePct),
            OneStepFrom(proved => proved.FeedOverridePct)
        );
        return new Cap(
            most,
            FormattableString.Invariant($"a rise is at most {step:0.#} points above what has really run")
        )
        {
            Remedy = "run a whole pass at this setting",
        };
    }
}
