using CncAdvisor.Machining.Laws;
using static System.FormattableString;

namespace CncAdvisor.Machining.Jobs;

/// <summary>The laws that follow from a material's figures.</summary>
public static class MaterialLaws
{
    // The chip at which forces are given, and the life for which speeds are.
    private const double RatedChipMm = 0.2;
    private const double RatedLifeMin = 15;

    /// <summary>Rz of the published stainless shaft. No source gives a law by material, so it never lets advice raise a feed.</summary>
    private static readonly PowerLaw Roughness = new()
    {
        C = 147.5,
        Depth = 0.338,
        Feed = 1.253,
        Speed = -0.25,
        Wear = 0.96,
    };

    private static CommonFigures Common => MaterialTable.Shipped.Common;

    public static CuttingModel Of(Material material) =>
        new()
        {
            Source = SourceOf(material),
            ToolLife = [ToolLife(material)],
            TangentialForce = TangentialForce(material),
            RadialForce = Force(material, material.RadialForceShare.Value, Common.Mp, Common.RadialForceWear),
            FeedForce = Force(material, material.FeedForceShare.Value, Common.Mf, Common.FeedForceWear),
            Roughness = Roughness,
        };

    public static PowerLaw TangentialForce(Material material) => Force(material, 1, material.Mc, Common.ForceWear);

    /// <summary>Kienzle's law at an approach angle of 90°.</summary>
    private static PowerLaw Force(Material material, double share, Figure exponent, Figure wear) =>
        new()
        {
            C = Math.Round(share * material.SpecificForce.Value * Math.Pow(RatedChipMm, exponent.Value)),
            Depth = 1,
            Feed = Math.Round(1 - exponent.Value, 2),
            Wear = wear.Value,
        };

    private static ToolLifeBand ToolLife(Material material) =>
        new()
        {
            C = Math.Round(
                material.SpeedMMin.Value
                    * Math.Pow(RatedLifeMin, material.Life.Value)
                    * Math.Pow(material.AtFeedMmRev, material.Feed.Value)
                    * Math.Pow(material.AtDepthMm, Common.Depth.Value),
                1
            ),
            Life = material.Life.Value,
            Depth = Common.Depth.Value,
            Feed = material.Feed.Value,
        };

    private static string SourceOf(Material material)
    {
        var speed = Invariant(
            $"{RatedLifeMin} min of life at {Words(material.SpeedMMin)} m/min, {material.AtFeedMmRev} mm/rev and {material.AtDepthMm} mm"
        );
        var force = Invariant($"{Words(material.SpecificForce)} N/mm² at {RatedChipMm} mm");
        return $"Catalogue figures, not checked in your shop: {speed} ({material.SpeedMMin.Source}); {force} ({material.SpecificForce.Source}).";
    }

    private static string Words(Figure figure) => Invariant($"{figure.Value} ± {figure.Spread}");
}
