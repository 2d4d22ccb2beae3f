using CncAdvisor.Advising;
using CncAdvisor.Machining;

namespace CncAdvisor.Simulator.Physics;

/// <summary>What the control shows, reading by reading, through meters that are noisy, coarse or clipped.</summary>
internal sealed class Panel(LatheSpec spec, Control control, Chance noise)
{
    /// <summary>The share of the cold idle load that is left falls by e in this time.</summary>
    private const double WarmUpSeconds = 2400;

    /// <summary>The chuck's inertia, as points of load for each rpm and rpm a second, and the most that the drive gives it.</summary>
    private const double InertiaPct = 1.5e-4;
    private const double MostInertiaPct = 110;

    private long readings;

    public Sample Shown { get; set; } =
        new()
        {
            Time = spec.Start,
            State = RunState.Ready,
            Program = spec.Program,
            Tool = "",
            SpindleOverridePct = 100,
            FeedOverridePct = 100,
            PartCount = spec.IsBarFed ? null : 0,
            Automatic = true,
        };

    public double Rpm { get; set; }

    /// <summary>The next reading.</summary>
    public Sample Read(double feed, double workPct = 0, double feedWorkPct = 0)
    {
        var seconds = ++readings * spec.SampleSeconds;
        var idle = Rpm == 0 ? 0 : spec.WarmIdlePct(Rpm) * (1 + spec.ColdShare * Math.Exp(-seconds / WarmUpSeconds));
        return Shown = Shown with
        {
            Time = spec.Start.AddMilliseconds(Math.Round(seconds * 1000)),
            SpindleRpm = Math.Round(Rpm * (1 + 0.0005 * noise.Normal()), 1),
            FeedMmRev = Math.Round(feed, 4),
            SpindleLoadPct = Meter(spec.Gain * (idle + workPct), Shown.SpindleLoadPct),
            FeedLoadPct = spec.HasFeedLoad ? Meter((feed > 0 ? 5 : 2) + feedWorkPct, Shown.FeedLoadPct) : null,
            AcknowledgedId = control.AcknowledgedId,
        };
    }

    /// <summary>Some time with no work done.</summary>
    public IEnumerable<Sample> Idle(double seconds, double feed = 0) =>
        Enumerable.Range(0, (int)Math.Ceiling(seconds / spec.SampleSeconds)).Select(_ => Read(feed));

    /// <summary>Brings the spindle to a speed, in about two seconds.</summary>
    public IEnumerable<Sample> Ramp(double target)
    {
        const double DrivingPct = 60;
        var most = Math.Max(Math.Max(Rpm, target) / 2, 50) * spec.SampleSeconds;
        while (Rpm != target)
        {
            var before = Rpm;
            Rpm = Math.Abs(target - Rpm) <= most ? target : Rpm + Math.Sign(target - Rpm) * most;
            yield return Read(0, DrivingPct + Inertia(before));
        }
    }

    /// <summary>The power that has gone into speeding up the chuck, or braking it, since the last reading.</summary>
    public double Inertia(double rpmBefore) =>
        Math.Min(
            MostInertiaPct,
            InertiaPct * Math.Abs(Rpm - rpmBefore) / spec.SampleSeconds * Math.Max(Rpm, rpmBefore)
        );

    private double Meter(double load, double? before)
    {
        var reading =
            load == 0
                ? 0
                : Math.Clamp(
                    Math.Round(load * (1 + 0.015 * noise.Normal()) + spec.NoisePct * noise.Normal()),
                    0,
                    spec.ClipPct
                );
        return before is { } held && Math.Abs(reading - held) < spec.DeadbandPct ? held : reading;
    }
}
