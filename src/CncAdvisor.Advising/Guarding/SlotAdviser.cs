using CncAdvisor.Advising.Guarding.Reasons;
using CncAdvisor.Advising.Guarding.Rules;
using CncAdvisor.Advising.Tooling;
using CncAdvisor.Machining.Jobs;

namespace CncAdvisor.Advising.Guarding;

/// <summary>The one place through which advice leaves: it has the guard judge a slot, solves within the verdict, and sends the result on.</summary>
internal sealed class SlotAdviser(
    AdvisorSettings settings,
    GuardState guard,
    Turret turret,
    LatheNow lathe,
    AdviceApprovals approvals
)
{
    private const string NoJob = "this tool is not switched on for this program";

    /// <summary>Re-solves a tool's next pass and issues the result under a new id.</summary>
    public void Advise(string program, string toolName)
    {
        if (turret.OperationFor(program, toolName) is null)
        {
            AskForAnEdgeIfDue(program, toolName);
            return;
        }
        var slot = guard.SlotFor(program, toolName);
        var station = turret.Touch(toolName);
        slot.IsDormant = FreshnessRule.IsDormant(slot, station, lathe);
        if (ProposalFor(slot) is not { } proposal)
        {
            Withdraw(slot, KindRule.Threads);
            return;
        }
        var verdict = Judge(slot, proposal);
        var advice = verdict.Withdrawal is { } withdrawal
            ? proposal.Withdrawn(withdrawal.Reason)
            : proposal.Solve(approvals.Standing(slot), verdict, wearMm => JudgeAt(slot, proposal, wearMm));
        if (!slot.IsDormant && proposal.Edge.IsInPlace && !proposal.MayBeAnswered)
            station.ChangeAsked = advice.ChangeTool;
        if (verdict.Withdrawal is null)
            slot.NoRegime = HasNoRegime(advice, proposal, verdict) ? advice.Reason : null;
        if (!advice.Withdrawn)
            turret.ChangeProof(program, toolName, proof => proof.AfterAdvice(advice.Overrides));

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

    /// <summary>What other habits would be worth on an operation.</summary>
    public Gains GainsOf(Slot slot)
    {
        if (ProposalFor(slot) is not { Operation.Job.Tool.WearLimitMm: var limitMm } proposal)
            return default;

        var situation = SituationAt(slot, proposal, limitMm / 2) with { Blocked = null };
        if (Guard.Judge(situation) is not { Withdrawal: null } verdict)
            return default;

        var measuring = new MeasurementWorth(proposal, verdict, situation.Standing).Best();
        return new HabitWorth(proposal, verdict, situation.WearMm).Gains(
            situation.ChangeHabit.FollowsRequests,
            measuring?.UpToPct ?? 0
        );
    }

    /// <summary>All that the rules may look at; null where there is no job.</summary>
    public Situation? SituationOf(Slot slot) =>
        ProposalFor(slot) is { } proposal
            ? SituationAt(slot, proposal, proposal.PlanningWearMm(approvals.Standing(slot)))
            : null;

    /// <summary>Neither the program, nor anything below it, nor a new edge would keep the limits.</summary>
    private static bool HasNoRegime(Advice solved, Proposal proposal, Verdict verdict) =>
        solved is { Withdrawn: true, ChangeTool: false }
        && proposal.PlannerUnder(verdict).Best(solved.PlanningWearMm!.Value, Overrides.None) is null;

    private Verdict Judge(Slot slot, Proposal proposal)
    {
        var verdict = JudgeAt(slot, proposal, proposal.PlanningWearMm(approvals.Standing(slot)));
        slot.RuledJob = verdict.Bind(proposal.Operation.Job!);
        return verdict;
    }

    private Verdict JudgeAt(Slot slot, Proposal proposal, double wearMm) =>
        Guard.Judge(SituationAt(slot, proposal, wearMm));

    private Situation SituationAt(Slot slot, Proposal proposal, double wearMm) =>
        new(settings, slot, proposal.Operation, proposal.Edge, approvals.Standing(slot), wearMm, proposal.Calibration)
        {
            Blocked = guard.Blocked,
            Beside = turret.Beside(slot.Program, slot.Tool, lathe.Cycle),
            Cycle = lathe.Cycle,
            IsConfirmed = ConfirmationRule.IsConfirmed(slot.Program, proposal.Edge.Station, settings, guard),
            ChangeHabit = proposal.ChangeHabit,
        };

    /// <summary>An edge wears out in a program with no job too. The lathe is told that, and then that it is over, and nothing else.</summary>
    private void AskForAnEdgeIfDue(string program, string toolName)
    {
        if (turret.HabitOf(program, toolName) is null)
            return;

        var slot = guard.Find(program, toolName) ?? new() { Program = program, Tool = toolName };
        var advice =
            turret.MainOperation(toolName) is { } main && turret.WearOf(program, toolName) is { } edge
                ? new Proposal(main, slot, edge, turret.HabitAt(toolName), settings).Withdrawn(NoJob)
                : Bare(slot, NoJob);
        if (program == turret.Find(toolName)?.LastProgram)
            turret.Touch(toolName).ChangeAsked = advice.ChangeTool;
        if (advice.ChangeTool || slot.Latest is { ChangeTool: true })
            approvals.Issue(guard.SlotFor(program, toolName), advice with { Rpm = null, FeedMmRev = null });
    }

    /// <summary>What was approved is renewed meanwhile, and what was rejected is not asked for again.</summary>
    private void SeekApproval(Slot slot, Advice advice, Proposal proposal, Verdict verdict)
    {
        var wasRejected = AdviceApprovals.WasRejected(slot, advice);
        var standing = approvals.Standing(slot);
        var approved = new Cap(standing, "more has not been approved") { Remedy = "have a supervisor approve it" };
        if (slot.Approved is not null)
            approvals.Issue(
                slot,
                proposal.Solve(standing, verdict.With(approved), wearMm =>
                    JudgeAt(slot, proposal, wearMm).With(approved)
                )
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
        approvals.Issue(slot, ProposalFor(slot)?.Withdrawn(reason) ?? Bare(slot, reason));

    /// <summary>A withdrawal for an operation of whose wear nothing is known.</summary>
    private static Advice Bare(Slot slot, string reason) =>
        new()
        {
            Program = slot.Program,
            Tool = slot.Tool,
            Withdrawn = true,
            Reason = Sentences.Withdrawal(reason),
        };

    /// <summary>Null where there is no job.</summary>
    private Proposal? ProposalFor(Slot slot) =>
        turret.OperationWithJob(slot.Program, slot.Tool) is { } operation
        && turret.WearOf(slot.Program, slot.Tool) is { } edge
            ? new Proposal(operation, slot, edge, turret.HabitAt(slot.Tool), settings)
            {
                MayBeAnswered = edge.Station.ChangeAsked && lathe.StoppedAfter == slot.Tool,
            }
            : null;
}
