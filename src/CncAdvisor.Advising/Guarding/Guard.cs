using System.Globalization;
using CncAdvisor.Advising.Tools;

namespace CncAdvisor.Advising.Guarding;

/// <summary>The one place through which advice leaves. Whatever it is unsure of, it answers with the programmed regime.</summary>
internal sealed class Guard(
    AdvisorSettings settings,
    GuardState state,
    Func<string, ToolTracker> tools,
    Func<DateTime?> basedOn,
    List<AdvisorEvent> events
)
{
    internal const string NoData = "the lathe is not sending data";
    private const int MostSlots = 200;

    private string? Blocked => state.Suspended ?? (state.Held ? "a supervisor has put the lathe on hold" : state.Unfit);

    /// <summary>Re-solves a tool's next pass and issues the result under a new id.</summary>
    public void Advise(string program, string toolName)
    {
        if (settings.OperationFor(program, toolName) is not { } operation)
            return;
        var (slot, tool) = (SlotFor(program, toolName), tools(toolName));
        if (operation.Job is null)
        {
            Withdraw(slot, "this tool threads or taps");
            return;
        }
        var proposal = new Proposal(operation, program, tool, settings);
        var before = (settings.Mode == AdviceMode.Monitor ? slot.Latest : slot.Sent)?.Overrides ?? Overrides.None;
        var obstacle = Blocked
            ?? (operation.Threading || tool.State.Threads ? "this tool threads or taps" : null)
            ?? (slot.Overruled ? "the operator has set the overrides" : null)
            ?? tool.State.Programs.GetValueOrDefault(program)?.Mismatch;
        var advice = obstacle is null ? proposal.Solve(before, mayRise: !tool.InDoubt) : proposal.Withdrawn(obstacle);
        tool.State.Raise(
            advice.ChangeTool,
            AlertKind.Wear,
            toolName,
            () =>
                FormattableString.Invariant(
                    $"Change the edge of tool {toolName}: its wear is {advice.WearMm:0.00} mm and may reach {advice.PlanningWearMm:0.00} mm in the next pass."
                ),
            events
        );
        if (obstacle is null)
            tool.State.Raise(
                advice is { Withdrawn: true, ChangeTool: false },
                AlertKind.Infeasible,
                toolName,
                () => $"Tool {toolName} in {program}. {advice.Reason}",
                events
            );

        // An approval covers later advice that raises nothing, so that a reduction never waits for a person.
        if (
            settings.Mode == AdviceMode.Approve
            && !advice.Withdrawn
            && !(slot.Approved is { } most && !advice.Overrides.Exceeds(most))
        )
        {
            if (slot.Approved is not null)
                Issue(slot, proposal.Solve(before, mayRise: false));
            Issue(slot, advice, Delivery.AwaitsApproval);
            return;
        }
        Issue(slot, advice);
    }

    /// <summary>After an event: every program in which the tool is known to cut.</summary>
    public void AdviseTool(string tool, string? currentProgram)
    {
        var programs = state
            .Slots.Where(slot => slot.Tool == tool)
            .Select(slot => slot.Program)
            .Concat(
                settings.Operations.Where(o => o.Tool == tool).Select(o => o.Program ?? currentProgram).OfType<string>()
            )
            .Distinct(StringComparer.OrdinalIgnoreCase)
            .OrderBy(program => program.Equals(currentProgram, StringComparison.OrdinalIgnoreCase));
        foreach (var program in programs.ToList())
            Advise(program, tool);
    }

    /// <summary>Changes what blocks the whole lathe, and withdraws or renews its advice to match.</summary>
    public void Change(Action<GuardState> change)
    {
        var before = Blocked;
        change(state);
        if (Blocked == before)
            return;
        foreach (var slot in state.Slots.ToList())
        {
            if (Blocked is { } reason)
                WithdrawIfStanding(slot, reason);
            // After silence, advice waits for a pass that was seen.
            else if (before != NoData)
                Advise(slot.Program, slot.Tool);
        }
    }

    public void Decide(Approval approval)
    {
        if (state.Slots.Find(slot => slot.AwaitingApproval?.Id == approval.AdviceId) is not { } slot)
        {
            events.Add(
                new Refusal($"Advice {approval.AdviceId} is outdated or needs no approval; look at the newest.")
            );
        }
        else if (approval.Approved)
        {
            slot.Approved = slot.AwaitingApproval!.Overrides;
            Deliver(slot, slot.AwaitingApproval, Delivery.Sent);
        }
        else
        {
            // What was approved earlier stands; a rejection must not undo a reduction.
            (slot.AwaitingApproval, slot.Latest) = (null, slot.Sent);
        }
    }

    /// <summary>Overrides that are neither ours nor 100 for two seconds of cutting are the operator's.</summary>
    public void Watch(Sample sample, double seconds)
    {
        if (
            settings.Mode == AdviceMode.Monitor
            || sample
                is not {
                    Program: { } program,
                    Tool: { } tool,
                    SpindleOverridePct: { } spindle,
                    FeedOverridePct: { } feed
                }
        )
            return;
        var slot = Find(program, tool);
        var (seen, tolerance) = (new Overrides(spindle, feed), Math.Max(1, settings.Overrides.StepPct / 2));
        if (seen.IsNear(Overrides.None, tolerance) || (slot is { Overruled: false } && IsOurs(slot, seen, tolerance)))
            return;
        if (slot is null && settings.OperationFor(program, tool) is null)
            return;
        slot ??= SlotFor(program, tool);
        if ((slot.ForeignSeconds += seconds) < 2 || slot.Overruled)
            return;
        slot.Overruled = true;
        events.Add(
            new Alert(
                AlertKind.Overruled,
                tool,
                FormattableString.Invariant(
                    $"The operator runs tool {tool} at {spindle:0}% speed and {feed:0}% feed. Advice resumes after a pass at 100%."
                )
            )
        );
        WithdrawIfStanding(slot, "the operator has set the overrides");
    }

    public void EndPass(string program, string tool)
    {
        if (Find(program, tool) is { } slot)
            (slot.Overruled, slot.ForeignSeconds) = (slot.ForeignSeconds >= 2, 0);
        Advise(program, tool);
    }

    public void WithdrawTool(string tool, string reason)
    {
        foreach (var slot in state.Slots.Where(slot => slot.Tool == tool))
            WithdrawIfStanding(slot, reason);
    }

    /// <summary>A control may take one override and not the other, so each is matched alone.</summary>
    private static bool IsOurs(Slot slot, Overrides seen, double tolerance)
    {
        var (spindle, feed) = (
            Math.Abs(seen.SpindleOverridePct - 100) <= tolerance,
            Math.Abs(seen.FeedOverridePct - 100) <= tolerance
        );
        foreach (var sent in slot.Recent)
        {
            spindle |= Math.Abs(seen.SpindleOverridePct - sent.SpindleOverridePct) <= tolerance;
            feed |= Math.Abs(seen.FeedOverridePct - sent.FeedOverridePct) <= tolerance;
        }
        return spindle && feed;
    }

    private void WithdrawIfStanding(Slot slot, string reason)
    {
        if (slot.Latest is { Withdrawn: false } || slot.Sent is { Withdrawn: false })
            Withdraw(slot, reason);
    }

    private void Withdraw(Slot slot, string reason) =>
        Issue(
            slot,
            settings.OperationFor(slot.Program, slot.Tool) is { Job: not null } operation
                ? new Proposal(operation, slot.Program, tools(slot.Tool), settings).Withdrawn(reason)
                : new Advice
                {
                    Program = slot.Program,
                    Tool = slot.Tool,
                    Withdrawn = true,
                    Reason = $"Withdrawn: {reason}.",
                }
        );

    private void Issue(Slot slot, Advice advice, Delivery? delivery = null)
    {
        advice = advice with
        {
            Id = (++state.LastId).ToString(CultureInfo.InvariantCulture),
            BasedOn = basedOn(),
            ValidForSeconds = settings.ValidForSeconds,
        };
        var silent = settings.Mode == AdviceMode.Monitor || (settings.Mode == AdviceMode.Approve && slot.Sent is null);
        if (delivery is null && settings.Mode == AdviceMode.Approve)
            slot.Approved = advice.Withdrawn ? null : advice.Overrides;
        Deliver(slot, advice, delivery ?? (silent ? Delivery.Monitored : Delivery.Sent));
    }

    private void Deliver(Slot slot, Advice advice, Delivery delivery)
    {
        (slot.Latest, slot.AwaitingApproval) = (advice, delivery == Delivery.AwaitsApproval ? advice : null);
        if (delivery == Delivery.Monitored)
            slot.Sent = null;
        if (delivery == Delivery.Sent)
        {
            slot.Sent = advice;
            slot.Recent.Remove(advice.Overrides);
            slot.Recent.Add(advice.Overrides);
            if (slot.Recent.Count > 4)
                slot.Recent.RemoveAt(0);
        }
        events.Add(new AdviceIssued(advice, delivery));
    }

    private Slot? Find(string program, string tool)
    {
        foreach (var slot in state.Slots)
        {
            if (slot.Tool == tool && slot.Program.Equals(program, StringComparison.OrdinalIgnoreCase))
                return slot;
        }
        return null;
    }

    private Slot SlotFor(string program, string tool)
    {
        if (Find(program, tool) is { } slot)
            return slot;
        if (state.Slots.Count >= MostSlots)
            state.Slots.RemoveAt(0);
        state.Slots.Add(new Slot { Program = program, Tool = tool });
        return state.Slots[^1];
    }
}
