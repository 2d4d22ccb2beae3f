using System.Text.Json.Nodes;
using CncAdvisor.Machining.Jobs;
using CncAdvisor.Machining.Laws;

namespace CncAdvisor.Commands;

internal static class RegimeJson
{
    /// <summary>An outcome with its overrides, where the job says what is programmed, and with each of several cuts.</summary>
    public static JsonObject Of(Job job, Outcome regime)
    {
        List<object> parts = [regime];
        if (job.SpindlePct(regime.Rpm) is { } spindle && job.FeedPct(regime.FeedMmRev) is { } feed)
            parts.Add(new { SpindleOverridePct = spindle, FeedOverridePct = feed });
        if (job.Cuts is not null)
            parts.Add(new { Cuts = regime.OfEachCut(job) });
        return Output.Merge([.. parts]);
    }
}
