using System.Text.Json.Serialization;
using CncAdvisor.Machining.Input;
using CncAdvisor.Machining.Laws;

namespace CncAdvisor.Machining.Jobs;

public sealed record JobLimits
{
    [Positive]
    public double? MinSpeedMMin { get; init; }

    [Positive]
    public double? MaxSpeedMMin { get; init; }

    [Positive]
    public double? MinFeedRateMmMin { get; init; }

    /// <summary>On the tangential force, whatever it is that would give way: the jaws, the insert or the part.</summary>
    [Positive]
    public double? MaxForceN { get; init; }

    [Positive]
    public double? MinToolLifeMin { get; init; }

    [Positive]
    public double? MinPartsPerEdge { get; init; }

    [Positive]
    public double? MaxRoughnessUm { get; init; }

    [Positive]
    public double? MaxRaUm { get; init; }

    [Positive]
    public double? MaxRzUm { get; init; }

    /// <summary>Limits that the advisor's rules add, and that no file states.</summary>
    [JsonIgnore]
    public Limit[]? Ruled { get; init; }
}
