using CncAdvisor.Machining.Input;
using CncAdvisor.Machining.Laws;

namespace CncAdvisor.Advising.Wear;

/// <summary>A value at a reference regime, with exponents away from it and a factor for each material.</summary>
public sealed record LogLinear
{
    [Positive]
    public required double Value { get; init; }

    [Positive]
    public required double SpeedMMin { get; init; }

    [Positive]
    public required double FeedMmRev { get; init; }

    [Positive]
    public required double DepthMm { get; init; }

    [Positive]
    public double? SpindleRpm { get; init; }

    [Between(-20, 20)]
    public double Speed { get; init; }

    [Between(-20, 20)]
    public double Feed { get; init; }

    [Between(-20, 20)]
    public double Depth { get; init; }

    [Between(-20, 20)]
    public double Rpm { get; init; }

    /// <summary>The logarithm of each material's factor.</summary>
    public Dictionary<string, double> Materials { get; init; } = [];

    public Regime Reference() => new(SpeedMMin, FeedMmRev, DepthMm);

    public double At(Regime regime, string? material, double? rpm = null) =>
        Value
        * Math.Pow(regime.SpeedMMin / SpeedMMin, Speed)
        * Math.Pow(regime.FeedMmRev / FeedMmRev, Feed)
        * Math.Pow(regime.DepthMm / DepthMm, Depth)
        * Math.Pow(rpm / SpindleRpm ?? 1, Rpm)
        * Math.Exp(Materials.GetValueOrDefault(material?.ToLowerInvariant() ?? ""));
}
