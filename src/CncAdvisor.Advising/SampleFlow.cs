using CncAdvisor.Advising.Alerts;
using CncAdvisor.Advising.Guarding;
using CncAdvisor.Advising.Guarding.Rules;
using CncAdvisor.Advising.Motion;
using CncAdvisor.Advising.Passes;
using CncAdvisor.Advising.Tools;

namespace CncAdvisor.Advising;

/// <summary>Takes samples one by one, and hands the passes and cycles that they make up to the turret and the guard.</summary>
internal sealed class SampleFlow(
    AdvisorSettings settings,
    AdvisorState state,
    Turret turret,
    Guard guard,
    List<AdvisorEvent> events
)
{
    /// <summary>How long a pass is taken to last until one has been seen.</summary>
    private const double AssumedPassSeconds = 120;

    public long Late { get; private set; }

    public void CutOff()
    {
        state.CutOff = true;
        SetUnfit(Guard.NoData);
    }

    public void Accept(Sample now)
    {
        if (state.Clock.Step(now, state.Last, settings.SilenceSeconds) is not var (seconds, isGap))
        {
            Late++;
            return;
        }
        var step = new SampleStep(state.Last, now, seconds, isGap || state.CutOff, state.CutOff);
        state.Last = now;
        state.CutOff = false;

        CountTime(step);
        if (Unfitness(now) is var unfit && unfit != state.Guard.Unfit)
            SetUnfit(unfit);
        if (state.Pass?.IsEndedBy(step) == true)
            EndPass();
        state.Cycles.Step(step, events);
        state.Pass ??= PassBegunBy(step);
        ReadBlock(step);
    }

    public void EndPass()
    {
        var open = state.Pass;
        state.Pass = null;
        if (open is not { HasFed: true } || turret.EndPass(open) is not { } pass)
            return;
        events.Add(pass);
        guard.EndPass(open.Program, open.Tool);
    }

    public void Finish()
    {
        EndPass();
        state.Cycles.Abandon(events);
    }

    private static string? Unfitness(Sample sample)
    {
        if (sample.Automatic == false)
            return "the lathe is not in automatic mode";
        return sample.State == RunState.Running && sample.MissingSignal() is { } signal
            ? $"the signal {signal} is missing or of bad quality"
            : null;
    }

    private void SetUnfit(string? reason) => guard.Change(lathe => lathe.Unfit = reason);

    /// <summary>The time since the sample before passed as that sample showed.</summary>
    private void CountTime(in SampleStep step)
    {
        if (step.Before is not { } before)
            return;
        if (step.IsGap)
        {
            BridgeGap(before, step);
            return;
        }
        state.Pass?.Add(before, step.Seconds, seen: true);
        if (!before.IsFeeding)
            return;
        guard.Watch(before, step.Seconds);
        if (step.Now.IsFeeding && step.Now.SpindleLoadPct - before.SpindleLoadPct is { } change)
            state.Meter.NoteChange(Math.Abs(change));
    }

    /// <summary>Counts the cutting that went on unseen: as part of the open pass if it is still running, or else as cycles.</summary>
    private void BridgeGap(Sample before, in SampleStep step)
    {
        if (state.Pass is { } open && Outlasts(open, step))
        {
            open.Add(before, step.Seconds, seen: false);
            return;
        }
        state.Pass?.LostData = true;
        var gap = new Gap(before, step.Now, step.Seconds, state.Cycles.PeriodSeconds);
        LatheAlerts.Review(gap, events);
        turret.AddUnseen(gap);
        EndPass();
    }

    private bool Outlasts(OpenPass pass, in SampleStep gap)
    {
        var usual = state.Tools.GetValueOrDefault(pass.Tool)?.Programs.GetValueOrDefault(pass.Program)?.CuttingSeconds;
        var goesOn = !gap.CountedAPart && !pass.IsEndedBy(gap);
        return goesOn && gap.Seconds < (usual > 0 ? usual : AssumedPassSeconds);
    }

    private OpenPass? PassBegunBy(in SampleStep step)
    {
        if (step.Now is not { State: RunState.Running, Tool: { Length: > 0 } tool } now || !turret.HasRoomFor(tool))
            return null;
        return new OpenPass
        {
            Program = now.Program ?? "",
            Tool = tool,
            Start = now.Time,
            LostData = now.IsFeeding && step.WasCutOff,
        };
    }

    /// <summary>The block that is shown just after an index may still be the last tool's, so it counts only once this tool has moved on.</summary>
    private void ReadBlock(in SampleStep step)
    {
        if (state.Pass is not { } pass || step.Now.Block is not { } block)
            return;
        var isNew = block != step.Before?.Block || pass.Seconds == 0;
        if (!isNew || step.Now.Tool != pass.Tool)
            return;
        pass.SawFeedPerMinute |= Blocks.MayFeedPerMinute(block);
        var mayBeLastTools = pass.Seconds == 0 && !step.Now.IsFeeding;
        if (mayBeLastTools || !Blocks.Threads(block))
            return;
        turret.Touch(pass.Tool).Threads = true;
        guard.WithdrawTool(pass.Tool, KindRule.Threads);
    }
}
