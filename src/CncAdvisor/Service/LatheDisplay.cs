using CncAdvisor.Advising;
using CncAdvisor.Advising.Guarding;
using CncAdvisor.Dashboard;
using CncAdvisor.Links;
using CncAdvisor.Plants;

namespace CncAdvisor.Service;

/// <summary>What the dashboard is shown of one lathe. The lathe's own turn writes it, and pages read it without waiting for that.</summary>
internal sealed class LatheDisplay(PlantMachine machine, Journal journal)
{
    private const double SameOverridePct = 0.5;

    private readonly LoadTrace trace = new();
    private readonly ToolViews tools = new();
    private readonly ToolOrder? order = machine.Link.Type.IsOneWay() ? new() : null;
    private string? lastTool;
    private string? inEffectId;
    private Sample? last;

    public Sample? Newest => last;

    /// <summary>Follows a sample: its load, what it acknowledges, and whether it shows advice in effect.</summary>
    public void Note(Sample sample, Advisor advisor, TimeProvider time)
    {
        var before = last;
        last = sample;
        if (sample.Tool is { Length: > 0 } tool)
            lastTool = tool;
        trace.Note(sample);
        order?.Note(sample);
        if (sample.AcknowledgedId != before?.AcknowledgedId)
            NoteAcknowledged(sample.AcknowledgedId, advisor, time);
        if (OverridesInCut(sample) is not { } effective)
            return;
        var isAsBefore = before?.Tool == sample.Tool && OverridesInCut(before) == effective;
        if (!isAsBefore)
            NoteEffective(sample, effective, advisor, time);
    }

    public void Mark(Pass pass) => trace.Mark(pass);

    public void Rebuild(Advisor advisor) => tools.Rebuild(advisor);

    public LoadPoint[] RecentLoad() => trace.Points();

    public LatheView View(AdvisorState state, bool silent, TimeSpan? sinceData, LatheLink link, Counts counts)
    {
        var sample = last ?? state.Last;
        var views = tools.All;
        var tool = lastTool ?? sample?.Tool;
        var active = Array.Find(views, view =>
            view.Tool == tool && view.Program.Equals(sample?.Program, StringComparison.OrdinalIgnoreCase)
        );
        string?[] faults = [link.Fault, state.Guard.Unfit is { } unfit && !silent ? $"No advice while {unfit}." : null];
        return new LatheView
        {
            Id = machine.Id,
            Line = machine.Line,
            Link = machine.Link.Type,
            Mode = machine.Mode,
            Status = silent ? LatheStatus.Offline : StatusOf(sample?.State),
            Program = sample?.Program,
            Tool = tool is "" ? null : tool,
            NextTool = order?.Called ?? order?.Next,
            WearMm = active?.Wear?.Value,
            Advice = active?.Advice,
            Effective = silent ? null : OverridesOf(sample),
            Held = state.Guard.Held,
            SecondsSinceData = sinceData is { } age ? Math.Round(age.TotalSeconds, 1) : null,
            Problems =
            [
                .. faults.OfType<string>(),
                .. link.Problems.Select(problem => $"{problem.Key}: {problem.Value}").Order(StringComparer.Ordinal),
            ],
            Counts = counts,
            Tools = views,
            Alerts = journal.Alerts,
        };
    }

    private static LatheStatus StatusOf(RunState? state) =>
        state switch
        {
            RunState.Running => LatheStatus.Running,
            RunState.Paused => LatheStatus.Paused,
            RunState.Ready => LatheStatus.Ready,
            _ => LatheStatus.Unavailable,
        };

    private static Overrides? OverridesOf(Sample? sample) =>
        sample is { SpindleOverridePct: { } spindle, FeedOverridePct: { } feed } ? new(spindle, feed) : null;

    private static Overrides? OverridesInCut(Sample? sample) =>
        sample is { IsFeeding: true } ? OverridesOf(sample) : null;

    private void NoteAcknowledged(string? id, Advisor advisor, TimeProvider time)
    {
        if (id is null || !advisor.State.Guard.Slots.Exists(slot => slot.Sent?.Id == id))
            return;
        journal.MarkAdvice(id, time.GetUtcNow(), null);
        tools.Change(view => view.Advice?.Id == id, view => view with { Acknowledged = true });
    }

    private void NoteEffective(Sample sample, Overrides effective, Advisor advisor, TimeProvider time)
    {
        tools.Change(
            view => view.Tool == sample.Tool && view.Program == sample.Program,
            view => view with { Effective = effective }
        );
        if (advisor.State.Guard.Find(sample.Program ?? "", sample.Tool ?? "")?.Sent is not { } sent)
            return;
        if (sent.Id == inEffectId || !sent.Overrides.IsNear(effective, SameOverridePct))
            return;
        inEffectId = sent.Id;
        journal.MarkAdvice(sent.Id, null, time.GetUtcNow());
    }
}
