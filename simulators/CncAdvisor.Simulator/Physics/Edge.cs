using CncAdvisor.Machining;
using CncAdvisor.Machining.Laws;

namespace CncAdvisor.Simulator.Physics;

/// <summary>
/// A true cutting edge. Its wear rate depends on its wear: high while the sharp edge beds in, then steady, then rising
/// with the heat of a wide land. The estimator's curve, a function of life used, is not used here.
/// </summary>
internal sealed class Edge
{
    public const double ExtraFeedExponent = 0.03;

    private const double MostWearMm = 3;

    private readonly ToolSpec tool;
    private readonly double life;
    private readonly double bedding;
    private readonly double runaway;
    private readonly double wholeLife;

    public Edge(ToolSpec tool, double scatter, Chance chance)
    {
        this.tool = tool;
        life = tool.LifeFactor * Math.Exp(scatter * chance.Normal());
        bedding = chance.Between(5, 12);
        runaway = chance.Between(0.8, 2);
        wholeLife = Enumerable.Range(0, 200).Average(i => 1 / Pace((i + 0.5) / 200));
    }

    public double WearMm { get; set; }

    public int Parts { get; set; }

    /// <param name="lives">By the job's law, in the bar at hand.</param>
    public double WearAfter(double lives)
    {
        var limit = tool.Job.Tool.WearLimitMm;
        var steps = (int)Math.Clamp(lives / life / 0.001, 1, 2000);
        var wearMm = WearMm;
        for (var i = 0; i < steps; i++)
            wearMm = Math.Min(MostWearMm, wearMm + limit * wholeLife * Pace(wearMm / limit) * lives / life / steps);
        return wearMm;
    }

    /// <summary>Real exponents are never quite the job's.</summary>
    public double SharpForce(PowerLaw law, Regime regime, double hardness) =>
        law.At(regime, 0)
        * Math.Pow(regime.FeedMmRev / tool.Job.Cut.ProgrammedFeedMmRev!.Value, ExtraFeedExponent)
        * hardness
        * tool.ForceFactor;

    private double Pace(double share)
    {
        var land = Math.Min(share, 1.5);
        return 1 + bedding * Math.Exp(-share / 0.09) + runaway * (land * land) * (land * land) * land;
    }
}
