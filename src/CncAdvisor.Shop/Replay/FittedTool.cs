using CncAdvisor.Advising;
using CncAdvisor.Advising.Wear;
using CncAdvisor.Machining.Jobs;
using CncAdvisor.Machining.Laws;
using CncAdvisor.Simulator.Physics;
using MathNet.Numerics.Statistics;

namespace CncAdvisor.Shop.Replay;

/// <summary>A simulated tool like one in a session: its length of cut, its load and its rate of wear.</summary>
internal sealed class FittedTool
{
    /// <summary>Keeps a session that wore next to nothing near the job's own life.</summary>
    private const double PriorLives = 0.05;

    private readonly Job job;
    private readonly WearModel model;

    /// <param name="passes">Of one operation.</param>
    public FittedTool(Advisor advisor, List<WornPass> passes)
    {
        var first = passes[0].Pass;
        var state = advisor.State.Tools[first.Tool];
        Operation = advisor.OperationFor(first.Program, first.Tool)!;
        job = Operation.Job!;
        model = Operation.WearModel ?? WearModel.For(job);
        var calls = state.Programs.GetValueOrDefault(first.Program)?.Progress()?.Calls ?? 1;
        var parts = passes.Chunk(Math.Max(calls, 1)).ToList();
        Parts = parts.ConvertAll(AsOne);
        EdgesUsed = passes.Sum(worn => worn.EdgesUsed(job.Tool.WearLimitMm));

        var followsWear = 2 * Parts.Count(pass => pass.Signal == SignalVerdict.Good) > Parts.Count;
        var channel = state.SpindleChannelIn(first.Program);
        var sensitivity = followsWear ? Math.Max(0, channel?.Sensitivity.Mean ?? 1) : 0;
        var travel = Parts.Select(pass => pass.CuttingSeconds / 60 * pass.Rpm * pass.FeedMmRev).Median();
        var spec = new ToolSpec(first.Tool, job)
        {
            Cuts = job.Cuts is null ? [new(job.Cut.DiameterMm, travel, job.Cut.DepthMm)] : [],
            LifeFactor = LifeFactor(parts),
            Sensitivity = sensitivity,
            FeedsPerMinute = Operation.FeedMode == FeedMode.PerMinute,
            ClampRpm = Operation.ClampRpm,
        };
        var loadFactors = Parts
            .Where(pass => pass.NetLoadPct > 0)
            .Select(pass => pass.NetLoadPct!.Value * job.Machine.PowerKw / 100 / DriveKw(pass, spec));
        Spec = spec with { ForceFactor = loadFactors.DefaultIfEmpty().Median() };
    }

    public Operation Operation { get; }

    /// <summary>Its passes, with the calls of one cycle taken together.</summary>
    public List<Pass> Parts { get; }

    public ToolSpec Spec { get; }

    public double EdgesUsed { get; }

    /// <summary>A pass priced as the simulator's are, at the load that was fitted. Its wear is the estimate.</summary>
    public TruePass Priced(Pass pass)
    {
        var minutes = pass.CuttingSeconds / 60;
        var outcome = OutcomeOf(pass, pass.WearMm!.Value);
        var isBad = TruePass.IsBad(job, outcome.RoughnessUm ?? 0, outcome.WearMm);
        var energyKwh = (job.Machine.IdlePowerKw + DriveKw(pass, Spec)) * minutes / 60;
        return new(Spec, outcome.WearMm, minutes, energyKwh, isBad, FirstOnEdge: false);
    }

    private static Pass AsOne(WornPass[] calls) =>
        calls[^1].Pass with
        {
            Seconds = calls.Sum(call => call.Pass.Seconds),
            CuttingSeconds = calls.Sum(call => call.Pass.CuttingSeconds),
        };

    /// <summary>Several cuts have no one rpm and feed, only their overrides.</summary>
    private Outcome OutcomeOf(Pass pass, double wearMm) =>
        job.Cuts is null
            ? Outcome.Of(job, pass.Rpm, pass.FeedMmRev, wearMm)
            : Operation.RegimeAt(new(pass.SpindleOverridePct, pass.FeedOverridePct), wearMm);

    /// <summary>Each part used so much of the job's life, by the law, to take its edge from one wear to the next.</summary>
    private double LifeFactor(List<WornPass[]> parts)
    {
        var byLaw = 0.0;
        var worn = 0.0;
        foreach (var (calls, part) in parts.Zip(Parts))
        {
            if (calls[0].BeforeMm is not { } before || calls[0].Pass.Edge != part.Edge)
                continue;
            byLaw += part.CuttingSeconds / 60 / OutcomeOf(part, 0).ToolLifeMin;
            worn += LifeAt(calls[^1].MeasuredWearMm ?? part.WearMm!.Value) - LifeAt(before);
        }
        return Math.Clamp((byLaw + PriorLives) / (Math.Max(worn, 0) + PriorLives), 0.1, 10);
    }

    private double LifeAt(double wearMm) => model.Curve.LifeAt(wearMm / job.Tool.WearLimitMm);

    /// <summary>The mean power that a simulated tool would draw in that pass.</summary>
    private double DriveKw(Pass pass, ToolSpec tool)
    {
        var sharp = OutcomeOf(pass, 0);
        var byTheJob = 60 * sharp.EnergyKwh / sharp.CutTimeMin - job.Machine.IdlePowerKw;
        return byTheJob * tool.ForceFactor * tool.ForceRiseAt(pass.WearMm!.Value);
    }
}
