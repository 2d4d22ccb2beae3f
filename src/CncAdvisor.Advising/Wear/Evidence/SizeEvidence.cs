using CncAdvisor.Advising.Sizes;

namespace CncAdvisor.Advising.Wear;

/// <summary>
/// How far wear has moved a diameter: its size with the wear offset taken out. The filter reads that as it reads a load, with a
/// level, a rise and a trust of its own. Heat moves the level.
/// </summary>
/// <param name="growthMm">Positive where the tool has become shorter.</param>
internal sealed class SizeEvidence(double growthMm, Warmth warmth, WearModel model) : IEvidence
{
    public const string Channel = "size";

    /// <summary>A diameter moves by twice the flank wear times the tangent of the clearance angle, which is about 6°.</summary>
    public const double GrowthByWear = 0.21;

    /// <summary>In this unit, a life's growth and a gauge's noise are as large as those of a load's logarithm.</summary>
    private const double UnitMm = 0.2;

    private const double GaugeNoiseMm = 0.004;

    /// <summary>An offset that leans this far against wear may have the wrong sign.</summary>
    private const double MostLeanAgainstMm = 0.005;

    public Evidence Reading { get; } =
        new(Channel, model.Size, growthMm / UnitMm, Resolution: GaugeNoiseMm / UnitMm)
        {
            DriftVariance = warmth.Variance / (UnitMm * UnitMm),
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

    /// <summary>Null without an offset that is believed, since corrections hide wear from the gauge.</summary>
    public static SizeEvidence? OfGauge(double sizeMm, PartSize size, OffsetTrack offset, WearModel model) =>
        offset.IsBelieved && size.WearDirection * offset.Lean <= MostLeanAgainstMm
            ? new(size.WearDirection * (sizeMm - size.CentreMm - offset.Believed), offset.Warmth, model)
            : null;

    public double Weigh(WearFilter edge) => edge.Weigh(Reading);
}
