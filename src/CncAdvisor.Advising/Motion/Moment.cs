using System.Text.Json.Serialization;

namespace CncAdvisor.Advising.Passes;

/// <summary>A sample's figures, held for <paramref name="Seconds"/>. Feed is 0 unless feeding; a load below 0 is unknown.</summary>
/// <remarks>The order of the figures is part of the stored format.</remarks>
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
    /// <summary>0 where the lathe does not give it.</summary>
    [JsonInclude]
    internal float Z { get; init; }

    /// <summary>Millimetres along the cut. Weighting by it gives every cut the same share under any override.</summary>
    public double Travel => Rpm * Feed * Seconds / 60.0;

    /// <summary>The rpm as it would be without an override.</summary>
    internal double ProgrammedRpm => Rpm * 100.0 / Math.Max(SpindlePct, 1);

    public double ProgrammedFeed => Feed * 100.0 / Math.Max(FeedPct, 1);

    /// <summary>The surface speed as it would be without an override; 0 without a diameter.</summary>
    internal double ProgrammedSpeed => Math.PI * Diameter * ProgrammedRpm / 1000;

    /// <param name="seen">False where the sample stands in for a time in which nothing was heard.</param>
    internal static Moment Of(Sample sample, double at, double seconds, bool seen) =>
        new(
            (float)at,
            (float)seconds,
            (float)(sample.SpindleRpm ?? 0),
            sample.IsFeeding ? (float)sample.FeedMmRev!.Value : 0,
            seen ? (float)(sample.SpindleLoadPct ?? -1) : -1,
            (float)(sample.FeedLoadPct ?? -1),
            (float)(sample.DiameterMm ?? 0),
            (float)(sample.SpindleOverridePct ?? 100),
            (float)(sample.FeedOverridePct ?? 100)
        )
        {
            Z = (float)(sample.ZMm ?? 0),
        };
}
