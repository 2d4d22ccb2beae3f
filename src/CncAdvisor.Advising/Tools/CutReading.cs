using CncAdvisor.Advising.Passes;
using CncAdvisor.Advising.Wear;
using CncAdvisor.Machining.Jobs;
using CncAdvisor.Machining.Laws;

namespace CncAdvisor.Advising.Tools;

/// <summary>Reads one pass through its job: the life that it used, and its loads with speed and feed taken out.</summary>
internal sealed class CutReading(PassAnalysis pass, Job job)
{
    /// <summary>For a job without a feed force: handbook exponents, which only have to carry a change of override.</summary>
    private static readonly PowerLaw UsualFeedForce = new()
    {
        C = 1,
        Depth = 1,
        Feed = 0.5,
        Speed = -0.4,
    };

    /// <summary>Without a diameter signal, rpm that moves in the cut means constant surface speed.</summary>
    private readonly bool holdsSurfaceSpeed =
        pass.Cutting.Max(BaseRpm) > 1.15 * pass.Cutting.Select(BaseRpm).Order().ElementAt(pass.Cutting.Length / 10);

    public static double BaseRpm(Moment moment) => moment.Rpm * 100.0 / Math.Max(moment.SpindlePct, 1);

    public double LifeUsed()
    {
        var perMinute = Remembered(regime => 1 / Outcome.LifeMinutes(job, regime));
        return pass.Cutting.Sum(moment => moment.Seconds / 60 * perMinute(moment));
    }

    public IEnumerable<Evidence> Evidence(string program, CutHabit habit, WearModel model, bool deadbanded)
    {
        var (rpm, feed) = (pass.MeanOverCutting(m => m.Rpm), pass.MeanOverCutting(m => m.Feed));
        var change = habit.Rpm > 0 ? double.Hypot(Math.Log(rpm / habit.Rpm), Math.Log(feed / habit.FeedMmRev)) : 0;
        var step = deadbanded ? 3 : 0.3;
        if (
            model.SpindleLoad is { } spindle
            && pass.IsLoaded
            && pass.NetLoad > 0
            && !habit.SpindleCeiling.Clips([.. pass.Steady.Select(s => s.Moment.Load)])
        )
        {
            var power = Expected(regime => job.Model.TangentialForce.At(regime, 0) * regime.SpeedMMin);
            yield return new(
                $"spindle {program}",
                spindle with
                {
                    Level = null,
                },
                Math.Log(pass.NetLoad.Value / power),
                change,
                step / pass.NetLoad.Value
            );
        }
        if (model.FeedLoad is not { } axis || pass.Steady.Any(s => s.Moment.FeedLoad < 0))
            yield break;
        var net = pass.Steady.Sum(s => s.Moment.FeedLoad * s.Moment.Travel) / Travel() - habit.FeedLoadInAir;
        if (net >= (deadbanded ? 15 : 3) && !habit.FeedCeiling.Clips([.. pass.Steady.Select(s => s.Moment.FeedLoad)]))
            yield return new(
                $"feed {program}",
                axis with
                {
                    Level = null,
                },
                Math.Log(net / Expected(regime => (job.Model.FeedForce ?? UsualFeedForce).At(regime, 0))),
                2 * change,
                step / net
            );
    }

    public double Travel() => pass.Steady.Sum(s => s.Moment.Travel);

    /// <summary>Whether the feed followed the spindle override as only a feed per minute does.</summary>
    public bool FeedsPerMinute() =>
        pass.Cutting.Count(m =>
            Math.Abs(m.SpindlePct - 100) >= 4
            && Math.Abs(m.Feed * m.SpindlePct / m.FeedPct / job.Cut.ProgrammedFeedMmRev!.Value - 1) < 0.015
        )
        > pass.Cutting.Length / 2;

    /// <summary>Overrides scale what the program commands, so they are only right if some cut of the pass is the job's.</summary>
    public string? Mismatch(bool atClamp)
    {
        var (rpm, feed) = (job.Cut.ProgrammedRpm!.Value, job.Cut.ProgrammedFeedMmRev!.Value);
        static bool Near(double value, double wanted) => Math.Abs(value / wanted - 1) <= 0.1;
        bool Some(Func<Moment, bool> test) =>
            pass.Cutting.Where(test).Sum(m => m.Seconds) >= 0.05 * pass.CuttingSeconds;
        if (
            !Some(m =>
                Near(m.Feed * 100 / m.FeedPct, feed)
                || Near(m.Feed * m.SpindlePct / m.FeedPct, feed)
                || Near(m.Feed, feed)
            )
        )
            return FormattableString.Invariant(
                $"the program feeds {pass.MeanOverCutting(m => m.Feed * 100 / Math.Max(m.FeedPct, 1)):0.###} mm/rev, but the job says {feed:0.###}"
            );
        return
            atClamp
            || holdsSurfaceSpeed
            || Some(m =>
                Near(BaseRpm(m), rpm) || Near(m.Rpm, rpm) || Near(BaseRpm(m) * m.Diameter, rpm * job.Cut.DiameterMm)
            )
            ? null
            : FormattableString.Invariant(
                $"the program turns {pass.MeanOverCutting(BaseRpm):0} rpm, but the job says {rpm:0}"
            );
    }

    private double Expected(Func<Regime, double> law)
    {
        var value = Remembered(law);
        return pass.Steady.Sum(s => value(s.Moment) * s.Moment.Travel) / Travel();
    }

    /// <summary>Most moments repeat the regime of the one before, so its powers are not taken again.</summary>
    private Func<Moment, double> Remembered(Func<Regime, double> law)
    {
        var (last, value) = (default(Regime), 0.0);
        return moment =>
        {
            var speed =
                moment.Diameter > 0
                    ? Math.PI * moment.Diameter * moment.Rpm / 1000
                    : job.Cut.SpeedAt(
                        holdsSurfaceSpeed ? job.Cut.ProgrammedRpm!.Value * moment.SpindlePct / 100 : moment.Rpm
                    );
            var regime = new Regime(Math.Max(speed, 0.1), moment.Feed, job.Cut.DepthMm);
            return regime == last ? value : value = law(last = regime);
        };
    }
}
