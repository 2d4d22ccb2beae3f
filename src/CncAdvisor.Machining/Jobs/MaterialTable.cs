using System.Text.Json.Serialization;
using CncAdvisor.Machining.Input;

namespace CncAdvisor.Machining.Jobs;

/// <summary>The shipped cutting data. The head of materials.json says what each figure means.</summary>
public sealed record MaterialTable
{
    public static MaterialTable Shipped { get; } = Json.Embedded<MaterialTable>("materials.json");

    public required CommonFigures Common { get; init; }
    public required Dictionary<string, Material> Groups { get; init; }
}

/// <summary>The figures that no source gives by material.</summary>
public sealed record CommonFigures
{
    public required Figure Depth { get; init; }
    public required Figure Mf { get; init; }
    public required Figure Mp { get; init; }
    public required Figure ForceWear { get; init; }
    public required Figure FeedForceWear { get; init; }
    public required Figure RadialForceWear { get; init; }
}

/// <summary>A published value, its standard deviation, and where it comes from.</summary>
public sealed record Figure
{
    [Positive]
    public required double Value { get; init; }

    [Positive]
    public required double Spread { get; init; }
    public required string Source { get; init; }

    [JsonIgnore]
    public double RelativeSpread => Spread / Value;
}
