using CncAdvisor.Machining.Laws;

namespace CncAdvisor.Simulator.Physics;

/// <summary>What cutting asks of the two drives, in percent.</summary>
internal readonly record struct Work(double SpindlePct, double FeedPct);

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
    private double roughnessUm;

    public Work Cut(Regime regime, double forMinutes)
    {
        var job = tool.Job;
        edge.Cut(regime, forMinutes, hardness);
        var driveKw =
            edge.Force(job.Model.TangentialForce, UsualWearTerm, regime, hardness)
            * regime.SpeedMMin
            / 60_000
            / job.Machine.Efficiency;
        minutes += forMinutes;
        energyKwh += (job.Machine.IdlePowerKw + driveKw) * forMinutes / 60;
        roughnessUm = job.Model.Roughness?.At(regime, edge.WearMm) ?? 0;
        var feedForce = edge.Force(job.Model.FeedForce ?? UsualFeedForce, UsualFeedWearTerm, regime, hardness);
        return new(100 * driveKw / job.Machine.PowerKw, feedForce / FeedNewtonsAPoint);
    }

    public TruePass Finish()
    {
        edge.Parts++;
        return new(
            tool,
            edge.WearMm,
            minutes,
            energyKwh,
            TruePass.IsBad(tool.Job, roughnessUm, edge.WearMm),
            edge.Parts == 1
        );
    }
}
