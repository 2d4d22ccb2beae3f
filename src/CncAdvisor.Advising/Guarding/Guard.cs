using CncAdvisor.Advising.Guarding.Rules;
using CncAdvisor.Advising.Tools;

namespace CncAdvisor.Advising.Guarding;

/// <summary>The one place through which advice leaves. Whatever it is unsure of, it answers with the programmed regime.</summary>
internal sealed class Guard(AdvisorSettings settings, AdvisorState state, Turret turret, List<AdvisorEvent> events)
{
    internal const string NoData = "the lathe is not sending data";

    /// <summary>Of several withdrawals, or of equal caps, the first gives the reason.</summary>
    private static readonly Func<Situation, Ruling?>[] AllRules =
    [
        LatheRule.Of,
        KindRule.Of,
        OperatorRule.Of,
        MismatchRule.Of,
        LearningRule.Of,
        FinishRule.Of,
        UnseenCutRule.Of,
        DoubtRule.Of,
        ProvedRule.Of,
        StepRule.Of,
    ];

    private readonly GuardState lathe = state.Guard;
    private readonly Dispatch dispatch = new(settings, state, events);
    private readonly DialWatch dials = new(settings, state.Guard, turret);

    /// <summary>Re-solves a tool's next pass and issues the result under a new id.</summary>
    public void Advise(string program, string toolName)
    {
        if (turret.OperationFor(program, toolName) is not { } operation)
            return;
        var slot = lathe.SlotFor(program, toolName);
        var tool = turret.Touch(toolName);
        if (ProposalFor(slot) is not { } proposal)
        {
            Withdraw(slot, KindRule.Threads);
            return;
        }
        var situation = new Situation(
            settings,
            lathe,
            slot,
            operation,
            tool,
            turret.HabitOf(program, toolName),
            dispatch.Standing(slot)
        );
        var rulings = Array.ConvertAll(AllRules, rule => rule(situation));
        var withdrawal = rulings.OfType<Withdrawal>().FirstOrDefault();
        var caps = Caps.Of([.. rulings.OfType<Cap>()]);
        var advice = withdrawal is null
            ? proposal.Solve(situation.Standing, caps)
            : proposal.Withdrawn(withdrawal.Reason);
        tool.ChangeAsked = advice.ChangeTool;
        if (withdrawal is null)
            slot.NoRegime = HasNoRegime(advice, proposal) ? advice.Reason : null;

        if (dispatch.NeedsApproval(slot, advice))
            SeekApproval(slot, advice, proposal, caps);
        else
            dispatch.Issue(slot, advice);
    }

    /// <summary>After an event: every program in which the tool is known to cut, and the running one last.</summary>
    public void AdviseTool(string tool)
    {
        var running = state.Last?.Program;
        var advised = lathe.Slots.Where(slot => slot.Tool == tool).Select(slot => slot.Program);
        var named = settings
            .Operations.Where(operation => operation.Tool == tool)
            .Select(operation => operation.Program ?? running)
            .OfType<string>();
        var programs = advised
            .Concat(named)
            .Distinct(StringComparer.OrdinalIgnoreCase)
            .OrderBy(program => program.Equals(running, StringComparison.OrdinalIgnoreCase))
            .ToList();
        // A new edge or a measurement is news, so advice that was rejected may be asked for again.
        foreach (var slot in lathe.Slots.Where(slot => slot.Tool == tool))
            slot.Rejected = null;
        foreach (var program in programs)
            Advise(program, tool);
    }

    /// <summary>Changes what blocks the whole lathe, and withdraws or renews its advice to match.</summary>
    public void Change(Action<GuardState> change)
    {
        var before = lathe.Blocked;
        change(lathe);
        if (lathe.Blocked == before)
            return;
        foreach (var slot in lathe.Slots.ToList())
        {
            if (lathe.Blocked is { } reason)
                WithdrawIfStanding(slot, reason);
            // After silence, advice waits for a pass that was seen.
            else if (before != NoData)
                Advise(slot.Program, slot.Tool);
        }
    }

    public void Decide(Approval approval) => dispatch.Decide(approval);

    public void Watch(Sample sample, double seconds)
    {
        if (dials.Watch(sample, seconds) is not { } overruled)
            return;
        turret.Touch(overruled.Tool);
        WithdrawIfStanding(overruled, OperatorRule.Overruled);
    }

    public void EndPass(string program, string tool)
    {
        if (lathe.Find(program, tool) is { } slot)
            DialWatch.EndPass(slot);
        Advise(program, tool);
        dials.NoteLastCut(program, tool);
    }

    public void WithdrawIfStanding(string program, string tool, string reason)
    {
        if (lathe.Find(program, tool) is { } slot)
            WithdrawIfStanding(slot, reason);
    }

    /// <summary>Neither the program as it stands nor a new edge would keep the limits.</summary>
    private static bool HasNoRegime(Advice solved, Proposal proposal) =>
        solved is { Withdrawn: true, ChangeTool: false } && !proposal.ProgramKeepsLimits(solved.PlanningWearMm!.Value);

    /// <summary>What was approved is renewed meanwhile, and what was rejected is not asked for again.</summary>
    private void SeekApproval(Slot slot, Advice advice, Proposal proposal, Caps caps)
    {
        var wasRejected = Dispatch.WasRejected(slot, advice);
        var standing = dispatch.Standing(slot);
        if (slot.Approved is not null)
            dispatch.Issue(slot, proposal.Solve(standing, caps.With(new Cap(standing, "more has not been approved"))));
        else if (wasRejected)
            dispatch.Issue(
                slot,
                proposal.Withdrawn("a supervisor has rejected this advice, and nothing has changed since")
            );
        if (!wasRejected)
            dispatch.Ask(slot, advice);
    }

    private void WithdrawIfStanding(Slot slot, string reason)
    {
        if (slot.Latest is { Withdrawn: false } || slot.Sent is { Withdrawn: false })
            Withdraw(slot, reason);
    }

    private void Withdraw(Slot slot, string reason) =>
        dispatch.Issue(
            slot,
            ProposalFor(slot)?.Withdrawn(reason)
                ?? new Advice
                {
                    Program = slot.Program,
                    Tool = slot.Tool,
                    Withdrawn = true,
                    Reason = $"Withdrawn: {reason}.",
                }
        );

    /// <summary>Null where there is no job.</summary>
    private Proposal? ProposalFor(Slot slot) =>
        turret.OperationWithJob(slot.Program, slot.Tool) is { } operation && turret.Take(slot.Tool) is WearingTool tool
            ? new Proposal(operation, slot.Program, tool, settings)
            : null;
}
