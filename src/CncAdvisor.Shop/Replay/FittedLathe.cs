using CncAdvisor.Advising;
using CncAdvisor.Simulator.Physics;
using CncAdvisor.Simulator.Studies;
using MathNet.Numerics.Statistics;

namespace CncAdvisor.Shop.Replay;

/// <summary>A simulated lathe like the one in a session, as it ran one program: its cycle, and its turning tools.</summary>
internal sealed class FittedLathe
{
    private readonly List<FittedTool> tools;

    public FittedLathe(Advisor advisor, List<WornPass> passes)
    {
        tools = [.. passes.GroupBy(worn => worn.Pass.Tool).Select(own => new FittedTool(advisor, [.. own]))];
        Spec = SpecOf(advisor.State, passes);
        // The simulated lathe runs the learned jobs' own cuts, so they stand as typed ones.
        Settings = advisor.Settings with { Learn = null, Operations = [.. tools.Select(tool => tool.Operation)] };
    }

    public LatheSpec Spec { get; }

    /// <summary>The session's settings, with one operation for each of the fitted tools.</summary>
    public AdvisorSettings Settings { get; }

    public int Parts => tools[0].Parts.Count;

    /// <summary>The session itself, priced as the simulator's runs are. Its wear, and so its bad parts, are estimates.</summary>
    public Tally WhatHappened()
    {
        var truth = tools
            .SelectMany(tool => tool.Parts.Select(pass => (pass.Start, Priced: tool.Priced(pass))))
            .OrderBy(pass => pass.Start)
            .Select(pass => pass.Priced);
        var tally = Tally.Of("What happened (estimated)", Parts, Spec.Tools, [.. truth], spec =>
            tools.Find(tool => tool.Spec == spec)!.EdgesUsed
        );
        return tally with { Trace = tools[0].Parts.ConvertAll(pass => (pass.WearMm!.Value, pass.FeedOverridePct)) };
    }

    public IEnumerable<object?[]> Rows() => tools.Select(Row);

    private object?[] Row(FittedTool tool)
    {
        var spec = tool.Spec;
        var lengthMm = spec.Cuts is [var fitted] ? fitted.LengthMm : spec.Job.AllCuts.Sum(cut => cut.LengthMm);
        return
        [
            Spec.Program,
            spec.Name,
            tool.Parts.Count,
            lengthMm,
            spec.LifeFactor,
            spec.ForceFactor,
            spec.Sensitivity,
        ];
    }

    private LatheSpec SpecOf(AdvisorState state, List<WornPass> passes)
    {
        var idle = passes.Select(worn => worn.Pass.IdleLoadPct).OfType<double>().DefaultIfEmpty().Median();
        var rpm = passes.Select(worn => worn.Pass.Rpm).Median();
        var busySeconds = tools.Sum(tool => tool.Parts.Select(pass => pass.Seconds).Median());
        return new LatheSpec
        {
            Program = passes[0].Pass.Program,
            Tools = [.. tools.Select(tool => tool.Spec)],
            IdlePct = idle / (0.5 + rpm / 2000),
            ColdShare = 0,
            SampleSeconds = Math.Clamp(state.Clock.UsualStepSeconds, 0.5, 2),
            LoadingSeconds = Math.Clamp(state.Cycles.PeriodSeconds - busySeconds, 4, 120),
            DeadbandPct = state.Meter.IsDeadbanded() ? 5 : 0,
            HasFeedLoad = state.Last?.FeedLoadPct is not null,
            MeasuresWear = passes.Exists(worn => worn.MeasuredWearMm is not null),
        };
    }
}
