using CncAdvisor.Machining;
using CncAdvisor.Machining.Laws;

namespace CncAdvisor.Simulator.Physics;

/// <summary>
/// A true cutting edge. Its wear rate depends on its wear: high while the sharp edge beds in, then steady, then rising
/// with the heat of a wide land. The estimator's curve, a function of life used, is not used here.
/// </summary>
internal sealed class Edge
{
    private readonly ToolSpec tool;
    private readonly double life,
        bedding,
        runaway,
        wholeLife;

    public Edge(ToolSpec tool, double scatter, Chance chance)
    {
        (this.tool, life) = (tool, tool.LifeFactor * Math.Exp(scatter * chance.Normal()));
        (bedding, runaway) = (chance.Between(5, 12), chance.Between(0.8, 2));
        wholeLife = Enumerable.Range(0, 200).Average(i => 1 / Pace((i + 0.5) / 200));
    }

    public double WearMm { get; set; }

    public int Parts { get; set; }

    public void Cut(Regime regime, double minutes, double hardness)
    {
        var limit = tool.Job.Tool.WearLimitMm;
        var lives = minutes * hardness * hardness / (life * Outcome.LifeMinutes(tool.Job, regime));
        var steps = (int)Math.Clamp(lives / 0.001, 1, 2000);
        for (var i = 0; i < steps; i++)
            WearMm = Math.Min(3, WearMm + limit * wholeLife * Pace(WearMm / limit) * lives / steps);
    }

    /// <summary>Real exponents are never quite the job's, and forces rise with wear even where the job leaves that out.</summary>
    public double Force(PowerLaw law, double usualWearTerm, Regime regime, double hardness) =>
        law.At(regime, 0)
        * Math.Pow(regime.FeedMmRev / tool.Job.Cut.ProgrammedFeedMmRev!.Value, 0.03)
        * hardness
        * tool.ForceFactor
        * (1 + tool.Sensitivity * (law.Wear > 0 ? law.Wear : usualWearTerm) * WearMm);

    private double Pace(double share) =>
        1 + bedding * Math.Exp(-share / 0.09) + runaway * Math.Pow(Math.Min(share, 1.5), 5);
}
