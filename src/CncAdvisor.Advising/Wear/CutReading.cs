using CncAdvisor.Advising.Motion;
using CncAdvisor.Advising.Passes;
using CncAdvisor.Machining.Jobs;
using CncAdvisor.Machining.Laws;

namespace CncAdvisor.Advising.Wear;

/// <summary>Reads one pass through its job: the life that it used, and the loads that speed and feed alone would give.</summary>
internal sealed class CutReading(PassAnalysis pass, Job job)
{
    private const double SlowestSpeedMMin = 0.1;

    /// <summary>For a job without a feed force: handbook exponents, which only have to carry a change of override.</summary>
    private static readonly PowerLaw UsualFeedForce = new()
    {
        C = 1,
        Depth = 1,
        Feed = 0.5,
        Speed = -0.4,
    };

    private readonly bool holdsSurfaceSpeed = Spindle.MovesInCut(pass.Cutting);

    public double LifeUsed()
    {
        var perMinute = Remembered(regime => 1 / Outcome.LifeMinutes(job, regime));
        return pass.Cutting.Sum(moment => moment.Seconds / 60 * perMinute(moment));
    }

    /// <summary>In proportion to a sharp edge's spindle load.</summary>
    public double ExpectedPower() => Expected(regime => job.Model.TangentialForce.At(regime, 0) * regime.SpeedMMin);

    public double ExpectedFeedForce() => Expected(regime => (job.Model.FeedForce ?? UsualFeedForce).At(regime, 0));

    private double Expected(Func<Regime, double> law)
    {
        var value = Remembered(law);
        return pass.Steady.WeightedMean(steady => value(steady.Moment), steady => steady.Moment.Travel);
    }

    /// <summary>Most moments repeat the regime of the one before, so its powers are not taken again.</summary>
    private Func<Moment, double> Remembered(Func<Regime, double> law)
    {
        var last = default(Regime);
        var value = 0.0;
        return moment =>
        {
            var regime = RegimeOf(moment);
            if (regime != last)
                value = law(regime);
            last = regime;
            return value;
        };
    }

    private Regime RegimeOf(Moment moment) =>
        new(Math.Max(SpeedOf(moment), SlowestSpeedMMin), moment.Feed, job.Cut.DepthMm);

    /// <summary>Without a diameter signal, rpm that moves in the cut means constant surface speed.</summary>
    private double SpeedOf(Moment moment) =>
        moment.Diameter > 0
            ? Math.PI * moment.Diameter * moment.Rpm / 1000
            : job.Cut.SpeedAt(holdsSurfaceSpeed ? job.Cut.ProgrammedRpm!.Value * moment.SpindlePct / 100 : moment.Rpm);
}
