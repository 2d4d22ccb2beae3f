using CncAdvisor.Advising;
using CncAdvisor.Advising.Guarding;
using CncAdvisor.Simulator.Physics;
using CncAdvisor.Testing.Safety;

namespace CncAdvisor.Testing.Savings;

/// <summary>
/// Advises one tool from its true wear and laws, by trying every whole percent. It runs each edge to the last part within its
/// limit, and needs no margin and no learning. It keeps the advisor's limits: the band and its step, the load, the force and the finish of
/// the programmed cut with a worn edge, no coarser finishing feed, the clamp, and 75% of the programmed speed.
/// </summary>
internal sealed class Oracle
{
    private const int LeastSpindlePct = 75;

    private static readonly OverrideBand Band = new();

    private readonly KindOfShop shop;
    private readonly Lathe lathe;
    private readonly string tool;
    private readonly Regimen programmed;
    private readonly List<Regimen> cheapestFirst;

    public Oracle(KindOfShop shop, Lathe lathe, string tool)
    {
        this.shop = shop;
        this.lathe = lathe;
        this.tool = tool;
        programmed = AtSpindle(100);
        cheapestFirst = RandomPart.DutyOf(tool) is Duty.Roughing or Duty.Finishing
            ? [.. Choices().OrderBy(Cost)]
            : [programmed];
    }

    private TrueJobs Jobs => shop.Jobs;

    private TrueLife Life => shop.Spec.Tools.Single(each => each.Name == tool).Life;

    /// <param name="run">The overrides of the last part.</param>
    public Advice Next(Overrides run)
    {
        var wearNow = lathe.TrueWearMm(tool);
        var best = cheapestFirst.Find(choice =>
            IsAStepFrom(run, choice) && Holds(choice, wearNow) && Holds(choice, WearAfter(choice))
        ) ?? programmed;
        return new()
        {
            Program = "",
            Tool = tool,
            SpindleOverridePct = best.SpindlePct,
            FeedOverridePct = best.FeedPct,
            ChangeTool = WearAfter(best) > Jobs.WearLimitMm,
        };
    }

    private static bool IsAStepFrom(Overrides run, Regimen choice) =>
        choice.SpindlePct <= Math.Max(100, run.SpindleOverridePct + Band.MaxRisePct)
        && choice.FeedPct <= Math.Max(100, run.FeedOverridePct + Band.MaxRisePct);

    private double WearAfter(Regimen choice) => lathe.TrueWearAfter(tool, choice.Lives);

    private bool Holds(Regimen choice, double wearMm)
    {
        const double Rounding = 1 + 1e-9;
        wearMm = Math.Min(wearMm, Jobs.WearLimitMm);
        double OverWorn(double wearTerm) => (1 + wearTerm * wearMm) / (1 + wearTerm * Jobs.WearLimitMm);
        var ofForce = Jobs.Laws.TangentialForce.Wear;
        var isHeld = choice.ForceN * OverWorn(ofForce) <= programmed.ForceN * Rounding;
        var isSmooth = choice.RaUm * OverWorn(Jobs.Finish.Wear) <= programmed.RaUm * Rounding;
        return isHeld && isSmooth && choice.NetPct * (1 + ofForce * wearMm) + choice.IdlePct <= Band.MaxLoadPct;
    }

    private double Cost(Regimen choice)
    {
        var costs = Jobs.Costs;
        var edges = choice.Lives / programmed.Lives / shop.TypicalParts[tool];
        return costs.MachinePerMin * (choice.Minutes + edges * costs.ToolChangeMin) + edges * costs.Edge;
    }

    private IEnumerable<Regimen> Choices()
    {
        var mostFeed = RandomPart.DutyOf(tool) == Duty.Finishing ? 100 : Band.FeedPct[1];
        for (var spindle = LeastSpindlePct; spindle <= MostSpindlePct(); spindle++)
        {
            var asFed = AtSpindle(spindle);
            for (var feed = Band.FeedPct[0]; feed <= mostFeed; feed++)
                yield return AtFeed(asFed, feed);
        }
    }

    /// <summary>Controls differ on whether the override acts before or after the clamp, so no rise may reach it.</summary>
    private double MostSpindlePct()
    {
        var room = Jobs.CallOf(tool)
            .Cuts()
            .Min(cut =>
                Math.Min(cut.Move.Spindle.ClampRpm, RandomPart.MaxRpm)
                / cut.Move.Spindle.RpmAt(Math.Min(cut.From.X, cut.Move.To.X), 100)
            );
        return Math.Clamp(100 * room, 100, Band.SpindlePct[1]);
    }

    private Regimen AtSpindle(double pct)
    {
        var steps = Jobs.CallOf(tool).InMetal(pct).ToList();
        var job = Jobs.JobOf(tool);
        var force = Jobs.Laws.TangentialForce;
        var heaviest = steps.MaxBy(step => force.At(step.Regime, 0) * step.Regime.SpeedMMin).Regime;
        var rpm = Jobs.CallOf(tool).Cuts().Select(cut => cut.Move.Spindle.RpmAt(cut.From.X, pct)).Last();
        return new(
            pct,
            FeedPct: 100,
            Minutes: steps.Sum(step => step.Minutes),
            Lives: steps.Sum(step => step.Minutes / TrueLife.TangentMinutes(job, step.Regime))
                / Life.ShareAt(new(pct, 100)),
            ForceN: steps.Max(step => force.At(step.Regime, 0)),
            RaUm: tool == RandomPart.Finisher ? steps.Max(step => Jobs.Finish.At(step.Regime, 0)) : 0,
            NetPct: 100 * force.At(heaviest, 0) * heaviest.SpeedMMin / 60_000 / Jobs.Machine.PowerKw,
            IdlePct: shop.Spec.WarmIdlePct(rpm)
        );
    }

    private Regimen AtFeed(Regimen asFed, double pct)
    {
        var life = Jobs.Laws.ToolLife[0];
        var ofForce = Math.Pow(pct / 100, Jobs.Laws.TangentialForce.Feed + Edge.ExtraFeedExponent);
        return asFed with
        {
            FeedPct = pct,
            Minutes = asFed.Minutes * 100 / pct,
            Lives = asFed.Lives * Math.Pow(pct / 100, life.Feed / life.Life - 1) / Life.ShareAt(new(100, pct)),
            ForceN = asFed.ForceN * ofForce,
            RaUm = asFed.RaUm * Math.Pow(pct / 100, Jobs.Finish.Feed),
            NetPct = asFed.NetPct * ofForce,
        };
    }

    /// <summary>One part under a pair of overrides, with a sharp edge.</summary>
    private sealed record Regimen(
        double SpindlePct,
        double FeedPct,
        double Minutes,
        double Lives,
        double ForceN,
        double RaUm,
        double NetPct,
        double IdlePct
    );
}
