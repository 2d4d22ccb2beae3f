namespace CncAdvisor.Advising.Passes;

/// <summary>
/// A cycle runs from running to ready, through holds. A bar-fed lathe never gets ready, so there a cycle ends where the
/// part counter rose, once cutting starts again.
/// </summary>
public sealed class CycleTracker
{
    public Cycle? Open { get; set; }

    /// <summary>How far into the open cycle the part counter rose.</summary>
    public double? CountedAtSeconds { get; set; }
    public bool HasCut { get; set; }
    public double Seconds { get; set; }
    public double SecondsSinceStart { get; set; }

    /// <summary>The usual time from one start to the next, 0 until known.</summary>
    public double PeriodSeconds { get; set; }

    internal void Step(
        Sample? before,
        Sample now,
        double seconds,
        bool isGap,
        bool wasCutOff,
        List<AdvisorEvent> events
    )
    {
        SecondsSinceStart += seconds;
        if (Open is null)
        {
            var startSeen = before is not null && !wasCutOff && !(isGap && now.IsFeeding);
            if (now.State == RunState.Running)
                Begin(now, 0, startSeen);
            return;
        }
        Seconds += seconds;
        if (isGap)
            Open = Open with { Complete = false };
        if (now.State == RunState.Ready)
        {
            End(Seconds, before?.State == RunState.Running, events);
            return;
        }
        if (HasCut && now.PartCount > before?.PartCount)
            CountedAtSeconds ??= Seconds;
        if (now.IsFeeding && CountedAtSeconds is { } counted && (Seconds > counted || before?.IsFeeding != true))
        {
            var since = Seconds - counted;
            End(counted, true, events);
            Begin(now, since, !isGap);
        }
        HasCut |= now.IsFeeding;
    }

    /// <summary>The recording ended inside a cycle.</summary>
    internal void Abandon(List<AdvisorEvent> events)
    {
        if (Open is not null)
            End(Seconds, false, events);
    }

    private void Begin(Sample now, double secondsAgo, bool startSeen)
    {
        // A break between two cycles is not part of the rhythm, so a period counts up to twice its cycle.
        if (Seconds > 0 && HasCut && startSeen)
            PeriodSeconds =
                PeriodSeconds == 0
                    ? Period()
                    : PeriodSeconds + 0.3 * (Math.Min(Period(), 2 * PeriodSeconds) - PeriodSeconds);
        Open = new Cycle(now.Program, now.Time.AddSeconds(-secondsAgo), 0, startSeen);
        (Seconds, SecondsSinceStart, CountedAtSeconds, HasCut) = (secondsAgo, secondsAgo, null, now.IsFeeding);

        double Period() => Math.Min(SecondsSinceStart - secondsAgo, 2 * Seconds);
    }

    private void End(double seconds, bool finished, List<AdvisorEvent> events)
    {
        var cycle = Open! with { Seconds = Math.Round(seconds, 3), Complete = Open.Complete && finished };
        events.Add(cycle);
        (Open, Seconds) = (null, cycle.Complete ? seconds : 0);
    }
}
