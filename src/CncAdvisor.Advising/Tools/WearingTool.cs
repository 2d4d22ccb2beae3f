using CncAdvisor.Advising.Guarding;
using CncAdvisor.Advising.Motion;
using CncAdvisor.Advising.Wear;
using CncAdvisor.Machining.Jobs;
using CncAdvisor.Machining.Laws;

namespace CncAdvisor.Advising.Tools;

/// <summary>What is left of an edge until its wear limit, at the regime last run.</summary>
internal sealed record LifeLeft(Interval Parts, Interval Minutes);

/// <summary>A tool with a job, and so with an estimate of its edge's wear.</summary>
internal sealed class WearingTool : TrackedTool
{
    /// <summary>The relative error of the life used where the depth is a guess, or a part of the pass was not seen.</summary>
    private const double GuessDoubt = 0.3;

    /// <summary>Run-in raises the load of an edge's first passes as fast as a jump does.</summary>
    private const int RunInPasses = 3;

    /// <summary>A jump that outlasts this many passes is the new level.</summary>
    private const int LongestJump = 2;

    /// <summary>A shop would have changed an edge by this share of a typical life.</summary>
    private const double MostUseBeforeAJob = 0.6;

    private const double MostPartsAPass = 2;

    private const double SameBasisShare = 1e-9;

    private readonly Operation main;
    private readonly Func<string, Operation?> operationIn;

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
        var model = main.WearModel ?? WearModel.For(main.Job!);
        state.Wear ??= FirstSight(model, firstEdge).State;
        Filter = WearFilter.Resume(model, state.Wear);
    }

    public WearFilter Filter { get; }

    protected override double? WearMm => Filter.Estimate().Value;

    public override void Measure(double wearMm)
    {
        // A sharp edge after the load fell is the confirmation that was asked for.
        if (State.Falls > 0 && wearMm < Filter.Estimate().Low)
            ChangeEdge(new EdgeChanged(Name, Confirms: true));
        Filter.Measure(wearMm);
        base.Measure(wearMm);
    }

    public override void AddUnseen(CutHabit habit, Gap gap)
    {
        Filter.Advance(gap.Cycles * habit.LifeUsedAPart, gap.Doubt);
        base.AddUnseen(habit, gap);
    }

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

    protected override double Wear(SeenPass pass)
    {
        var own = operationIn(pass.Program);
        var operation = own ?? main;
        var regime = pass.Analysis.Regime;
        var reading = new CutReading(pass.Analysis, operation.Job!);
        var use = Math.Min(reading.LifeUsed() * LifeScale(operation), MostUse(own, pass));
        var isGuess = own is null || pass.Analysis.Open.LostData;
        Filter.Advance(use, isGuess ? GuessDoubt : 0, operation.LifeSpread.At(regime.SpindlePct, regime.FeedPct));

        NoteJobEdit(pass, operation.Job!);
        pass.Habit.NoteFeedLoadInAir(pass.Analysis.FeedLoadInAir);
        if (pass.IsComparable)
            Weigh(new LoadEvidence(pass, reading, Filter.Model).All(), pass);
        if (own is not null && pass.IsWhole)
            pass.Habit.UseFactor = use / NominalUse(own, own.RegimeAt(OverridesOf(pass)));
        return use;
    }

    protected override void RenewWear(EdgeChanged change)
    {
        // After a fall, the estimate is no longer that of the edge that was measured.
        if (change.MeasuredWearMm is { } measured && State is { Passes: > 0, Falls: 0 })
            Filter.Measure(measured);
        Filter.ChangeEdge();
        if (change.Confirms)
            Filter.Advance(State.UseSinceFall);
    }

    protected override Pass Report(SeenPass pass, double use)
    {
        var own = operationIn(pass.Program);
        var wear = Filter.Estimate();
        var left = Left(pass.Program, (own ?? main).Job!);
        var share = ShareOfPart(pass);
        State.LastWearMm = wear.Value;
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

    /// <summary>
    /// One in five edges that pass for new has cut a little, and one of unknown age may be anywhere short of its end. What the
    /// edge cut while its tool had no job is counted now, unless that is so much that it must have been changed unreported.
    /// </summary>
    private WearFilter FirstSight(WearModel model, FirstEdge firstEdge)
    {
        var use = State.Minutes / main.RegimeAt(Overrides.None).ToolLifeMin * LifeScale(main, model);
        var isUnknown = State.AgeAssumed && firstEdge == FirstEdge.Unknown;
        if (isUnknown || use > MostUseBeforeAJob)
            return WearFilter.Start(model, usedShare: 1, usedLife: 0.9);
        var filter = WearFilter.Start(model, usedShare: 0.2, usedLife: 0.1);
        filter.Advance(use, GuessDoubt);
        return filter;
    }

    /// <summary>Loads are weighed against the job's laws, so an edit of those moves their level as no wear does.</summary>
    private void NoteJobEdit(SeenPass pass, Job job)
    {
        var basis = CutReading.LoadBasis(job, Filter.Model);
        if (pass.Habit.LoadBasis is { } before && !basis.IsNear(before, SameBasisShare))
            pass.Channels.ForgetLevels(Filter.State);
        pass.Habit.LoadBasis = basis;
    }

    /// <summary>A shop's count is of parts, however much a part cuts, so a pass is not many parts because those before were trials.</summary>
    private double MostUse(Operation? own, SeenPass pass) =>
        own is { Duty: not null }
            ? MostPartsAPass * NominalUse(own, own.RegimeAt(OverridesOf(pass)))
            : double.PositiveInfinity;

    private double NominalUse(Operation operation, Outcome regime) => LifeScale(operation) / regime.PartsPerEdge;

    /// <summary>The model's lives in one life of a job: they differ by the wear limit, and by what a fitted model has measured.</summary>
    private double LifeScale(Operation operation) => LifeScale(operation, Filter.Model);

    private double LifeScale(Operation operation, WearModel model)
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

    /// <summary>Gives the loads to the filter, unless they moved as wear cannot.</summary>
    private void Weigh(Evidence[] evidence, SeenPass pass)
    {
        // A light call of the tool says nothing against what its heavy call has shown.
        var isSilentCall = evidence is [] && pass.Operation.LaterCalls is [_, ..];
        if (!isSilentCall)
            NoteSurprise(evidence is [var lead, ..] ? LoadSurprise.Of(lead, Filter.State) : null);
        var isFreshJump = State.Jumps is > 0 and <= LongestJump;
        if (State.Falls == 0 && !isFreshJump)
            Array.ForEach(evidence, Filter.Observe);
        pass.Habit.Signal = evidence.Any(Filter.IsGood) ? SignalVerdict.Good : SignalVerdict.Weak;
    }

    private void NoteSurprise(LoadSurprise? surprise)
    {
        var jumped = surprise is { IsJump: true } && State.Passes >= RunInPasses;
        State.Jumps = jumped ? State.Jumps + 1 : 0;

        var fell = State.Falls > 0 ? surprise is { IsFall: true } : surprise is { IsFall: true, LooksSharp: true };
        // Once asked, the question stands until it is answered: the new edge's load will climb back by itself.
        State.Falls = fell || State.FallLasts ? State.Falls + 1 : 0;
        if (State.Falls > 0)
            return;
        State.UseSinceFall = 0;
        State.MinutesSinceFall = 0;
    }
}
