using CncAdvisor.Advising;
using CncAdvisor.Advising.Guarding;
using CncAdvisor.Dashboard;
using CncAdvisor.Links;
using CncAdvisor.Plants;

namespace CncAdvisor.Service;

/// <summary>What the dashboard is shown of one lathe. The lathe's own turn writes it, and pages read it without waiting for that.</summary>
internal sealed class LatheDisplay(PlantMachine machine, Journal journal)
{
    private const int TracePoints = 360;
    private static readonly TimeSpan TraceStep = TimeSpan.FromSeconds(0.45);

    private readonly List<LoadPoint> trace = [];
    private readonly Dictionary<string, (int, double, int)> shownFor = [];
    private volatile ToolView[] tools = [];
    private string? lastTool,
        inEffectId;
    private Sample? last;

    /// <summary>Follows a sample: its load, what it acknowledges, and whether it shows advice in effect.</summary>
    public void Note(Sample sample, Advisor advisor, TimeProvider time)
    {
        var before = last;
        (last, lastTool) = (sample, sample.Tool is { Length: > 0 } tool ? tool : lastTool);
        if (
            sample.SpindleLoadPct is { } load
            && (trace is not [.., var newest] || (sample.Time - newest.Time).Duration() >= TraceStep)
        )
            Trace(new(sample.Time, (float)load, false));
        if (
            sample.AcknowledgedId != before?.AcknowledgedId
            && advisor.State.Guard.Slots.Find(slot => slot.Sent?.Id == sample.AcknowledgedId)?.Sent is { } heard
        )
        {
            journal.MarkAdvice(heard.Id, time.GetUtcNow(), null);
            tools = Array.ConvertAll(tools, view =>
                view.Advice?.Id == heard.Id ? view with { Acknowledged = true } : view
            );
        }
        if (
            sample is not { IsFeeding: true, SpindleOverridePct: { } spindle, FeedOverridePct: { } feed }
            || (
                before is { IsFeeding: true }
                && before.Tool == sample.Tool
                && before.SpindleOverridePct == spindle
                && before.FeedOverridePct == feed
            )
        )
            return;
        NoteEffective(sample, new(spindle, feed), advisor, time);
    }

    public void Mark(Pass pass)
    {
        lock (trace)
        {
            for (var i = trace.Count - 1; i >= 0 && (trace[i].Time - pass.Start).TotalSeconds is >= 0 and var at; i--)
                trace[i] = trace[i] with
                {
                    Steady = pass.Stretches.Any(stretch => at >= stretch.From && at < stretch.To),
                };
        }
    }

    public void Rebuild(Advisor advisor)
    {
        var state = advisor.State;
        var uses = state
            .Tools.SelectMany(tool => tool.Value.Programs.Keys.Select(program => (Program: program, Tool: tool.Key)))
            .Concat(state.Guard.Slots.Select(slot => (slot.Program, slot.Tool)))
            .DistinctBy(use => (use.Program.ToUpperInvariant(), use.Tool));
        tools =
        [
            .. uses.Where(use => state.Tools.ContainsKey(use.Tool))
                .OrderBy(use => use.Program, StringComparer.Ordinal)
                .ThenBy(use => use.Tool.Length)
                .ThenBy(use => use.Tool, StringComparer.Ordinal)
                .Select(use => ToolViewOf(advisor, use.Program, use.Tool)),
        ];
    }

    public LatheView View(AdvisorState state, bool silent, TimeSpan? sinceData, LatheLink link, Counts counts)
    {
        var (sample, views) = (last ?? state.Last, tools);
        var tool = lastTool ?? sample?.Tool;
        var active = Array.Find(views, view =>
            view.Tool == tool && view.Program.Equals(sample?.Program, StringComparison.OrdinalIgnoreCase)
        );
        return new LatheView
        {
            Id = machine.Id,
            Line = machine.Line,
            Link = machine.Link.Type,
            Mode = machine.Mode,
            Status = silent
                ? LatheStatus.Offline
                : sample?.State switch
                {
                    RunState.Running => LatheStatus.Running,
                    RunState.Paused => LatheStatus.Paused,
                    RunState.Ready => LatheStatus.Ready,
                    _ => LatheStatus.Unavailable,
                },
            Program = sample?.Program,
            Tool = tool is "" ? null : tool,
            WearMm = active?.Wear?.Value,
            Advice = active?.Advice,
            Effective =
                sample is { SpindleOverridePct: { } spindle, FeedOverridePct: { } feed } && !silent
                    ? new Overrides(spindle, feed)
                    : null,
            Held = state.Guard.Held,
            SecondsSinceData = sinceData is { } age ? Math.Round(age.TotalSeconds, 1) : null,
            Problems =
            [
                .. new[]
                {
                    link.Fault,
                    state.Guard.Unfit is { } unfit && !silent ? $"No advice while {unfit}." : null,
                }.OfType<string>(),
                .. link.Problems.Select(problem => $"{problem.Key}: {problem.Value}").Order(StringComparer.Ordinal),
            ],
            Counts = counts,
            Tools = views,
            Alerts = journal.Alerts,
        };
    }

    public LoadPoint[] RecentLoad()
    {
        lock (trace)
            return [.. trace];
    }

    private void NoteEffective(Sample sample, Overrides effective, Advisor advisor, TimeProvider time)
    {
        tools = Array.ConvertAll(tools, view =>
            view.Tool == sample.Tool && view.Program == sample.Program ? view with { Effective = effective } : view
        );
        if (
            advisor.State.Guard.Slots.Find(slot => slot.Tool == sample.Tool && slot.Program == sample.Program)?.Sent
                is { } sent
            && sent.Id != inEffectId
            && sent.Overrides.IsNear(effective, 0.5)
        )
            journal.MarkAdvice(inEffectId = sent.Id, null, time.GetUtcNow());
    }

    private void Trace(LoadPoint point)
    {
        lock (trace)
        {
            // A gap, or a clock that was set, starts the plot afresh.
            if (
                trace is [.., var newest]
                && (point.Time < newest.Time || point.Time - newest.Time > TimeSpan.FromMinutes(10))
            )
                trace.Clear();
            if (trace.Count >= TracePoints)
                trace.RemoveAt(0);
            trace.Add(point);
        }
    }

    private ToolView ToolViewOf(Advisor advisor, string program, string name)
    {
        var (tool, job) = (advisor.State.Tools[name], machine.OperationFor(program, name)?.Job);
        var (habit, slot) = (
            tool.Programs.GetValueOrDefault(program),
            advisor.State.Guard.Slots.Find(slot =>
                slot.Tool == name && slot.Program.Equals(program, StringComparison.OrdinalIgnoreCase)
            )
        );
        var before = Array.Find(tools, view => view.Tool == name && view.Program == program);

        // Working out an outlook sorts every particle, so it is kept for a tool that nothing has touched.
        var stamp = (tool.Edge, tool.Minutes, slot?.Latest?.Id.GetHashCode(StringComparison.Ordinal) ?? 0);
        var untouched = before is not null && shownFor.GetValueOrDefault($"{name} {program}") == stamp;
        shownFor[$"{name} {program}"] = stamp;
        var (wear, parts, minutes) = untouched
            ? (before!.Wear, before.PartsLeft, before.MinutesLeft)
            : advisor.Outlook(program, name) ?? default;
        return new ToolView
        {
            Program = program,
            Tool = name,
            Edge = tool.Edge,
            Signal = habit?.Signal ?? SignalVerdict.Weak,
            NetLoadPct = habit is null ? null : Math.Round(habit.NetLoad, 1),
            Wear = wear,
            WearLimitMm = job?.Tool.WearLimitMm ?? (tool.Wear?.WearLimitMm ?? 0),
            PartsLeft = parts,
            MinutesLeft = minutes,
            DueInMinutes =
                slot?.Latest?.ChangeTool == true ? 0
                : advisor.State.Cycles.PeriodSeconds > 0 && parts is not null
                    ? Math.Round(Math.Max(parts.Low, 1) * advisor.State.Cycles.PeriodSeconds / 60, 2)
                : null,
            ProgrammedRpm = job?.Cut.ProgrammedRpm,
            ProgrammedFeedMmRev = job?.Cut.ProgrammedFeedMmRev,
            Advice = slot?.Latest,
            Delivery =
                slot?.Latest is null ? null
                : slot.AwaitingApproval is not null ? Delivery.AwaitsApproval
                : slot.Sent?.Id == slot.Latest.Id ? Delivery.Sent
                : Delivery.Monitored,
            Acknowledged = before is { Acknowledged: true } && before.Advice?.Id == slot?.Latest?.Id,
            Effective = before?.Effective
                ?? (
                    habit is null ? null : new Overrides(Math.Round(habit.SpindlePct, 1), Math.Round(habit.FeedPct, 1))
                ),
        };
    }
}
