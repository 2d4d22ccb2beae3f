using CncAdvisor.Advising.Guarding;
using CncAdvisor.Advising.Passes;
using CncAdvisor.Advising.Tools;
using CncAdvisor.Advising.Wear;

namespace CncAdvisor.Advising;

/// <summary>
/// One lathe's advisor: inputs go in, events come out. It has no I/O, clock or unseeded randomness, so the live service
/// and a replay give the same advice.
/// </summary>
public sealed class Advisor
{
    private const int MostTools = 200;

    private readonly List<AdvisorEvent> events = [];
    private readonly Guard guard;

    public Advisor(AdvisorSettings settings, AdvisorState? state = null)
    {
        (Settings, State) = (settings, state ?? new AdvisorState());
        guard = new Guard(
            settings,
            State.Guard,
            Tool,
            () => (State.Last?.Stamp ?? State.Last?.Time)?.UtcDateTime,
            events
        );
    }

    public AdvisorSettings Settings { get; }

    public AdvisorState State { get; }

    /// <summary>Samples that were dropped as repeated or late.</summary>
    public long LateSamples { get; private set; }

    public AdvisorEvent[] Apply(AdvisorInput input)
    {
        switch (input)
        {
            case Sample { State: RunState.Unavailable } or Silence:
                State.CutOff = true;
                guard.Change(g => g.Unfit = Guard.NoData);
                break;
            case Sample sample:
                Accept(sample);
                break;
            case EdgeChanged change:
                Announce(change.Tool, change.MeasuredWearMm, tool => tool.ChangeEdge(change, events));
                break;
            case WearMeasured wear:
                Announce(wear.Tool, wear.MeasuredWearMm, tool => tool.Measure(wear.MeasuredWearMm, events));
                break;
            case Approval approval:
                guard.Decide(approval);
                break;
            case Hold hold:
                guard.Change(g => g.Held = hold.On);
                break;
            case Suspension suspension:
                guard.Change(g => g.Suspended = suspension.Reason);
                break;
        }
        return Drain();
    }

    /// <summary>Reports the pass and the cycle in which a recording ends.</summary>
    public AdvisorEvent[] Finish()
    {
        EndPass();
        State.Cycles.Abandon(events);
        return Drain();
    }

    /// <summary>A tool's wear and what is left of its edge in a program; null where no job supports a figure.</summary>
    public (Interval Wear, Interval? Parts, Interval? Minutes)? Outlook(string program, string toolName)
    {
        if (
            !State.Tools.TryGetValue(toolName, out var state)
            || new ToolTracker(toolName, state, Settings) is not { Filter: { } filter } tool
        )
            return null;
        var left = Settings.OperationFor(program, toolName)?.Job is { } job ? tool.Left(program, job) : null;
        return (filter.Estimate(), left?.Parts, left?.Minutes);
    }

    private AdvisorEvent[] Drain()
    {
        AdvisorEvent[] result = [.. events];
        events.Clear();
        return result;
    }

    private void Accept(Sample now)
    {
        var before = State.Last;
        if (State.Clock.Step(now, before, Settings.SilenceSeconds) is not var (seconds, isGap))
        {
            LateSamples++;
            return;
        }
        var wasCutOff = State.CutOff;
        (State.Last, State.CutOff, isGap) = (now, false, isGap || wasCutOff);
        var counted = now.PartCount > before?.PartCount;
        if (before is not null && isGap)
            BridgeGap(before, now, seconds, counted);
        else if (before is not null)
            Accumulate(before, now, seconds);

        var unfit =
            now.Automatic == false ? "the lathe is not in automatic mode"
            : now.State == RunState.Running && now.MissingSignal() is { } signal
                ? $"the signal {signal} is missing or of bad quality"
            : null;
        if (unfit != State.Guard.Unfit)
            SetUnfit(unfit);

        if (
            State.Pass is { } open
            && (now.State == RunState.Ready || (counted && open.HasFed) || !Continues(open, now))
        )
            EndPass();
        State.Cycles.Step(before, now, seconds, isGap, wasCutOff, events);
        if (State.Pass is null && now is { State: RunState.Running, Tool.Length: > 0 } && HasRoomFor(now.Tool))
            State.Pass = new OpenPass
            {
                Program = now.Program ?? "",
                Tool = now.Tool,
                Start = now.Time,
                LostData = now.IsFeeding && (isGap || before is null) && wasCutOff,
            };
        if (
            State.Pass is { } pass
            && now.Block is { } block
            && now.Tool == pass.Tool
            && (block != before?.Block || pass.Seconds == 0)
        )
            ReadBlock(pass, block, now);
    }

    private void SetUnfit(string? reason) => guard.Change(g => g.Unfit = reason);

    private void Accumulate(Sample before, Sample now, double seconds)
    {
        State.Pass?.Add(before, seconds, seen: true);
        if (before.IsFeeding)
            guard.Watch(before, seconds);
        if (before.IsFeeding && now.IsFeeding && now.SpindleLoadPct - before.SpindleLoadPct is { } change)
            State.Meter.NoteChange(Math.Abs(change));
    }

    /// <summary>The tool number passes through nothing while the turret indexes, and that ends no pass.</summary>
    private static bool Continues(OpenPass open, Sample now) =>
        (string.IsNullOrEmpty(now.Tool) || now.Tool == open.Tool) && (now.Program ?? open.Program) == open.Program;

    /// <summary>Counts the cutting that went on unseen: as part of the open pass if it is still running, or else as cycles.</summary>
    private void BridgeGap(Sample before, Sample now, double seconds, bool counted)
    {
        if (State.Pass is { } open)
        {
            var usual = State
                .Tools.GetValueOrDefault(open.Tool)
                ?.Programs.GetValueOrDefault(open.Program)
                ?.CuttingSeconds
                ?? 0;
            if (!counted && now.State != RunState.Ready && Continues(open, now) && seconds < (usual > 0 ? usual : 120))
            {
                open.Add(before, seconds, seen: false);
                return;
            }
            open.LostData = true;
        }
        var (ranBefore, runsNow) = (before.State == RunState.Running, now.State == RunState.Running);
        var byTime = State.Cycles.PeriodSeconds > 0 ? seconds / State.Cycles.PeriodSeconds : 0;
        var parts = now.PartCount - before.PartCount is >= 0 and var rise && now.PartCount > 0 ? rise : (double?)null;
        var cycles =
            parts is { } made
                ? Math.Clamp(
                    byTime,
                    Math.Min(Math.Max(0, made - (ranBefore ? 1 : 0)), 2 * byTime),
                    made
                        + (
                            !runsNow ? 0
                            : ranBefore ? 1
                            : 0.5
                        )
                )
            : !ranBefore ? 0
            : Math.Min(byTime, runsNow ? 3 : 0.5);
        if (parts is null && ranBefore && byTime > 3)
            events.Add(
                new Alert(
                    AlertKind.DataLost,
                    null,
                    FormattableString.Invariant(
                        $"Nothing was heard for {seconds / 60:0} min, and no part counter tells what was cut. Wear may be higher than shown; measure the edges."
                    )
                )
            );
        foreach (var name in State.Tools.Keys.Where(_ => cycles > 0 && before.Program is not null))
            Tool(name).AddUnseen(before.Program!, cycles, parts is null ? 0.5 : 0.15);
        EndPass();
    }

    /// <summary>The block that is shown just after an index may still be the last tool's, so it counts only once this tool has moved on.</summary>
    private void ReadBlock(OpenPass pass, string block, Sample now)
    {
        pass.SawFeedPerMinute |= Blocks.MayFeedPerMinute(block);
        if ((pass.Seconds == 0 && !now.IsFeeding) || !Blocks.Threads(block))
            return;
        Tool(pass.Tool).State.Threads = true;
        guard.WithdrawTool(pass.Tool, "this tool threads or taps");
    }

    private void EndPass()
    {
        var open = State.Pass;
        State.Pass = null;
        if (open is not { HasFed: true } || Tool(open.Tool).EndPass(open, State.Meter, events) is not { } pass)
            return;
        events.Add(pass);
        guard.EndPass(open.Program, open.Tool);
    }

    private void Announce(string toolText, double? measuredMm, Action<ToolTracker> act)
    {
        var name = Sample.ToolName(toolText);
        if (name == "" || !HasRoomFor(name) || measuredMm is not (null or (>= 0 and <= WearMeasured.MostMm)))
        {
            events.Add(
                new Refusal(
                    $"Name a tool of this lathe, and give wear in millimetres, from 0 to {WearMeasured.MostMm}."
                )
            );
            return;
        }
        if (State.Pass is { HasFed: true } open && open.Tool == name)
            EndPass();
        act(Tool(name));
        guard.AdviseTool(name, State.Last?.Program);
    }

    private bool HasRoomFor(string tool) =>
        State.Tools.Count < MostTools
        || State.Tools.ContainsKey(tool)
        || Array.Exists(Settings.Operations, o => o.Tool == tool);

    private ToolTracker Tool(string name)
    {
        if (!State.Tools.TryGetValue(name, out var state))
            State.Tools[name] = state = new ToolState();
        State.ChangedTools.Add(name);
        return new ToolTracker(name, state, Settings);
    }
}
