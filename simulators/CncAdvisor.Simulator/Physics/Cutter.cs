using CncAdvisor.Advising.Guarding;
using CncAdvisor.Machining.Laws;

namespace CncAdvisor.Simulator.Physics;

/// <summary>What cutting asks of the two drives, in percent.</summary>
internal readonly record struct Work(double SpindlePct, double FeedPct);

/// <summary>The worst of a pass. The load is what cutting adds to the idle one.</summary>
internal readonly record struct Strain(double ForceN, double LoadPct, double RoughnessUm)
{
    public Strain Or(Strain other) =>
        new(Math.Max(ForceN, other.ForceN), Math.Max(LoadPct, other.LoadPct), Math.Max(RoughnessUm, other.RoughnessUm));
}

/// <summary>One tool's work on one part: it wears the edge, and keeps the true account.</summary>
internal sealed class Cutter(ToolSpec tool, Edge edge, double hardness, bool showsOnMeters = true)
{
    /// <summary>The share by which the feed force rises with a millimetre of wear, where the job does not say.</summary>
    private const double UsualFeedWearTerm = 3.5;
    private const double FeedNewtonsAPoint = 60;

    private static readonly PowerLaw UsualFeedForce = new()
    {
        C = 3400,
        Depth = 1,
        Feed = 0.55,
        Speed = -0.35,
    };

    private double minutes;
    private double energyKwh;
    private Strain strain;
    private SharpCut sharp;
    private double lifeShare = 1;

    private PowerLaw FeedForce => tool.Job.Model.FeedForce ?? UsualFeedForce;

    /// <summary>A call of the tool begins.</summary>
    public void RunUnder(Overrides overrides) => lifeShare = tool.Life.ShareAt(overrides);

    public Work Cut(Regime regime, double forMinutes)
    {
        var job = tool.Job;
        // Most steps repeat the regime of the one before, so its powers are not taken again.
        if (regime != sharp.Regime)
            sharp = SharpAt(regime);
        edge.WearMm = edge.WearAfter(forMinutes * hardness * hardness / (lifeShare * sharp.LifeMin));
        var forceN = sharp.ForceN * tool.ForceRiseAt(edge.WearMm);
        var driveKw = forceN * regime.SpeedMMin / 60_000 / job.Machine.Efficiency;
        var spindlePct = 100 * driveKw / job.Machine.PowerKw;
        minutes += forMinutes;
        energyKwh += (job.Machine.IdlePowerKw + driveKw) * forMinutes / 60;
        var roughnessUm = sharp.RoughnessUm * (1 + (job.Model.Roughness?.Wear ?? 0) * edge.WearMm);
        strain = strain.Or(new(forceN, spindlePct, roughnessUm));
        var feedPct = sharp.FeedForceN * tool.RiseOf(FeedForce, UsualFeedWearTerm, edge.WearMm) / FeedNewtonsAPoint;
        return showsOnMeters ? new(spindlePct, feedPct) : default;
    }

    public TruePass Finish()
    {
        edge.Parts++;
        return new(
            tool,
            edge.WearMm,
            minutes,
            energyKwh,
            TruePass.IsBad(tool.Job, strain.RoughnessUm, edge.WearMm),
            edge.Parts == 1
        )
        {
            Strain = strain,
        };
    }

    private SharpCut SharpAt(Regime regime) =>
        new(
            regime,
            TrueLife.TangentMinutes(tool.Job, regime),
            edge.SharpForce(tool.Job.Model.TangentialForce, regime, hardness),
            edge.SharpForce(FeedForce, regime, hardness),
            tool.Job.Model.Roughness?.At(regime, 0) ?? 0
        );

    private readonly record struct SharpCut(
        Regime Regime,
        double LifeMin,
        double ForceN,
        double FeedForceN,
        double RoughnessUm
    );
}
