using CncAdvisor.Advising.Motion;
using CncAdvisor.Advising.Passes;
using CncAdvisor.Advising.Wear;
using CncAdvisor.Machining.Jobs;

namespace CncAdvisor.Advising.Tooling;

/// <summary>
/// Tells a warm-up or a dry run from light cutting. A pass is air if even a part of the tool's usual cut would show at its
/// speeds and feeds, and nothing shows. Any other feeding counts as cutting: too much wear is the safe mistake.
/// </summary>
/// <param name="usual">The job of the tool's usual cut.</param>
/// <param name="lightestShare">The share of that cut's load that the pass would have if it were in metal.</param>
internal sealed class AirRun(PassAnalysis pass, LoadMeter meter, Job usual, double lightestShare)
{
    // Air leaves no more than so many points above idle, or this share of the usual cut's load.
    private const double AirPoints = 1.5;
    private const double AirShare = 0.04;

    /// <summary>Single readings stray this much further than their mean.</summary>
    private const double NoisePoints = 3;

    /// <summary>A cold spindle idles this many times higher.</summary>
    private const double ColdFactor = 1.4;

    private readonly CutReading reading = new(pass, usual);

    /// <summary>The least load above idle that a meter shows for sure.</summary>
    public static double LeastVisible(LoadMeter meter) => meter.IsDeadbanded() ? 15 : 3;

    public bool IsAir()
    {
        var strokes = pass
            .AllFeeding.Where(feeding => feeding.IsSettled && feeding.Moment.Load >= 0)
            .GroupBy(feeding => feeding.Stroke, (_, stroke) => stroke.Select(feeding => feeding.Moment).ToList())
            .ToList();
        if (strokes is [])
            return false;
        var wouldShow = strokes.SelectMany(stroke => stroke).Average(reading.LoadIfCutting) * lightestShare;
        return wouldShow >= LeastVisible(meter) && strokes.TrueForAll(ShowsNothing);
    }

    private bool ShowsNothing(List<Moment> stroke)
    {
        var most = Math.Max(AirPoints, AirShare * stroke.Average(reading.LoadIfCutting));
        var meanStrays = NoisePoints / Math.Sqrt(stroke.Count) / 2;
        return stroke.Average(AboveIdle) <= most + meanStrays && stroke.Quantile(AboveIdle, 0.9) <= most + NoisePoints;
    }

    private double AboveIdle(Moment moment) => moment.Load - MostIdleAt(moment.Rpm);

    /// <summary>At a speed that was never seen idle, friction may have grown in proportion from the nearest slower one.</summary>
    private double MostIdleAt(double rpm)
    {
        if (meter.Idle.TryGetValue(LoadMeter.BandOf(rpm), out var known))
            return known.Load;
        if (meter.IdleAt(rpm) is not { } between)
            return ColdFactor * IdleByTheJob(rpm);
        var fastestRpm = meter.Idle.Values.Max(idle => idle.Rpm);
        return ColdFactor * between * Math.Max(1, rpm / fastestRpm);
    }

    /// <summary>A job's idle power is that of its own speed, and grows more slowly than the rpm above it.</summary>
    private double IdleByTheJob(double rpm)
    {
        var timesFaster = Math.Max(1, rpm / usual.Cut.CommandedRpm(usual.Cut.DiameterMm));
        return 100 * usual.Machine.IdlePowerKw / usual.Machine.PowerKw * Math.Sqrt(timesFaster);
    }
}
