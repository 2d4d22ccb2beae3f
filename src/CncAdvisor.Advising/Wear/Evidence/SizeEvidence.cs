namespace CncAdvisor.Advising.Wear;

/// <summary>
/// How far wear has moved a diameter: its size with the wear offset taken out. The filter reads that as it reads a load, with a
/// level, a rise and a trust of its own. Heat moves the level.
/// </summary>
/// <param name="growthMm">Positive where the tool has become shorter.</param>
/// <param name="heatVariance">Of all the drift so far, in mm².</param>
internal sealed class SizeEvidence(double growthMm, double heatVariance, WearModel model) : IEvidence
{
    public const string Channel = "size";

    /// <summary>A diameter moves by twice the flank wear times the tangent of the clearance angle, which is about 6°.</summary>
    public const double GrowthByWear = 0.21;

    /// <summary>In this unit, a life's growth and a gauge's noise are as large as those of a load's logarithm.</summary>
    private const double UnitMm = 0.2;

    private const double GaugeNoiseMm = 0.004;

    public Evidence Reading { get; } =
        new(Channel, model.Size, growthMm / UnitMm, Resolution: GaugeNoiseMm / UnitMm)
        {
            DriftVariance = heatVariance / (UnitMm * UnitMm),
        };

    public static ChannelModel UsualModel(double wearLimitMm) =>
        new()
        {
            Rise = Math.Exp(GrowthByWear * wearLimitMm / UnitMm) - 1,
            RiseDoubt = 0.2,
            RiseScatter = 0.1,
            // One edge of an insert stands out further than the next.
            GainScatter = 0.015 / UnitMm,
            Noise = GaugeNoiseMm / UnitMm,
            Wander = 0.003 / UnitMm,
            Trust = 0.7,
        };

    public double Weigh(WearFilter edge) => edge.Weigh(Reading);
}
