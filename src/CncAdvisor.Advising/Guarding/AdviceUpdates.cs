using CncAdvisor.Advising.Guarding.Rules;
using CncAdvisor.Advising.Tooling;

namespace CncAdvisor.Advising.Guarding;

/// <summary>Knows whose advice each happening outdates, and has that worked out again or withdrawn.</summary>
internal sealed class AdviceUpdates
{
    private readonly AdvisorSettings settings;
    private readonly AdvisorState state;
    private readonly Turret turret;
    private readonly AdviceApprovals approvals;
    private readonly DialWatch dials;
    private readonly PassWatch passes;

    public AdviceUpdates(AdvisorSettings settings, AdvisorState state, Turret turret, List<AdvisorEvent> events)
    {
        this.settings = settings;
        this.state = state;
        this.turret = turret;
        approvals = new(settings, state, events);
        dials = new(settings, state.Guard, turret);
        passes = new(state, turret);
        Adviser = new(settings, state, turret, approvals);
    }

    public SlotAdviser Adviser { get; }

    private GuardState Lathe => state.Guard;

    /// <summary>After an entry or a gap: every program in which the tool is known to cut, and the running one last.</summary>
    public void AdviseTool(string tool)
    {
        var running = state.Last?.Program;
        var slots = Lathe.Slots.FindAll(slot => slot.Tool == tool);
        var named = settings
            .Operations.Where(operation => operation.Tool == tool)
            .Select(operation => operation.Program ?? running);
        var programs = slots
            .Select(slot => slot.Program)
            .Concat(named)
            .Append(state.Tools[tool].LastProgram)
            .OfType<string>()
            .Distinct(StringComparer.OrdinalIgnoreCase)
            .OrderBy(program => program.Equals(running, StringComparison.OrdinalIgnoreCase))
            .ToList();
        // A new edge or a measurement is news, so advice that was rejected may be asked for again.
        slots.ForEach(slot => slot.Rejected = null);
        programs.ForEach(program => Adviser.Advise(program, tool));
        ReviewNeighbours();
    }

    /// <summary>Changes what blocks the whole lathe, and withdraws or renews its advice to match.</summary>
    public void Change(Action<GuardState> change)
    {
        var before = Lathe.Blocked;
        change(Lathe);
        if (Lathe.Blocked == before)
            return;
        foreach (var slot in Lathe.Slots.ToList())
        {
            if (Lathe.Blocked is { } reason)
                Adviser.WithdrawIfStanding(slot, reason);
            // After silence, advice waits for a pass that was seen.
            else if (before != LatheRule.NoData && !slot.IsDormant)
                Adviser.Advise(slot.Program, slot.Tool);
        }
    }

    public void Decide(Approval approval) => approvals.Decide(approval);

    /// <summary>Takes a moment of cutting.</summary>
    public void Watch(Sample sample, double seconds)
    {
        if (dials.Watch(sample, seconds) is { } overruled)
        {
            turret.Touch(overruled.Tool);
            Adviser.WithdrawIfStanding(overruled, OperatorRule.Overruled);
        }
        if (passes.Watch(sample, seconds) is { } surprised)
            Adviser.Advise(surprised.Program, surprised.Tool);
    }

    /// <summary>To be asked before <see cref="EndPass"/>, which forgets what the dials did.</summary>
    public Pass WithWhatItRanUnder(Pass pass) =>
        pass with
        {
            Terms = pass.Terms! with
            {
                RanUnder = dials.WhoseOverrides(pass),
                TrialArm = TrialRule.ArmOf(settings, pass.Tool, pass.Edge),
            },
        };

    /// <summary>The pass has worn the edge for every program, and may have shown trouble that the other tools will meet.</summary>
    public void EndPass(string program, string tool)
    {
        if (Lathe.Find(program, tool) is { } own)
        {
            DialWatch.EndPass(own);
            own.Surprise = null;
        }
        foreach (var slot in Lathe.Slots.FindAll(slot => slot.Tool == tool && !slot.IsIn(program) && !slot.IsDormant))
            Adviser.Advise(slot.Program, tool);
        ReviewNeighbours(except: tool);
        Adviser.Advise(program, tool);
        dials.NoteLastCut(program, tool);
    }

    /// <summary>The lathe has called up a program.</summary>
    public void Wake(string program)
    {
        foreach (var slot in Lathe.Slots.FindAll(slot => slot.IsDormant && slot.IsIn(program)))
            Adviser.Advise(slot.Program, slot.Tool);
    }

    public void WithdrawIfStanding(string program, string tool, string reason)
    {
        if (Lathe.Find(program, tool) is { } slot)
            Adviser.WithdrawIfStanding(slot, reason);
    }

    /// <summary>Trouble takes a rise back at once. Its end can wait for each tool's own next pass.</summary>
    private void ReviewNeighbours(string? except = null)
    {
        var raised = Lathe.Slots.FindAll(slot => slot.Tool != except && slot.IsRaised);
        foreach (var slot in raised.Where(slot => UnseenRule.TroubleBeside(slot, state) is not null))
            Adviser.Advise(slot.Program, slot.Tool);
    }
}
