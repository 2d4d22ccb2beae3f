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
    public FittedTool(Advisor advisor, List<Pass> passes, List<EdgeEnded> edges)
    {
        var first = passes[0];
        var state = advisor.State.Tools[first.Tool];
        Operation = advisor.OperationFor(first.Program, first.Tool)!;
        job = Operation.Job!;
        model = Operation.WearModel ?? WearModel.For(job);
        var calls = state.Programs.GetValueOrDefault(first.Program)?.Progress()?.Calls ?? 1;
        Parts = [.. passes.Chunk(Math.Max(calls, 1)).Select(AsOne)];

        var followsWear = 2 * Parts.Count(pass => pass.Signal == SignalVerdict.Good) > Parts.Count;
        var channel = state.SpindleChannelIn(first.Program);
        var sensitivity = followsWear ? Math.Max(0, channel?.Sensitivity.Mean ?? 1) : 0;
        var travel = Parts.Select(pass => pass.CuttingSeconds / 60 * pass.Rpm * pass.FeedMmRev).Median();
        Spec = new ToolSpec(first.Tool, job)
        {
            Cuts = job.Cuts is null ? [new(job.Cut.DiameterMm, travel, job.Cut.DepthMm)] : [],
            LifeFactor = LifeFactor(edges),
            ForceFactor = Parts
                .Where(pass => pass.NetLoadPct > 0)
                .Select(pass => LoadFactor(pass, sensitivity))
                .DefaultIfEmpty()
                .Median(),
            Sensitivity = sensitivity,
            FeedsPerMinute = Operation.FeedMode == FeedMode.PerMinute,
            ClampRpm = Operation.ClampRpm,
        };
    }

    public Operation Operation { get; }

    /// <summary>Its passes, with the calls of one cycle taken together.</summary>
    public List<Pass> Parts { get; }

    public ToolSpec Spec { get; }

    /// <summary>As in the simulator, an edge counts by the share of its limit that it wore while the session ran.</summary>
    public double EdgesUsed()
    {
        double Share(Pass pass) => Math.Min(1, pass.WearMm!.Value / job.Tool.WearLimitMm);
        var first = Parts[0];
        var startedWorn = first.EdgeMinutes > 1.5 * first.CuttingSeconds / 60;
        return Parts[^1].Edge - first.Edge + Share(Parts[^1]) - (startedWorn ? Share(first) : 0);
    }

    /// <summary>A pass priced as the simulator's are. Its wear is the estimate.</summary>
    public TruePass Priced(Pass pass)
    {
        var minutes = pass.CuttingSeconds / 60;
        var outcome = OutcomeOf(pass, pass.WearMm!.Value);
        var isBad = TruePass.IsBad(job, outcome.RoughnessUm ?? 0, outcome.WearMm);
        return new(
            Spec,
            outcome.WearMm,
            minutes,
            outcome.EnergyKwh * minutes / outcome.CutTimeMin,
            isBad,
            FirstOnEdge: false
        );
    }

    private static Pass AsOne(Pass[] calls) =>
        calls[^1] with
        {
            Seconds = calls.Sum(call => call.Seconds),
            CuttingSeconds = calls.Sum(call => call.CuttingSeconds),
        };

    /// <summary>Several cuts have no one rpm and feed, only their overrides.</summary>
    private Outcome OutcomeOf(Pass pass, double wearMm) =>
        job.Cuts is null
            ? Outcome.Of(job, pass.Rpm, pass.FeedMmRev, wearMm)
            : Operation.RegimeAt(new(pass.SpindleOverridePct, pass.FeedOverridePct), wearMm);

    /// <summary>Each edge used so much of the job's life, by the law, to get from its first wear to its last.</summary>
    private double LifeFactor(List<EdgeEnded> edges)
    {
        var byLaw = 0.0;
        var worn = 0.0;
        foreach (var edge in Parts.GroupBy(pass => pass.Edge))
        {
            var measured = edges.Find(ended => ended.Tool == Operation.Tool && ended.Edge == edge.Key)?.MeasuredWearMm;
            byLaw += edge.Skip(1).Sum(pass => pass.CuttingSeconds / 60 / OutcomeOf(pass, 0).ToolLifeMin);
            worn += LifeAt(measured ?? edge.Last().WearMm!.Value) - LifeAt(edge.First().WearMm!.Value);
        }
        return Math.Clamp((byLaw + PriorLives) / (Math.Max(worn, 0) + PriorLives), 0.1, 10);
    }

    private double LifeAt(double wearMm) => model.Curve.LifeAt(wearMm / job.Tool.WearLimitMm);

    private double LoadFactor(Pass pass, double sensitivity)
    {
        var sharp = OutcomeOf(pass, 0);
        var meanDriveKw = 60 * sharp.EnergyKwh / sharp.CutTimeMin - job.Machine.IdlePowerKw;
        var rise = 1 + sensitivity * (model.SpindleLoad?.Rise ?? 0) * pass.WearMm!.Value / model.WearLimitMm;
        return pass.NetLoadPct!.Value * job.Machine.PowerKw / 100 / meanDriveKw / rise;
    }
}
