using CncAdvisor.Advising.Guarding;
using CncAdvisor.Machining;
using CncAdvisor.Machining.Jobs;
using CncAdvisor.Machining.Laws;

namespace CncAdvisor.Simulator.Physics;

/// <summary>
/// The simulator's own law of tool life. Taylor's straight line on log axes is only a tangent to a real tool's curve, which
/// falls away on both sides: through heat at higher speeds and feeds, and through adhesion at lower ones. The line touches
/// the curve at the programmed regime, and the advisor knows nothing of the bend.
/// </summary>
/// <param name="SpeedBend">The loss in the logarithm of life, for the square of the logarithm of the override.</param>
internal readonly record struct TrueLife(double SpeedBend, double FeedBend)
{
    /// <summary>At worst, 120% of the speed gives 6% less life than the line, and 120% of the feed 3% less.</summary>
    public static TrueLife Draw(ulong seed)
    {
        var chance = new Chance(seed ^ 0x11FE);
        return new(chance.Between(0, 2), chance.Between(0, 1));
    }

    /// <summary>On the tangent. Only the job's constants are used, and none of the product's arithmetic.</summary>
    public static double TangentMinutes(Job job, Regime regime)
    {
        if (job.Model.Networks?.WearRate is { } rate)
            return job.Tool.WearLimitMm / rate.At(regime.SpeedMMin, regime.FeedMmRev, regime.DepthMm);

        var bands = job.Model.ToolLife;
        var band = bands.FirstOrDefault(each => regime.FeedMmRev <= each.UpToFeedMmRev) ?? bands[^1];
        var lnSeverity =
            Math.Log(regime.SpeedMMin) + band.Feed * Math.Log(regime.FeedMmRev) + band.Depth * Math.Log(regime.DepthMm);
        return Math.Exp((Math.Log(band.C) - lnSeverity) / band.Life);
    }

    /// <summary>The share of the tangent's life that is left under some overrides.</summary>
    public double ShareAt(Overrides overrides)
    {
        var speed = Math.Log(overrides.SpindleOverridePct / 100);
        var feed = Math.Log(overrides.FeedOverridePct / 100);
        return Math.Exp(-SpeedBend * speed * speed - FeedBend * feed * feed);
    }
}
