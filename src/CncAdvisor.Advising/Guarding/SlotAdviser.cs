using CncAdvisor.Advising.Guarding.Rules;
using CncAdvisor.Advising.Tooling;
using CncAdvisor.Machining.Jobs;

namespace CncAdvisor.Advising.Guarding;

/// <summary>The one place through which advice leaves: it has the guard judge a slot, solves within the verdict, and sends the result on.</summary>
internal sealed class SlotAdviser(
    AdvisorSettings settings,
    AdvisorState state,
    Turret turret,
    AdviceApprovals approvals
)
{
    private const string NoJob = "this tool is not listed for this program and has no job in it";

    /// <summary>Re-solves a tool's next pass and issues the result under a new id.</summary>
    public void Advise(string program, string toolName)
    {
        if (turret.OperationFor(program, toolName) is null)
        {
            AskForAnEdgeIfDue(program, toolName);
            return;
        }
        var slot = state.Guard.SlotFor(program, toolName);
        var tool = turret.Touch(toolName);
        slot.IsDormant = FreshnessRule.IsDormant(slot, state);
        if (ProposalFor(slot) is not { } proposal)
        {
            Withdraw(slot, KindRule.Threads);
            return;
        }
        var verdict = Judge(slot, proposal);
        var advice = verdict.Withdrawal is { } withdrawal
            ? proposal.Withdrawn(withdrawal.Reason)
            : proposal.Solve(approvals.Standing(slot), verdict);
        if (!slot.IsDormant)
            tool.ChangeAsked = advice.ChangeTool;
        if (verdict.Withdrawal is null)
            slot.NoRegime = HasNoRegime(advice, proposal, verdict) ? advice.Reason : null;

        if (approvals.NeedsApproval(slot, advice))
            SeekApproval(slot, advice, proposal, verdict);
        else
            approvals.Issue(slot, advice);
    }

    public void WithdrawIfStanding(Slot slot, string reason)
    {
        if (slot.Latest is { Withdrawn: false } || slot.Sent is { Withdrawn: false })
            Withdraw(slot, reason);
    }

    /// <summary>The slot's job with the rules' bounds, so that no plot or card offers what advice would refuse.</summary>
    public Job? RuledJob(Slot slot)
    {
        if (slot.RuledJob is null && ProposalFor(slot) is { } proposal)
            Judge(slot, proposal);
        return slot.RuledJob;
    }

    /// <summary>Null where there is no advice to hold back.</summary>
    public MeasurementGain? BestMeasurement(Slot slot)
    {
        if (ProposalFor(slot) is not { } proposal || Judge(slot, proposal) is not { Withdrawal: null } verdict)
            return null;
        return new MeasurementWorth(proposal, verdict, approvals.Standing(slot)).Best();
    }

    /// <summary>Neither the program, nor anything below it, nor a new edge would keep the limits.</summary>
    private static bool HasNoRegime(Advice solved, Proposal proposal, Verdict verdict) =>
        solved is { Withdrawn: true, ChangeTool: false }
        && proposal.PlannerUnder(verdict).Best(solved.PlanningWearMm!.Value, Overrides.None) is null;

    private Verdict Judge(Slot slot, Proposal proposal)
    {
        var standing = approvals.Standing(slot);
        var verdict = Guard.Judge(
            new Situation(
                settings,
                state,
                slot,
                proposal.Operation,
                standing,
                proposal.PlanningWearMm(standing),
                proposal.Calibration
            )
        );
        slot.RuledJob = verdict.Bind(proposal.Operation.Job!);
        return verdict;
    }

    /// <summary>An edge wears out in a program with no job too. The lathe is told that, and then that it is over, and nothing else.</summary>
    private void AskForAnEdgeIfDue(string program, string toolName)
    {
        if (turret.Find(toolName) is not WearingTool tool || turret.HabitOf(program, toolName) is null)
            return;
        var advice = new Proposal(turret.MainOperation(toolName)!, program, tool, settings).Withdrawn(NoJob);
        if (program == tool.State.LastProgram)
            turret.Touch(toolName).ChangeAsked = advice.ChangeTool;
        if (advice.ChangeTool || state.Guard.Find(program, toolName)?.Latest is { ChangeTool: true })
            approvals.Issue(state.Guard.SlotFor(program, toolName), advice with { Rpm = null, FeedMmRev = null });
    }

    /// <summary>What was approved is renewed meanwhile, and what was rejected is not asked for again.</summary>
    private void SeekApproval(Slot slot, Advice advice, Proposal proposal, Verdict verdict)
    {
        var wasRejected = AdviceApprovals.WasRejected(slot, advice);
        var standing = approvals.Standing(slot);
        if (slot.Approved is not null)
            approvals.Issue(
                slot,
                proposal.Solve(standing, verdict.With(new Cap(standing, "more has not been approved")))
            );
        else if (wasRejected)
            approvals.Issue(
                slot,
                proposal.Withdrawn("a supervisor has rejected this advice, and nothing has changed since")
            );
        if (!wasRejected)
            approvals.Ask(slot, advice);
    }

    private void Withdraw(Slot slot, string reason) =>
        approvals.Issue(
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
        turret.OperationWithJob(slot.Program, slot.Tool) is { } operation && turret.Find(slot.Tool) is WearingTool tool
            ? new Proposal(operation, slot.Program, tool, settings)
            : null;
}
