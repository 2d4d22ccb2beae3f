using CncAdvisor.Machining.Jobs;
using CncAdvisor.Machining.Laws;

namespace CncAdvisor.Machining.Reports;

/// <summary>How a table shows a regime: one cut's as speed and feed, and that of several as their one pair of overrides.</summary>
public readonly record struct RegimeColumns(Job? Job, Units Units)
{
    public string[] Headers =>
        Job?.Cuts is null ? ["n, rpm", $"s, {Units.Feed}", $"v, {Units.Speed}"] : ["Spindle, %", "Feed, %"];

    public object?[] Of(Outcome? regime)
    {
        if (regime is null)
            return new object?[Headers.Length];
        return Job?.Cuts is null
            ? [regime.Rpm, Units.OfMm(regime.FeedMmRev), Units.OfSpeed(regime.SpeedMMin)]
            : [Job.SpindlePct(regime.Rpm), Job.FeedPct(regime.FeedMmRev)];
    }
}
