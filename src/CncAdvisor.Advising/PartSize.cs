using System.Text.Json.Serialization;
using CncAdvisor.Machining.Input;

namespace CncAdvisor.Advising;

/// <summary>The diameter that a tool finishes, as the drawing gives it.</summary>
public sealed record PartSize : IChecked
{
    /// <summary>A limit that lies further than this from the nominal size is a slip.</summary>
    private const double MostDeviationMm = 2;

    [Between(0.1, 10_000)]
    public required double NominalMm { get; init; }

    /// <summary>The limits are whole diameters, not deviations.</summary>
    public required double LowMm { get; init; }
    public required double HighMm { get; init; }

    /// <summary>A bore, which wear makes smaller.</summary>
    public bool Inside { get; init; }

    [JsonIgnore]
    public double CentreMm => (LowMm + HighMm) / 2;

    [JsonIgnore]
    public double ToleranceMm => HighMm - LowMm;

    /// <summary>1 where wear makes the diameter larger, and −1 where it makes it smaller.</summary>
    internal int WearDirection => Inside ? -1 : 1;

    public object Check(Problems at)
    {
        const string NotADiameter =
            "is far from the nominal size; give the whole diameter at that limit, and not its deviation.";
        at.AddIf(!(Math.Abs(LowMm - NominalMm) <= MostDeviationMm), "lowMm", NotADiameter);
        at.AddIf(!(Math.Abs(HighMm - NominalMm) <= MostDeviationMm), "highMm", NotADiameter);
        at.AddIf(LowMm >= HighMm, "lowMm", "is not below highMm; give the smallest good diameter here.");
        return this;
    }
}
