using CncAdvisor.Advising.Guarding;
using CncAdvisor.Advising.Motion;
using CncAdvisor.Advising.Tools;
using CncAdvisor.Advising.Wear;
using CncAdvisor.Advising.Wear.Lessons;
using CncAdvisor.Machining.Jobs;
using CncAdvisor.Machining.Laws;

namespace CncAdvisor.Advising.Tooling;

/// <summary>What is left of an edge until its wear limit, at the regime last run.</summary>
internal sealed record LifeLeft(Interval Parts, Interval Minutes);

/// <summary>A tool with a job, and so with an estimate of its edge's wear.</summary>
internal sealed class WearingTool : TrackedTool
{
    /// <summary>The relative error of the life used where the depth is a guess, or a part of the pass was not seen.</summary>
    private const double GuessDoubt = 0.3;

    /// <summary>A shop would have changed an edge by this share of a typical life.</summary>
    private const double MostUseBeforeAJob = 0.6;

    private const double LeastPartsAPart = 0.95;
    private const double MostPartsAPass = 2;

    private const double SameBasisShare = 1e-9;

    private readonly Operation main;
    private readonly Func<string, Operation?> operationIn;
    private readonly WearModel model;
    private readonly FirstEdge firstEdge;

    /// <param name="main">The tool's first operation with a job, a typed one before a learned one. It sets the wear model, and stands in for programs that have none.</param>
    /// <param name="operationIn">The tool's operation in a program, if that has a job.</param>
    public WearingTool(
        string name,
        ToolState state,
        List<AdvisorEvent> events,
        Operation main,
        Func<string, Operation?> operationIn,
        FirstEdge firstEdge
    )
        : base(name, state, events)
    {
        this.main = main;
        this.operationIn = operationIn;
        this.firstEdge = firstEdge;
        model = main.WearModel ?? WearModel.For(main.Job!);
        if (state.Wear is null)
            Begin();
        else if (OlderCalibration.IsIn(state.Wear))
            TakeUpOlderState();
    }

    public WearFilter Filter => FilterOf(State);

    public override bool HasFinishedAPart => State.LastPart is { } part && operationIn(part.Program) is not null;

    /// <summary>The life that the next part takes in a regime.</summary>
    public double UseAt(Operation operation, string program, Outcome regime) =>
        NominalUse(operation, regime)
        * (State.Programs.GetValueOrDefault(program)?.AllCalls.Sum(call => call.UseFactor) ?? 1);

    public LifeLeft? Left(string program, Job job)
    {
        if (State.Programs.GetValueOrDefault(program) is not { LifeUsedAPart: > 0 and var use } habit)
            return null;
        var lives = Filter.UseLeft(job.Tool.WearLimitMm);
        return new(lives.Times(1 / use, digits: 0), lives.Times(habit.CuttingSecondsAPart / 60 / use, digits: 1));
    }

    protected override CountedEdge Follow(ToolState tool, List<AdvisorEvent> reports) =>
        new WearingEdge(Name, tool, reports, FilterOf(tool), operationIn, PairingIn);

    protected override Cutting WithWear(Cutting cutting, SeenPass pass)
    {
        var own = operationIn(pass.Program);
        var operation = own ?? main;
        var regime = pass.Analysis.Regime;
        var reading = new CutReading(pass.Analysis, operation.Job!);
        // Where neither a job nor the load vouches for metal, the pass may be air at any speed.
        var isUnvouched = own is null && !pass.Analysis.IsLoaded;
        var use = HeldToTheCount(reading.LifeUsed(isUnvouched) * LifeScale(operation), own, pass);
        if (pass.IsWhole)
            NoteWholePass(pass, operation, reading, use);
        pass.Habit.NoteFeedLoadInAir(pass.Analysis.FeedLoadInAir);

        var hasNewLevel = IsJobEdited(pass, operation.Job!) || pass.HasNewLevel;
        var hasNoBaseline = pass.Habit.KeepBaselines(pass.Operation.Learned!, hasNewLevel);
        var worn = cutting with
        {
            Marks = cutting.Marks | (hasNoBaseline ? CuttingMarks.NewLevel : 0),
            Use = (float)use,
            Doubt = (float)(own is null || pass.Analysis.Open.LostData ? GuessDoubt : 0),
            SpindlePct = (float)regime.SpindlePct,
            FeedPct = (float)(regime.FeedPct * operation.FeedScale(regime.SpindlePct) * pass.Habit.FeedOverJob),
        };
        return pass.IsComparable ? new LoadEvidence(pass, reading).AddTo(worn) : worn;
    }

    protected override bool ShowsWear(SeenPass pass, Cutting cutting) =>
        pass.IsComparable
            ? WearingEdge.EvidenceIn(cutting, pass.Channels, model).Any(Filter.IsGood)
            : pass.Habit.Signal == SignalVerdict.Good;

    protected override Pass Report(SeenPass pass, double use)
    {
        var own = operationIn(pass.Program);
        var wear = Filter.Estimate();
        var left = Left(pass.Program, (own ?? main).Job!);
        var share = ShareOfPart(pass);
        return base.Report(pass, use) with
        {
            WearMm = wear.Value,
            WearLowMm = wear.Low,
            WearHighMm = wear.High,
            PartsLeft = left?.Parts,
            MinutesLeft = left?.Minutes,
            Spent = SpentAt(OverridesOf(pass)),
            Programmed = SpentAt(Overrides.None),
        };

        Spending? SpentAt(Overrides overrides) =>
            own?.RegimeAt(overrides, wear.Value) is { } outcome
                ? new(share * outcome.TimePerPartMin, share * outcome.CostPerPart, share * outcome.EnergyKwh)
                : null;
    }

    private static Overrides OverridesOf(SeenPass pass) =>
        new(pass.Analysis.Regime.SpindlePct, pass.Analysis.Regime.FeedPct);

    /// <summary>A job prices all the calls of a cycle, and each pass is charged its share of the cutting time.</summary>
    private static double ShareOfPart(SeenPass pass) =>
        pass.Operation.CuttingSecondsAPart is > 0 and var seconds ? pass.Habit.CuttingSeconds / seconds : 1;

    /// <summary>Passes that were cut with no job cannot be weighed again, but what was entered before the first one can.</summary>
    private void Begin()
    {
        if (State.Ledger is { Cuttings: [], Entries: not [] })
            State.TakeEdgeOf(new Rerun(State.Ledger, Follow).State);
        else
            State.Ledger.Clear();
        FilterOf(State);
    }

    private void TakeUpOlderState()
    {
        FormerLaws.CarryOver(State.Ledger, FormerLaws.ShiftOf(main, model));
        FilterOf(State);
    }

    private WearFilter FilterOf(ToolState tool)
    {
        var pairing = PairingIn(tool.LastPart?.Program);
        tool.Wear ??= FirstSight(tool).State;
        if (OlderCalibration.IsIn(tool.Wear))
            OlderCalibration.TakenUp(tool.Wear, model, pairing, FormerLaws.ShiftOf(main, model));
        var filter = WearFilter.Resume(model, tool.Wear);
        filter.Pairing = pairing;
        return filter;
    }

    private Pairing PairingIn(string? program)
    {
        var pairing = ((program is null ? null : operationIn(program)) ?? main).Pairing;
        return State.Pooled.TryGetValue(pairing.Name, out var pooled) ? pairing with { Pooled = pooled } : pairing;
    }

    /// <summary>
    /// One in five edges that pass for new has cut a little, and one of unknown age may be anywhere short of its end. What the
    /// edge cut while its tool had no job is counted now, unless that is so much that it must have been changed unreported.
    /// </summary>
    private WearFilter FirstSight(ToolState tool)
    {
        var use = tool.Minutes / main.RegimeAt(Overrides.None).ToolLifeMin * LifeScale(main);
        tool.AgeUnknown |= use > MostUseBeforeAJob || (tool.AgeAssumed && firstEdge == FirstEdge.Unknown);
        if (tool.AgeUnknown)
            return WearFilter.Start(model, PairingIn(null), usedShare: 1, WearFilter.MostUsedLife);
        var filter = WearFilter.Start(model, PairingIn(null), usedShare: 0.2, usedLife: 0.1);
        filter.Advance(use, GuessDoubt);
        return filter;
    }

    private void NoteWholePass(SeenPass pass, Operation operation, CutReading reading, double use)
    {
        pass.Habit.UseFactor = use / NominalUse(operation, operation.RegimeAt(OverridesOf(pass)));
        pass.Habit.FeedOverJob = reading.FeedOverJob(operation.FeedScale(pass.Analysis.Regime.SpindlePct));
    }

    /// <summary>Loads are weighed against the job's laws, so an edit of those moves their level as no wear does.</summary>
    private bool IsJobEdited(SeenPass pass, Job job)
    {
        var before = pass.Habit.LoadBasis;
        var basis = CutReading.LoadBasis(job, model);
        pass.Habit.LoadBasis = basis;
        return before is not null && !basis.IsNear(before.Value, SameBasisShare);
    }

    /// <summary>
    /// A shop's count is of parts, however much a part cuts. So a pass is not many parts because those before were trials,
    /// and a whole part is not half a one because its short cuts fell between readings.
    /// </summary>
    private double HeldToTheCount(double use, Operation? own, SeenPass pass)
    {
        if (own is not { Duty: not null })
            return use;
        var ofAPart = NominalUse(own, own.RegimeAt(OverridesOf(pass)));
        var isAWholePart = pass is { IsWhole: true, Call: 0, Operation.Learned.Calls: 1 };
        return Math.Clamp(use, isAWholePart ? LeastPartsAPart * ofAPart : 0, MostPartsAPass * ofAPart);
    }

    private double NominalUse(Operation operation, Outcome regime) => LifeScale(operation) / regime.PartsPerEdge;

    /// <summary>The model's lives in one life of a job: they differ by the wear limit, and by what a fitted model has measured.</summary>
    private double LifeScale(Operation operation)
    {
        var job = operation.Job!;
        if (operation == main && model.Life is { } life)
            return Outcome.LifeMinutes(job, life.Reference()) / life.At(life.Reference(), operation.Material);
        var byLimit =
            job.Tool.WearLimitMm == model.WearLimitMm
                ? 1
                : model.Curve.LifeAt(job.Tool.WearLimitMm / model.WearLimitMm);
        return byLimit / operation.TypicalLife;
    }
}
