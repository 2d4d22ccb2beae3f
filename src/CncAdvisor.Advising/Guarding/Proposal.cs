using CncAdvisor.Advising.Guarding.Reasons;
using CncAdvisor.Advising.Guarding.Rules;
using CncAdvisor.Advising.Tooling;
using CncAdvisor.Advising.Tools;
using CncAdvisor.Advising.Wear;
using CncAdvisor.Advising.Wear.Lessons;

namespace CncAdvisor.Advising.Guarding;

/// <summary>Works out one piece of advice from a tool's wear as it stands, within what the rules allow.</summary>
internal sealed class Proposal(
    Operation operation,
    Slot slot,
    EdgeWear edge,
    ShopHabit changeHabit,
    AdvisorSettings settings
)
{
    // A regime that uses this much more life than the one planned with is planned again, up to so many times.
    private const double HarderFactor = 1.05;
    private const int MostRounds = 3;

    private const double MostWearMm = 5;

    private const string BackToProgram =
        "the lowered overrides no longer suit, so advice starts again from the program";

    private readonly CutHabit? habit = edge.Station.Operations.GetValueOrDefault(slot.Program);
    private readonly OverrideBand band = settings.Overrides.For(operation);
    private readonly Interval wear = edge.Wear;
    private (Overrides Overrides, Plan Plan)? lastPlan;

    public Operation Operation => operation;

    public EdgeWear Edge => edge;
    public ShopHabit ChangeHabit => changeHabit;

    /// <summary>A stop has come since the change was asked for, and only the next pass can show what was done in it.</summary>
    public bool MayBeAnswered { get; init; }

    public Calibrated Calibration { get; } = Calibrated.Of(edge.Filter);

    /// <summary>The edge is changed when that is asked for, so its life has a price.</summary>
    private bool SpendsLife { get; init; } = EqualLifeRule.SpendsLife(changeHabit, edge, operation);

    /// <summary>By the job's laws and limits alone.</summary>
    private OverridePlanner Plain => field ??= new(operation, band, habit);

    private RequestRule Request =>
        field ??= new(edge, UseAt(Overrides.None), WearLimitMm, settings.Risk, changeHabit, SpendsLife);

    private double WearLimitMm => operation.Job!.Tool.WearLimitMm;

    /// <summary>The same, for a shop that does or does not follow requests.</summary>
    public Proposal Spending(bool life) => new(operation, slot, edge, changeHabit, settings) { SpendsLife = life };

    /// <summary>The wear that the next part may reach.</summary>
    public double PlanningWearMm(Overrides overrides) => PlanFor(overrides).WearMm;

    /// <summary>Chooses within the rules' bounds.</summary>
    /// <param name="lifeFactor">Supposes that edges are run so much longer.</param>
    public OverridePlanner PlannerUnder(Verdict verdict, double lifeFactor = 1)
    {
        var job = verdict.Bind(operation.Job!);
        var priced = PricesLife(verdict)
            ? Pricing.ByExperience(job, operation, Calibration, lifeFactor)
            : Pricing.WithoutEdges(job);
        return new(operation with { Job = priced }, band, habit);
    }

    /// <param name="judge">Gives the rules' verdict at another wear.</param>
    public Advice Solve(Overrides standing, Verdict verdict, Func<double, Verdict> judge)
    {
        var plan = PlanFor(standing);
        // An edge that is due for its change is never sped up.
        if (Request.IsDue(plan.WearMm))
            verdict = verdict.With(new Cap(DoubtRule.StartFrom(standing, edge), "a worn edge is not sped up"));
        var planner = PlannerUnder(verdict);
        var most = verdict.Most;
        var best = planner.Best(plan.WearMm, most);
        for (var round = 0; round < MostRounds && WearsFaster(best, plan); round++)
        {
            plan = PlanFor(best!.Value);
            best = planner.Best(plan.WearMm, most);
        }
        if (!DoubtRule.SlowsForDoubt(best, edge, plan.WearMm, () => planner.Allows(Overrides.None, plan.WearMm)))
            return Explained(best, planner, verdict, standing, plan.WearMm);

        // A limit that the edge may reach within the next part is a reason to change it.
        var changeTool = Request.IsDue(plan.WearMm) || (best is null && NewEdgeHelps(planner, plan.WearMm));
        bool KeepsLimits(double wearMm) => PlannerUnder(judge(wearMm)).Allows(Overrides.None, wearMm);
        if (DoubtRule.WearToPlanFor(edge, Math.Min(plan.WearMm, WearLimitMm), KeepsLimits) is not { } doubted)
            return Withdrawn(DoubtRule.AsProgrammed, plan.WearMm, changeTool);

        verdict = judge(doubted).With(DoubtRule.Hold);
        planner = PlannerUnder(verdict);
        return Explained(planner.Best(doubted, verdict.Most), planner, verdict, standing, doubted, changeTool);
    }

    public Advice Withdrawn(string reason) => Withdrawn(reason, PlanningWearMm(Overrides.None), changeTool: false);

    private bool PricesLife(Verdict verdict) => SpendsLife && !verdict.Caps.Any(cap => cap.DoubtsLife);

    private Advice Withdrawn(string reason, double planningWear, bool changeTool)
    {
        var advice = Describe(Overrides.None, planningWear, changeTool);
        var sentence = Sentences.Withdrawal(reason);
        return advice with
        {
            Withdrawn = true,
            Reason = advice.ChangeTool ? $"{ChangeRequest(planningWear)} {sentence}" : sentence,
        };
    }

    private Advice Explained(
        Overrides? best,
        OverridePlanner planner,
        Verdict verdict,
        Overrides standing,
        double wearMm,
        bool changeTool = false
    )
    {
        if (best is not { } solved)
            return Infeasible(planner, wearMm, changeTool);

        var chosen = WithoutSmallRises(solved, planner, verdict, standing, wearMm);
        var explained = CauseFinder.Explain(planner, verdict, wearMm, chosen, standing);
        var advice = Describe(chosen, wearMm, changeTool);
        return advice with
        {
            Binding = explained.Binding,
            Reason = advice.ChangeTool
                ? $"{ChangeRequest(Math.Max(wearMm, PlanningWearMm(chosen)))} {Sentences.UntilTheChange(explained)}"
                : Sentences.Of(explained),
        };
    }

    /// <summary>A small rise is worth its change where the part would otherwise take longer than as programmed.</summary>
    private Overrides WithoutSmallRises(
        Overrides solved,
        OverridePlanner planner,
        Verdict verdict,
        Overrides standing,
        double wearMm
    )
    {
        if (SmallRiseRule.Of(solved, standing, band) is not { } most)
            return solved;

        var isSlowByChoice = PricesLife(verdict) && !solved.KeepsPace;
        var held = planner.Best(wearMm, verdict.Most.AtMost(most));
        return held is { } steady && (steady.KeepsPace || isSlowByChoice) ? steady : solved;
    }

    private Advice Infeasible(OverridePlanner planner, double planningWear, bool changeTool)
    {
        // Only a cap on the way back from lowered advice can rule out what is no higher than the program.
        if (planner.Best(planningWear, Overrides.None) is not null)
            return Withdrawn(BackToProgram, planningWear, changeTool);
        var reason = FormattableString.Invariant($"at {planningWear:0.00} mm of wear {planner.Obstacle(planningWear)}");
        return Withdrawn(reason, planningWear, changeTool || NewEdgeHelps(planner, planningWear));
    }

    private string ChangeRequest(double planningWear) => Sentences.ChangeRequest(edge.IsSettled ? planningWear : null);

    private bool NewEdgeHelps(OverridePlanner planner, double planningWear) =>
        edge is { IsSettled: true, IsInPlace: true, Edge.HasCut: true }
        && planner.Best(planningWear, OverridePlanner.NoCap) is null
        && planner.Best(Math.Min(planningWear, WearLimitMm) / 2, OverridePlanner.NoCap) is not null;

    private bool WearsFaster(Overrides? overrides, Plan plan) =>
        overrides is { } found && UseAt(found) > HarderFactor * plan.Use;

    private double UseAt(Overrides overrides) => edge.UseAt(Plain.At(overrides, 0), habit);

    private Plan PlanFor(Overrides overrides)
    {
        if (lastPlan is { } known && known.Overrides == overrides)
            return known.Plan;
        var use = UseAt(overrides);
        var reach = Math.Round(
            Math.Min(
                edge.WearAfter(
                    use,
                    Push.Of(overrides.SpindleOverridePct, overrides.FeedOverridePct),
                    LifeRule.RiskFor(Calibration, habit, settings.Risk)
                ),
                MostWearMm
            ),
            4
        );
        lastPlan = (overrides, new(use, Math.Max(wear.Value, reach)));
        return lastPlan.Value.Plan;
    }

    private Advice Describe(Overrides overrides, double planningWear, bool changeTool)
    {
        var regime = Plain.At(overrides, planningWear);
        return new Advice
        {
            Program = slot.Program,
            Tool = slot.Tool,
            SpindleOverridePct = overrides.SpindleOverridePct,
            FeedOverridePct = overrides.FeedOverridePct,
            Rpm = Math.Round(regime.Points?[0].Rpm ?? regime.Rpm, 6),
            FeedMmRev = Math.Round(regime.FeedMmRev, 9),
            WearMm = wear.Value,
            WearLowMm = wear.Low,
            WearHighMm = wear.High,
            PlanningWearMm = planningWear,
            Note = EstimateNotes.OfEvidence(habit, Calibration) is [_, ..] notes ? string.Join(' ', notes) : null,
            ChangeTool = (changeTool || Request.IsDue(planningWear)) && !MayBeAnswered,
        };
    }

    /// <summary>The share of a life that the next part takes, and the wear that it may reach.</summary>
    private readonly record struct Plan(double Use, double WearMm);
}
