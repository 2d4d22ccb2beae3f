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
internal sealed class Cutter(ToolSpec tool, Edge edge, double hardness)
{
    // The share by which each force rises with a millimetre of wear, where the job does not say.
    private const double UsualWearTerm = 1.3;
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

    public Work Cut(Regime regime, double forMinutes)
    {
        var job = tool.Job;
        edge.Cut(regime, forMinutes, hardness);
        var forceN = ForceAt(regime);
        var driveKw = forceN * regime.SpeedMMin / 60_000 / job.Machine.Efficiency;
        var spindlePct = 100 * driveKw / job.Machine.PowerKw;
        minutes += forMinutes;
        energyKwh += (job.Machine.IdlePowerKw + driveKw) * forMinutes / 60;
        strain = strain.Or(new(forceN, spindlePct, job.Model.Roughness?.At(regime, edge.WearMm) ?? 0));
        var feedForce = edge.Force(job.Model.FeedForce ?? UsualFeedForce, UsualFeedWearTerm, regime, hardness);
        return new(spindlePct, feedForce / FeedNewtonsAPoint);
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

    private double ForceAt(Regime regime) =>
        edge.Force(tool.Job.Model.TangentialForce, UsualWearTerm, regime, hardness);
}
