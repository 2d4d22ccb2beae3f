namespace CncAdvisor.Advising.Passes;

/// <summary>A sample's figures, held for <paramref name="Seconds"/>. Feed is 0 unless feeding; a load below 0 is unknown.</summary>
public readonly record struct Moment(
    float At,
    float Seconds,
    float Rpm,
    float Feed,
    float Load,
    float FeedLoad,
    float Diameter,
    float SpindlePct,
    float FeedPct
)
{
    /// <summary>Millimetres along the cut. Weighting by it gives every cut the same share under any override.</summary>
    internal double Travel => Rpm * Feed * Seconds / 60.0;
}

/// <summary>The pass in progress. It only accumulates; <see cref="PassAnalysis"/> reads it when it ends.</summary>
public sealed class OpenPass
{
    /// <summary>At this many moments, neighbours are merged, so that a pass of any length takes bounded memory.</summary>
    private const int MostMoments = 2048;

    public required string Program { get; init; }
    public required string Tool { get; init; }
    public DateTimeOffset Start { get; init; }
    public double Seconds { get; set; }
    public List<Moment> Moments { get; init; } = [];
    public double ShortestMoment { get; set; }
    public bool HasFed { get; set; }
    public bool LostData { get; set; }
    public bool SawFeedPerMinute { get; set; }
    public double? ToolLifeUsed { get; set; }

    internal void Add(Sample sample, double seconds, bool seen)
    {
        var at = Seconds;
        Seconds += seconds;
        if (sample.State != RunState.Running || sample.Tool != Tool || seconds <= 0)
            return;
        LostData |= !seen || sample.SpindleLoadPct is null || sample.SpindleRpm is null || sample.FeedMmRev is null;
        HasFed |= sample.IsFeeding;
        if (sample.IsFeeding)
            ToolLifeUsed = sample.ToolLifeUsed;
        var moment = new Moment(
            (float)at,
            (float)seconds,
            (float)(sample.SpindleRpm ?? 0),
            sample.IsFeeding ? (float)sample.FeedMmRev!.Value : 0,
            seen ? (float)(sample.SpindleLoadPct ?? -1) : -1,
            (float)(sample.FeedLoadPct ?? -1),
            (float)(sample.DiameterMm ?? 0),
            (float)(sample.SpindleOverridePct ?? 100),
            (float)(sample.FeedOverridePct ?? 100)
        );
        if (Moments is [.., var last] && last.Seconds < ShortestMoment)
            Moments[^1] = last with { Seconds = last.Seconds + moment.Seconds };
        else
            Moments.Add(moment);
        if (Moments.Count >= MostMoments)
            Halve();
    }

    private void Halve()
    {
        for (var i = 0; i < MostMoments / 2; i++)
            Moments[i] = Moments[2 * i] with { Seconds = Moments[2 * i].Seconds + Moments[2 * i + 1].Seconds };
        Moments.RemoveRange(MostMoments / 2, MostMoments / 2);
        ShortestMoment = 0.9 * Moments.Sum(moment => moment.Seconds) / Moments.Count;
    }
}
