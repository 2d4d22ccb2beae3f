using System.Text.Json.Serialization;

namespace CncAdvisor.Advising.Tooling;

/// <summary>A reading that is not believed until someone confirms it.</summary>
/// <param name="Ratio">The reading over what was expected.</param>
/// <param name="Edge">With <paramref name="Passes"/>, when it was taken.</param>
internal sealed record Query(string Words, bool IsOfFinish, double Ratio, int Edge, int Passes)
{
    /// <summary>A slipped decimal or the wrong unit is further off than this factor, and is likely to be repeated.</summary>
    private const double MostFactorWithoutASlip = 4;

    private const double SameRatioFactor = 1.4;

    public int EntryId { get; init; }

    public bool IsOfSize { get; init; }

    /// <summary>The question lapses once this edge is out.</summary>
    public int LastEdge { get; init; } = Edge;

    /// <summary>If it is true, the edge or the finish is worse than is believed.</summary>
    [JsonIgnore]
    public bool IsBadNews => Ratio > 1;

    /// <summary>The kind of reading that takes its place or settles it.</summary>
    public bool IsOfTheKindOf(Entry entry) =>
        IsOfFinish == (entry.Kind == EntryKind.RoughnessMeasured) && IsOfSize == (entry.Kind == EntryKind.SizeMeasured);

    /// <summary>Two readings on different occasions that are off alike are no slip.</summary>
    public bool IsBorneOutBy(Query? earlier)
    {
        if (IsOfSize || earlier is null || (earlier.Edge, earlier.Passes) == (Edge, Passes))
            return false;
        var isOffAlike = IsWithin(Ratio / earlier.Ratio, SameRatioFactor);
        return isOffAlike && IsWithin(Ratio, MostFactorWithoutASlip);
    }

    private static bool IsWithin(double ratio, double factor) => ratio <= factor && ratio >= 1 / factor;
}
