using CncAdvisor.Advising;
using CncAdvisor.Advising.Guarding;
using CncAdvisor.Advising.Tools;
using CncAdvisor.Machining.Jobs;

namespace CncAdvisor.Shop.Watching;

/// <summary>What the dashboard is shown of each tool in each program.</summary>
internal sealed class ToolSnapshots
{
    private Dictionary<(string Program, string Tool), Stamp> stamps = [];
    private volatile ToolSnapshot[] all = [];

    public ToolSnapshot[] All => all;

    public void Change(Func<ToolSnapshot, bool> which, Func<ToolSnapshot, ToolSnapshot> change) =>
        all = Array.ConvertAll(all, view => which(view) ? change(view) : view);

    public void Outdate() => stamps = [];

    /// <summary>Working out an outlook sorts every particle, so a view is kept for a tool that nothing has touched.</summary>
    public void Rebuild(Advisor advisor)
    {
        var before = all.ToDictionary(view => (view.Program, view.Tool));
        var now = Uses(advisor.State).ToDictionary(use => use, use => Stamp.Of(advisor.State, use.Program, use.Tool));
        var seen = now.Select(use =>
            stamps.GetValueOrDefault(use.Key) switch
            {
                { } stamp when stamp == use.Value => before[use.Key],
                { } stamp when stamp with { Edge = use.Value.Edge } == use.Value => WithWear(before[use.Key], advisor),
                _ => ViewOf(advisor, use.Key.Program, use.Key.Tool, before.GetValueOrDefault(use.Key)),
            }
        );
        all =
        [
            .. seen.Concat(Unseen(advisor))
                .DistinctBy(view => (view.Program, view.Tool))
                .OrderBy(view => view.Program, StringComparer.Ordinal)
                .ThenBy(view => view.Tool, ToolNumbers.Order),
        ];
        stamps = now;
    }

    private static IEnumerable<(string Program, string Tool)> Uses(AdvisorState state) =>
        state
            .Tools.SelectMany(tool => tool.Value.Programs.Keys.Select(program => (Program: program, Tool: tool.Key)))
            .Concat(
                state
                    .Guard.Slots.Select(slot => (slot.Program, slot.Tool))
                    .Where(use => state.Tools.ContainsKey(use.Tool))
            )
            .DistinctBy(use => (use.Program.ToUpperInvariant(), use.Tool));

    /// <summary>A listed tool has a page from the start, so that a slip in its name shows.</summary>
    private static IEnumerable<ToolSnapshot> Unseen(Advisor advisor) =>
        NeverSeen
            .In(advisor.Settings.Learn?.Listed() ?? [], advisor.State)
            .Select(unseen => new ToolSnapshot
            {
                Program = unseen.Program ?? "",
                Tool = unseen.Tool,
                Edge = 1,
                WhyNoAdvice = unseen.Why,
            });

    private static ToolSnapshot ViewOf(Advisor advisor, string program, string name, ToolSnapshot? before)
    {
        var tool = advisor.State.Tools[name];
        var habit = tool.Programs.GetValueOrDefault(program);
        var slot = advisor.State.Guard.Find(program, name);
        var job = advisor.RuledJobFor(program, name);

        var learned = advisor.SummaryOf(program, name);
        var load = habit?.Strongest();
        var view = new ToolSnapshot
        {
            Program = program,
            Tool = name,
            Insert = job?.Tool.Insert ?? advisor.Settings.Learn?.EntryFor(program, name)?.Insert,
            Kind = learned?.Kind ?? OperationKind.Unknown,
            Cuts = learned?.Cuts ?? [],
            WhyNoAdvice = slot?.Latest is null ? WhyNoAdvice(advisor, program, name) : null,
            Job = job,
            Planner = advisor.PlannerFor(program, name),
            Notes = advisor.NotesOn(program, name),
            Signal = load?.Signal ?? SignalVerdict.Weak,
            NetLoadPct = load is { NetLoad: var net } ? Math.Round(net, 1) : null,
            WearLimitMm = job?.Tool.WearLimitMm ?? tool.Wear?.WearLimitMm ?? 0,

            ProgrammedRpm = job?.Cut is { } cut ? Math.Min(cut.ProgrammedRpm!.Value, cut.TopRpm(job.Machine)) : null,
            ProgrammedFeedMmRev = job?.Cut.ProgrammedFeedMmRev,
            Advice = slot?.Latest,
            Standing = slot?.Sent,
            Delivery = DeliveryOf(slot),
            Acknowledged = before is { Acknowledged: true } && before.Advice?.Id == slot?.Latest?.Id,
            Effective = before?.Effective ?? LastOverrides(habit),
        };
        return WithWear(view, advisor);
    }

    /// <summary>All that changes for a program while its edge wears in another.</summary>
    private static ToolSnapshot WithWear(ToolSnapshot view, Advisor advisor)
    {
        var (wear, parts, minutes) = advisor.Outlook(view.Program, view.Tool) ?? default;
        return view with
        {
            Edge = advisor.State.Tools[view.Tool].Edge,
            Wear = wear,
            PartsLeft = parts,
            MinutesLeft = minutes,
            DueInMinutes =
                view.Advice?.ChangeTool == true ? 0 : DueInMinutes(parts?.Low, advisor.State.Cycles.PeriodSeconds),
        };
    }

    private static string WhyNoAdvice(Advisor advisor, string program, string tool)
    {
        if (advisor.OperationFor(program, tool) is not null)
            return "Advice follows the next pass.";
        return advisor.Settings.Learn?.EntryFor(program, tool) is null
            ? "It is not listed for this program. For wear and advice, switch it on under Set-up."
            : "It has not been seen to feed with the spindle turning, so there is no cut to advise on.";
    }

    private static double? DueInMinutes(double? fewestParts, double periodSeconds) =>
        fewestParts is { } parts && periodSeconds > 0 ? Math.Round(Math.Max(parts, 1) * periodSeconds / 60, 2) : null;

    private static Delivery? DeliveryOf(Slot? slot) =>
        slot switch
        {
            null or { Latest: null } => null,
            { AwaitingApproval: not null } => Delivery.AwaitsApproval,
            _ => slot.Sent?.Id == slot.Latest.Id ? Delivery.Sent : Delivery.Monitored,
        };

    private static Overrides? LastOverrides(CutHabit? habit) =>
        habit is null ? null : new(Math.Round(habit.SpindlePct, 1), Math.Round(habit.FeedPct, 1));

    /// <summary>Changes with anything that a view shows.</summary>
    private sealed record Stamp(
        object Edge,
        DateTimeOffset? LastSeen,
        int? Cycles,
        string? AdviceId,
        Delivery? Delivery
    )
    {
        public static Stamp Of(AdvisorState state, string program, string name)
        {
            var tool = state.Tools[name];
            var habit = tool.Programs.GetValueOrDefault(program);
            var slot = state.Guard.Find(program, name);
            return new(
                tool.EdgeStamp(),
                habit?.LastSeen,
                habit?.Progress()?.Cycles,
                slot?.Latest?.Id,
                DeliveryOf(slot)
            );
        }
    }
}
