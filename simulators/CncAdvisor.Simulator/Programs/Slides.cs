using CncAdvisor.Advising;
using CncAdvisor.Advising.Guarding;
using CncAdvisor.Machining.Laws;
using CncAdvisor.Simulator.Physics;

namespace CncAdvisor.Simulator.Programs;

/// <summary>
/// Moves the tool through a program in continuous time. A reading catches whatever is going on at its instant, so a short
/// move can fall between two, as on a real control that is polled.
/// </summary>
internal sealed class Slides(LatheSpec spec, Panel panel)
{
    private const double RpmASecond = 1500;
    private const double LongestStepSeconds = 0.25;

    /// <summary>Feeding waits until the spindle is within this share of its speed.</summary>
    private const double AtSpeedShare = 0.02;

    private Place place = ToolPath.Home;
    private double sinceReading;
    private double rpmAtReading;

    public IEnumerable<Sample> Run(Move[] moves, Overrides overrides, Cutter cutter)
    {
        rpmAtReading = panel.Rpm;
        foreach (var move in moves)
        {
            var isUnderWay = move.Kind == MoveKind.Rapid;
            while (place != move.To)
            {
                var target = TargetRpm(move, overrides);
                isUnderWay |= Math.Abs(panel.Rpm - target) <= AtSpeedShare * target;
                var state = Step(move, isUnderWay ? MmPerMinute(move, overrides) : 0, overrides, cutter);
                if (sinceReading >= spec.SampleSeconds - 1e-9)
                    yield return Read(move, state.FeedMmRev, state.Work);
            }
        }
    }

    private static string BlockOf(Move move) =>
        move.Kind switch
        {
            MoveKind.Rapid => "G00",
            MoveKind.Feed => "G01",
            _ => "G32",
        };

    /// <summary>Under a surface speed, a rapid takes the rpm of its end point.</summary>
    private double TargetRpm(Move move, Overrides overrides) =>
        move.Spindle.RpmAt(move.Kind == MoveKind.Rapid ? move.To.X : place.X, overrides.SpindleOverridePct);

    /// <summary>A control ignores the feed override in a thread.</summary>
    private double MmPerMinute(Move move, Overrides overrides) =>
        move.Kind switch
        {
            MoveKind.Rapid => spec.RapidMmMin,
            MoveKind.Feed => panel.Rpm * move.FeedMmRev * overrides.FeedOverridePct / 100,
            _ => panel.Rpm * move.FeedMmRev,
        };

    private (double FeedMmRev, Work Work) Step(Move move, double mmPerMinute, Overrides overrides, Cutter cutter)
    {
        var secondsLeft = 60 * place.DistanceTo(move.To) / mmPerMinute;
        var seconds = Math.Min(secondsLeft, Math.Min(LongestStepSeconds, spec.SampleSeconds - sinceReading));
        var feed = panel.Rpm >= 1 ? mmPerMinute / panel.Rpm : 0;
        var work = default(Work);
        if (move.DepthMm > 0 && feed > 0)
            work = cutter.Cut(
                new Regime(Math.PI * move.CuttingDiameter(place) * panel.Rpm / 1000, feed, move.DepthMm),
                seconds / 60
            );

        place = seconds == secondsLeft ? move.To : place.Towards(move.To, seconds / secondsLeft);
        panel.Rpm += Math.Clamp(TargetRpm(move, overrides) - panel.Rpm, -RpmASecond * seconds, RpmASecond * seconds);
        sinceReading += seconds;
        return (feed, work);
    }

    private Sample Read(Move move, double feed, Work work)
    {
        var inertia = panel.Inertia(rpmAtReading);
        sinceReading = 0;
        rpmAtReading = panel.Rpm;
        panel.Shown = panel.Shown with
        {
            Block = BlockOf(move),
            DiameterMm = Math.Round(Math.Abs(place.X), 3),
            ZMm = Math.Round(place.Z, 3),
        };
        return panel.Read(feed, work.SpindlePct + inertia, work.FeedPct);
    }
}
