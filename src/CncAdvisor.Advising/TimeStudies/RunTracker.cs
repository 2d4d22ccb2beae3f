using CncAdvisor.Advising.Motion;
using CncAdvisor.Advising.Passes;

namespace CncAdvisor.Advising.TimeStudies;

/// <summary>Cuts a lathe's time into runs, where the advisor would see its cycles begin and end, but with no look into the passes.</summary>
/// <param name="take">Is given each run once the wait after it is known.</param>
internal sealed class RunTracker(ToolNumbers numbers, Action<Run> take)
{
    private readonly CycleTracker cycles = new();
    private readonly List<AdvisorEvent> ended = [];
    private readonly Standstill standstill = new();
    private Run? last;
    private ToolUse? use;

    /// <summary>The call of a tool that is going on: its feeding as programmed, and the sum of that over the feed.</summary>
    private (double Seconds, double OverFeed) call;

    /// <summary>Null between two runs.</summary>
    public Run? Open { get; private set; }

    /// <param name="isInShift">All of the step lies within the plant's shifts.</param>
    public void Take(in SampleStep step, bool isInShift, double usualStepSeconds)
    {
        if (step.IsGap)
            BreakOff(step.Now.Time);
        else if (step.Before is { } before)
            Count(before, step.Seconds, isInShift);
        if (step.Now.State == RunState.Running && standstill.HasBegun)
            EndStandstill(step.Now.Time, wentOffline: false);

        var startWasSeen = cycles.Open?.Complete == true;
        if (ChoosesAnotherProgram(step))
            cycles.Abandon(ended);
        else if (cycles.Step(step, ended) is null)
            FollowTools(step.Now, usualStepSeconds);
        if (ended is not [])
            Close(startWasSeen, wasReset: step.Before?.State == RunState.Paused && cycles.Open is null);
        if (Open is null && cycles.Open is not null)
            Begin(step.Now.Program ?? "");
    }

    /// <summary>The data ends, or goes on only after a long gap.</summary>
    public void BreakOff(DateTimeOffset now)
    {
        EndStandstill(now, wentOffline: true);
        if (cycles.Abandon(ended) is not null)
            Close(isTimed: false, wasReset: false);
        Release(nextProgram: null);
    }

    private static bool ChoosesAnotherProgram(in SampleStep step) =>
        step
            is {
                Before: { State: RunState.Paused, Program: { } was },
                Now: { State: RunState.Paused, Program: { } now }
            }
        && was != now;

    private void Count(Sample sample, double seconds, bool isInShift)
    {
        if (sample.State != RunState.Running)
        {
            standstill.Add(seconds, isInCycle: Open is not null && cycles.CountedAtSeconds is null, isInShift);
            return;
        }
        if (Open is null)
            return;

        Open.RunningSeconds += seconds;
        if (sample.Tool is not { Length: > 0 } reported)
            return;
        var (program, tool) = (sample.Program ?? "", numbers.NameOf(reported));
        if (use?.Tool != tool || use.Program != program)
            use = Open.UseOf(program, tool);
        use?.Add(sample, seconds);
        if (!sample.IsFeeding)
            return;
        var programmed = seconds * ToolUse.PaceOf(sample);
        call = (call.Seconds + programmed, call.OverFeed + programmed / sample.FeedMmRev!.Value);
    }

    /// <summary>The feed of a call is a harmonic mean, which a slow rapid hardly moves.</summary>
    private void FollowTools(Sample now, double usualStepSeconds)
    {
        if (use is null || now.Tool is not { Length: > 0 } reported || numbers.NameOf(reported) == use.Tool)
            return;
        if (call.Seconds > 0)
            cycles.FollowTools(
                new(use.Program, use.Tool, call.Seconds / call.OverFeed, call.Seconds),
                now,
                usualStepSeconds,
                ended
            );
        call = default;
    }

    private void EndStandstill(DateTimeOffset now, bool wentOffline)
    {
        var stopped = standstill.End(Open ?? last, now, wentOffline);
        use?.StoppedSeconds += stopped;
    }

    private void Close(bool isTimed, bool wasReset)
    {
        last = Open!;
        last.Parts = ended.Count;
        last.WasReset = wasReset;
        last.IsTimed = isTimed && (wasReset || ended.TrueForAll(cycle => cycle is Cycle { Complete: true }));
        ended.Clear();
        Open = null;
    }

    private void Begin(string program)
    {
        Release(program);
        Open = new(program);
        use = null;
        call = default;
    }

    private void Release(string? nextProgram)
    {
        if (last is null)
            return;
        if (nextProgram != last.Program)
            last.WaitSeconds = null;
        take(last);
        last = null;
    }
}
