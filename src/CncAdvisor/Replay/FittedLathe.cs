using CncAdvisor.Advising;
using CncAdvisor.Advising.Wear;
using CncAdvisor.Machining.Laws;
using CncAdvisor.Machining.Reports;
using CncAdvisor.Simulator.Physics;
using CncAdvisor.Simulator.Studies;
using MathNet.Numerics.Statistics;

namespace CncAdvisor.Replay;

/// <summary>A simulated lathe like the one in a session: its main program's cycle, cut lengths, loads and wear rates.</summary>
internal sealed class FittedLathe
{
    private readonly Advisor advisor;
    private readonly List<Pass> passes;
    private readonly List<EdgeEnded> edges;

    public FittedLathe(Replayer replayer)
    {
        var events = replayer.Events().Where(happened => happened is Pass or EdgeEnded).ToList();
        (advisor, edges) = (replayer.Advisor, [.. events.OfType<EdgeEnded>()]);
        passes = events
            .OfType<Pass>()
            .Where(pass => pass.Spent is not null)
            .GroupBy(pass => pass.Program)
            .MaxBy(program => program.Count())
            ?.ToList()
            ?? [];
        if (passes.Count < 3)
            throw new InputException(
                "The session has fewer than three passes of a tool with a job, which is too few to fit a lathe to; choose a longer one, or name the jobs with --plant."
            );
        var tools = passes.GroupBy(pass => pass.Tool).Select(tool => FitTool([.. tool])).ToArray();
        var (idle, rpm) = (
            passes.Select(pass => pass.IdleLoadPct).OfType<double>().DefaultIfEmpty().Median(),
            passes.Select(pass => pass.Rpm).Median()
        );
        Spec = new LatheSpec
        {
            Program = passes[0].Program,
            Tools = tools,
            IdlePct = idle / (0.5 + rpm / 2000),
            ColdShare = 0,
            SampleSeconds = Math.Clamp(advisor.State.Clock.UsualStepSeconds, 0.5, 2),
            LoadingSeconds = Math.Clamp(
                advisor.State.Cycles.PeriodSeconds
                    - passes.GroupBy(pass => pass.Tool).Sum(tool => tool.Select(pass => pass.Seconds).Median()),
                4,
                120
            ),
            DeadbandPct = advisor.State.Meter.IsDeadbanded() ? 5 : 0,
            HasFeedLoad = advisor.State.Last?.FeedLoadPct is not null,
            MeasuresWear = edges.Exists(edge => edge.MeasuredWearMm is not null),
        };
    }

    public LatheSpec Spec { get; }

    /// <summary>The session itself, priced as the simulator's runs are. Its wear, and so its bad parts, are estimates.</summary>
    public Tally WhatHappened()
    {
        var first = passes.FindAll(pass => pass.Tool == Spec.Tools[0].Name);
        var truth = passes.ConvertAll(pass =>
        {
            var tool = Array.Find(Spec.Tools, t => t.Name == pass.Tool)!;
            var (job, minutes, outcome) = (
                tool.Job,
                pass.CuttingSeconds / 60,
                Outcome.Of(tool.Job, pass.Rpm, pass.FeedMmRev, pass.WearMm!.Value)
            );
            return new TruePass(
                tool,
                outcome.WearMm,
                minutes,
                outcome.EnergyKwh * minutes / outcome.CutTimeMin,
                TruePass.IsBad(job, outcome.RoughnessUm ?? 0, outcome.WearMm),
                false
            );
        });
        // As in the simulator, an edge counts by the share of its limit that it wore while the session ran.
        double Edges(ToolSpec tool) =>
            passes.FindAll(pass => pass.Tool == tool.Name) is var own
            && own[0].EdgeMinutes > 1.5 * own[0].CuttingSeconds / 60 is var startedWorn
                ? own[^1].Edge
                    - own[0].Edge
                    + Math.Min(1, own[^1].WearMm!.Value / tool.Job.Tool.WearLimitMm)
                    - (startedWorn ? Math.Min(1, own[0].WearMm!.Value / tool.Job.Tool.WearLimitMm) : 0)
                : 0;
        return Tally.Of("What happened (estimated)", first.Count, Spec.Tools, truth, Edges) with
        {
            Trace = first.ConvertAll(pass => (pass.WearMm!.Value, pass.FeedOverridePct)),
        };
    }

    public Sheet ToSheet() =>
        new(
            "The fitted lathe",
            [
                "Tool",
                "Passes",
                "Cut, mm",
                "Life against the job",
                "Load against the job",
                "Rise with wear against the job",
            ],
            [
                .. Spec.Tools.Select(t =>
                    (object?[])
                        [
                            t.Name,
                            passes.Count(pass => pass.Tool == t.Name),
                            t.Cuts[0].LengthMm,
                            t.LifeFactor,
                            t.ForceFactor,
                            t.Sensitivity,
                        ]
                ),
            ]
        )
        {
            Notes =
            [
                $"Program {Spec.Program}, with {Sheet.Text(Spec.LoadingSeconds)} s between cycles. {edges.Count(edge => edge.MeasuredWearMm is not null)} of {edges.Count} edges were measured; without that, life rests on the estimate.",
            ],
        };

    private ToolSpec FitTool(List<Pass> own)
    {
        var operation = advisor.Settings.OperationFor(own[0].Program, own[0].Tool)!;
        var (job, model) = (operation.Job!, operation.WearModel ?? WearModel.For(operation.Job!));
        var channel = advisor.State.Tools[own[0].Tool].Wear!.Channels.GetValueOrDefault($"spindle {own[0].Program}");
        var sensitivity =
            2 * own.Count(pass => pass.Signal == SignalVerdict.Good) > own.Count
                ? Math.Max(0, channel?.Sensitivity.Mean ?? 1)
                : 0;

        // Each edge used so much of the job's life, by the law, to get from its first wear to its last.
        var (byLaw, worn) = (0.0, 0.0);
        foreach (var edge in own.GroupBy(pass => pass.Edge).Select(edge => edge.ToList()))
        {
            var end = edges.Find(e => e.Tool == edge[0].Tool && e.Edge == edge[0].Edge)?.MeasuredWearMm
                ?? edge[^1].WearMm!.Value;
            byLaw += edge.Skip(1)
                .Sum(pass => pass.CuttingSeconds / 60 / Outcome.Of(job, pass.Rpm, pass.FeedMmRev, 0).ToolLifeMin);
            worn +=
                model.Curve.LifeAt(end / job.Tool.WearLimitMm)
                - model.Curve.LifeAt(edge[0].WearMm!.Value / job.Tool.WearLimitMm);
        }
        var loads = own.Where(pass => pass.NetLoadPct > 0)
            .Select(pass =>
                pass.NetLoadPct!.Value
                * job.Machine.PowerKw
                / 100
                / Outcome.Of(job, pass.Rpm, pass.FeedMmRev, 0).DrivePowerKw
                / (1 + sensitivity * (model.SpindleLoad?.Rise ?? 0) * pass.WearMm!.Value / model.WearLimitMm)
            );
        return new ToolSpec(own[0].Tool, job)
        {
            Cuts =
            [
                new(
                    job.Cut.DiameterMm,
                    own.Select(pass => pass.CuttingSeconds / 60 * pass.Rpm * pass.FeedMmRev).Median(),
                    job.Cut.DepthMm
                ),
            ],
            LifeFactor = Math.Clamp((byLaw + 0.05) / (Math.Max(worn, 0) + 0.05), 0.1, 10),
            ForceFactor = loads.DefaultIfEmpty().Median(),
            Sensitivity = sensitivity,
            FeedsPerMinute = operation.FeedMode == FeedMode.PerMinute,
            ClampRpm = operation.ClampRpm,
        };
    }
}
