using CncAdvisor.Advising.Motion;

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

    internal void Step(in SampleStep step, List<AdvisorEvent> events)
    {
        var now = step.Now;
        SecondsSinceStart += step.Seconds;
        if (Open is null)
        {
            if (now.State == RunState.Running)
                Begin(now, 0, step.ShowsAStart);
            return;
        }
        Seconds += step.Seconds;
        if (step.IsGap)
            Open = Open with { Complete = false };
        if (now.State == RunState.Ready)
        {
            End(Seconds, step.Before?.State == RunState.Running, events);
            return;
        }
        FollowCounter(step, events);
        HasCut |= now.IsFeeding;
    }

    /// <summary>The recording ended inside a cycle.</summary>
    internal void Abandon(List<AdvisorEvent> events)
    {
        if (Open is not null)
            End(Seconds, false, events);
    }

    private void FollowCounter(in SampleStep step, List<AdvisorEvent> events)
    {
        if (HasCut && step.CountedAPart)
            CountedAtSeconds ??= Seconds;
        if (!step.Now.IsFeeding || CountedAtSeconds is not { } counted)
            return;
        var since = Seconds - counted;
        var cutsAgain = since > 0 || step.Before?.IsFeeding != true;
        if (!cutsAgain)
            return;
        End(counted, true, events);
        Begin(step.Now, since, !step.IsGap);
    }

    private void Begin(Sample now, double secondsAgo, bool startSeen)
    {
        var followsWholeCycle = Seconds > 0 && HasCut;
        // A break between two cycles is not part of the rhythm, so a period counts up to twice its cycle.
        if (followsWholeCycle && startSeen)
            NotePeriod(Math.Min(SecondsSinceStart - secondsAgo, 2 * Seconds));
        Open = new Cycle(now.Program, now.Time.AddSeconds(-secondsAgo), 0, startSeen);
        Seconds = secondsAgo;
        SecondsSinceStart = secondsAgo;
        CountedAtSeconds = null;
        HasCut = now.IsFeeding;
    }

    private void NotePeriod(double period)
    {
        const double NewestWeight = 0.3;
        PeriodSeconds =
            PeriodSeconds == 0
                ? period
                : PeriodSeconds + NewestWeight * (Math.Min(period, 2 * PeriodSeconds) - PeriodSeconds);
    }

    private void End(double seconds, bool finished, List<AdvisorEvent> events)
    {
        var cycle = Open! with { Seconds = Math.Round(seconds, 3), Complete = Open.Complete && finished };
        events.Add(cycle);
        Open = null;
        Seconds = cycle.Complete ? seconds : 0;
    }
}
