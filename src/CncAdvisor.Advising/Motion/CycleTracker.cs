using System.Text.Json.Serialization;
using CncAdvisor.Advising.Motion;

namespace CncAdvisor.Advising.Passes;

/// <summary>
/// A cycle runs from running to ready, through holds. A bar-fed lathe never gets ready, so there a cycle ends where the
/// part counter rose, once cutting starts again, or without a counter where the sequence of tools comes round.
/// </summary>
public sealed class CycleTracker
{
    /// <summary>Some operators end every part by a reset at a program stop. Such a run has this share of the usual running time.</summary>
    internal const double LeastShareBeforeAReset = 0.75;

    /// <summary>On a lathe that signals its cycles, tools that repeat are no cycle until it has been silent for this many.</summary>
    private const double SignalOverdueFactor = 3;

    public Cycle? Open { get; set; }

    /// <summary>How far into the open cycle the part counter rose.</summary>
    public double? CountedAtSeconds { get; set; }
    public bool HasCut { get; set; }
    public double Seconds { get; set; }
    public double SecondsSinceStart { get; set; }

    /// <summary>The usual time from one start to the next, 0 until known.</summary>
    public double PeriodSeconds { get; set; }

    /// <summary>The cycles that have begun.</summary>
    [JsonInclude]
    internal int Count { get; set; }

    [JsonInclude]
    internal ToolSequence Sequence { get; set; } = new();

    /// <summary>The length of the last cycle that the lathe itself ended, by getting ready or by counting.</summary>
    [JsonInclude]
    internal double SignalledSeconds { get; set; }

    /// <summary>The open cycle's start was not seen, or it had a long dropout.</summary>
    [JsonInclude]
    internal bool HasLostTrack { get; set; }

    /// <summary>Without stops: of the open cycle, and of the last one that cut.</summary>
    [JsonInclude]
    internal double RunningSeconds { get; set; }

    [JsonInclude]
    internal double LastRunningSeconds { get; set; }

    private bool HasRunItsCourse =>
        HasCut && LastRunningSeconds > 0 && RunningSeconds >= LeastShareBeforeAReset * LastRunningSeconds;

    /// <summary>Returns the end of a cycle, if the sample shows one.</summary>
    internal CycleEnd? Step(in SampleStep step, List<AdvisorEvent> events)
    {
        var now = step.Now;
        SecondsSinceStart += step.Seconds;
        if (Open is null)
        {
            if (now.State == RunState.Running)
                Begin(now, 0, step.ShowsAStart, step.IsBridged);
            return null;
        }
        Seconds += step.Seconds;
        RunningSeconds += step.Before?.State == RunState.Running ? step.Seconds : 0;
        if (step.IsGap)
            Open = Open with { Complete = false };
        HasLostTrack |= !step.IsBridged;
        if (now.State == RunState.Ready)
            return EndBySignal(
                Seconds,
                step.Before?.State == RunState.Running ? Ending.ByItself : Ending.Reset,
                events
            );
        var ended = FollowCounter(step, events);
        HasCut |= now.IsFeeding;
        return ended;
    }

    /// <summary>Takes a pass that has ended in the open cycle. Returns the end of that cycle, if the tools have come round.</summary>
    internal CycleEnd? FollowTools(PassMark pass, Sample now, double sampleSeconds, List<AdvisorEvent> events)
    {
        var lathesSignalIsDue = CountedAtSeconds is not null || Seconds < SignalOverdueFactor * SignalledSeconds;
        if (Open is null || lathesSignalIsDue)
            return null;
        var parts = Sequence.Add(pass with { EndedAtSeconds = Seconds }, sampleSeconds);
        if (parts == 0)
            return null;

        SignalledSeconds = 0;
        var holdsWholeParts = Open.Complete && Sequence.Marks.Count == parts * Sequence.Part.Count;
        if (parts > 1)
            EndFirstOfTwo(now, holdsWholeParts, events);
        End(Seconds, Ending.ByItself, events);
        Begin(now, 0, startSeen: true);
        return new(holdsWholeParts, parts > 1 ? Sequence.Part : null);
    }

    /// <summary>The recording ended inside a cycle.</summary>
    internal CycleEnd? Abandon(List<AdvisorEvent> events) => Open is null ? null : End(Seconds, Ending.Unseen, events);

    private CycleEnd? FollowCounter(in SampleStep step, List<AdvisorEvent> events)
    {
        if (HasCut && step.CountedAPart)
            CountedAtSeconds ??= Seconds;
        if (!step.Now.IsFeeding || CountedAtSeconds is not { } counted)
            return null;
        var since = Seconds - counted;
        var cutsAgain = since > 0 || step.Before?.IsFeeding != true;
        if (!cutsAgain)
            return null;
        var ended = EndBySignal(counted, Ending.ByItself, events);
        Begin(step.Now, since, !step.IsGap, step.IsBridged);
        return ended;
    }

    private CycleEnd EndBySignal(double seconds, Ending ending, List<AdvisorEvent> events)
    {
        // A bar feeder that gets ready at the end of a bar still has its parts told by their tools.
        if (HasCut && Sequence.Part.Count == 0)
            SignalledSeconds = seconds;
        Sequence.Part = [];
        return End(seconds, ending, events);
    }

    private void EndFirstOfTwo(Sample now, bool isComplete, List<AdvisorEvent> events)
    {
        var firstSeconds = Sequence.Marks[^(Sequence.Part.Count + 1)].EndedAtSeconds;
        var since = Seconds - firstSeconds;
        End(firstSeconds, isComplete ? Ending.ByItself : Ending.Unseen, events);
        Begin(now, since, startSeen: true);
        HasCut = true;
    }

    /// <param name="isBridged">A start that was not seen lies in a short dropout.</param>
    private void Begin(Sample now, double secondsAgo, bool startSeen, bool isBridged = true)
    {
        var followsWholeCycle = Seconds > 0 && HasCut;
        // A break between two cycles is not part of the rhythm, so a period counts up to twice its cycle.
        if (followsWholeCycle && startSeen)
            NotePeriod(Math.Min(SecondsSinceStart - secondsAgo, 2 * Seconds));
        Count++;
        Open = new Cycle(now.Program, now.Time.AddSeconds(-secondsAgo), 0, startSeen);
        Seconds = secondsAgo;
        SecondsSinceStart = secondsAgo;
        RunningSeconds = secondsAgo;
        HasLostTrack = !startSeen && !isBridged;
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

    private CycleEnd End(double seconds, Ending ending, List<AdvisorEvent> events)
    {
        var reachedItsEnd = ending == Ending.ByItself || (ending == Ending.Reset && HasRunItsCourse);
        var isWhole = Open!.Complete && reachedItsEnd;
        events.Add(
            Open with
            {
                Seconds = Math.Round(seconds, 3),
                Complete = Open.Complete && ending == Ending.ByItself,
                Finished = reachedItsEnd && !HasLostTrack,
            }
        );
        Open = null;
        Seconds = isWhole ? seconds : 0;
        LastRunningSeconds = HasCut ? RunningSeconds : LastRunningSeconds;
        Sequence.Marks.Clear();
        return new(isWhole);
    }

    private enum Ending
    {
        ByItself,
        Reset,
        Unseen,
    }
}
