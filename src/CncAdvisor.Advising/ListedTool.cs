using CncAdvisor.Machining.Input;
using CncAdvisor.Machining.Jobs;

namespace CncAdvisor.Advising;

/// <summary>What a tool is for. Only the first two get overrides; the others have their wear counted.</summary>
public enum Duty
{
    Roughing,
    Finishing,
    Threading,
    Grooving,
    Drilling,
}

/// <summary>A tool whose operations are to be advised as they are learned.</summary>
public sealed record ListedTool : IChecked
{
    /// <summary>Left out, it matches any program.</summary>
    public string? Program { get; init; }
    public required string Tool { get; init; }
    public required Duty Duty { get; init; }

    /// <summary>The count at which the shop changes the edge today, with the program at 100%.</summary>
    [Between(0.01, 1_000_000)]
    public required double PartsPerEdge { get; init; }

    [Between(0.01, 5)]
    public double WearLimitMm { get; init; } = 0.4;

    [Between(0.01, 50)]
    public double? NoseRadiusMm { get; init; }

    [Positive]
    public double? MaxRaUm { get; init; }

    /// <summary>The diameter that it finishes, if that is gauged.</summary>
    public PartSize? Size { get; init; }

    /// <summary>Its shape and grade. Tools with the same insert in one group of materials share what their edges teach.</summary>
    public string? Insert { get; init; }

    /// <summary>With <see cref="MaxFeedMmRev"/>, the chip-breaker's window. A cut that is programmed below it is only kept from going lower.</summary>
    [Between(0.001, 5)]
    public double? MinFeedMmRev { get; init; }

    /// <summary>A program that runs above it is brought under it.</summary>
    [Between(0.001, 5)]
    public double? MaxFeedMmRev { get; init; }

    /// <summary>The highest surface speed of any cut. A program that runs above it is brought under it.</summary>
    [Between(1, 10_000)]
    public double? MaxSpeedMMin { get; init; }

    /// <summary>In place of the lathe's band.</summary>
    public double[]? FeedPct { get; init; }
    public double[]? SpindlePct { get; init; }

    /// <summary>The price of one of its edges, in place of the lathe's.</summary>
    [Positive]
    public double? EdgeCost { get; init; }

    internal Costs CostsGiven(Costs lathes) => EdgeCost is { } price ? lathes with { Edge = price } : lathes;

    public object Check(Problems at)
    {
        at.AddIf(MaxRaUm is not null && NoseRadiusMm is null, "noseRadiusMm", "is missing; maxRaUm needs it.");
        at.AddIf(
            MinFeedMmRev > MaxFeedMmRev,
            "minFeedMmRev",
            "is above maxFeedMmRev; give the chip-breaker's lowest feed here."
        );
        OverrideBand.CheckBand(at, "feedPct", FeedPct);
        OverrideBand.CheckBand(at, "spindlePct", SpindlePct);
        return this with
        {
            Tool = ToolNumbers.Checked(Tool, at),
            Insert = Insert?.Any(char.IsLetterOrDigit) == true ? Insert : null,
        };
    }
}
