using CncAdvisor.Advising;
using CncAdvisor.Machining.Jobs;
using CncAdvisor.Machining.Reports;
using CncAdvisor.Simulator.Physics;
using CncAdvisor.Simulator.Studies;
using MathNet.Numerics.Statistics;

namespace CncAdvisor.Shop.Replay;

/// <summary>A simulated lathe like the one in a session: its main program's cycle, and its turning tools.</summary>
internal sealed class FittedLathe
{
    private const int FewestPasses = 3;

    private readonly List<EdgeEnded> edges;
    private readonly List<FittedTool> tools;

    public FittedLathe(Replayer replayer)
    {
        var advisor = replayer.Advisor;
        var events = replayer.Events().Where(happened => happened is Pass or EdgeEnded or Revised).ToList();
        var priced = PassesIn(events).Where(pass => pass.Spent is not null && IsTurning(advisor, pass));
        var passes = priced.GroupBy(pass => pass.Program).MaxBy(program => program.Count())?.ToList() ?? [];
        if (passes.Count < FewestPasses)
            throw new InputException(
                "The session has fewer than three passes of a turning tool with a job, which is too few to fit a lathe to; choose a longer one. The command can be given the jobs with --plant."
            );
        edges = EdgesIn(events);
        tools = [.. passes.GroupBy(pass => pass.Tool).Select(own => new FittedTool(advisor, [.. own], edges))];
        Spec = SpecOf(advisor.State, passes);
        // The simulated lathe runs the learned jobs' own cuts, so they stand as typed ones.
        Settings = advisor.Settings with { Learn = null, Operations = [.. tools.Select(tool => tool.Operation)] };
    }

    public LatheSpec Spec { get; }

    /// <summary>The session's settings, with one operation for each of the fitted tools.</summary>
    public AdvisorSettings Settings { get; }

    /// <summary>The session itself, priced as the simulator's runs are. Its wear, and so its bad parts, are estimates.</summary>
    public Tally WhatHappened()
    {
        var first = tools[0].Parts;
        var truth = tools
            .SelectMany(tool => tool.Parts.Select(pass => (pass.Start, Priced: tool.Priced(pass))))
            .OrderBy(pass => pass.Start)
            .Select(pass => pass.Priced);
        var tally = Tally.Of("What happened (estimated)", first.Count, Spec.Tools, [.. truth], spec =>
            tools.Find(tool => tool.Spec == spec)!.EdgesUsed()
        );
        return tally with { Trace = first.ConvertAll(pass => (pass.WearMm!.Value, pass.FeedOverridePct)) };
    }

    public Sheet ToSheet()
    {
        string[] headers =
        [
            "Tool",
            "Passes",
            "Cut, mm",
            "Life against the job",
            "Load against the job",
            "Rise with wear against the job",
        ];
        var measured =
            $"{edges.Count(edge => edge.MeasuredWearMm is not null)} of {edges.Count} edges were measured; without that, life rests on the estimate.";
        return new("The fitted lathe", headers, tools.ConvertAll(Row))
        {
            Notes = [$"Program {Spec.Program}, with {Sheet.Text(Spec.LoadingSeconds)} s between cycles. {measured}"],
        };
    }

    /// <summary>With their edges and wear as those stand once every change has been inferred or corrected.</summary>
    private static List<Pass> PassesIn(List<AdvisorEvent> events)
    {
        var passes = new List<Pass>();
        foreach (var happened in events)
        {
            if (happened is Pass pass)
                passes.Add(pass);
            if (happened is not Revised revised)
                continue;

            var newestFirst = Enumerable.Range(0, passes.Count).Reverse().Where(i => passes[i].Tool == revised.Tool);
            foreach (var (i, estimate) in newestFirst.Zip(revised.Passes.Reverse()))
                passes[i] = passes[i] with
                {
                    Edge = estimate.Edge,
                    EdgeMinutes = estimate.EdgeMinutes,
                    WearMm = estimate.WearMm,
                };
        }

        return passes;
    }

    /// <summary>As they stand once every correction has been made.</summary>
    private static List<EdgeEnded> EdgesIn(List<AdvisorEvent> events)
    {
        var edges = new List<EdgeEnded>();
        foreach (var happened in events)
        {
            if (happened is EdgeEnded ended)
                edges.Add(ended);
            if (happened is not Revised revised)
                continue;
            var replaced = edges.Where(edge => edge.Tool == revised.Tool).TakeLast(revised.EdgesReplaced).ToList();
            edges.RemoveAll(replaced.Contains);
            edges.AddRange(revised.Edges.Select(timed => timed.Event));
        }
        return edges;
    }

    private static bool IsTurning(Advisor advisor, Pass pass)
    {
        var kind = advisor.State.Tools[pass.Tool].Programs.GetValueOrDefault(pass.Program)?.Progress()?.Kind;
        return kind <= OperationKind.Turning && advisor.JobFor(pass.Program, pass.Tool) is not null;
    }

    private static object?[] Row(FittedTool tool)
    {
        var spec = tool.Spec;
        var lengthMm = spec.Cuts is [var fitted] ? fitted.LengthMm : spec.Job.AllCuts.Sum(cut => cut.LengthMm);
        return [spec.Name, tool.Parts.Count, lengthMm, spec.LifeFactor, spec.ForceFactor, spec.Sensitivity];
    }

    private LatheSpec SpecOf(AdvisorState state, List<Pass> passes)
    {
        var idle = passes.Select(pass => pass.IdleLoadPct).OfType<double>().DefaultIfEmpty().Median();
        var rpm = passes.Select(pass => pass.Rpm).Median();
        var busySeconds = tools.Sum(tool => tool.Parts.Select(pass => pass.Seconds).Median());
        return new LatheSpec
        {
            Program = passes[0].Program,
            Tools = [.. tools.Select(tool => tool.Spec)],
            IdlePct = idle / (0.5 + rpm / 2000),
            ColdShare = 0,
            SampleSeconds = Math.Clamp(state.Clock.UsualStepSeconds, 0.5, 2),
            LoadingSeconds = Math.Clamp(state.Cycles.PeriodSeconds - busySeconds, 4, 120),
            DeadbandPct = state.Meter.IsDeadbanded() ? 5 : 0,
            HasFeedLoad = state.Last?.FeedLoadPct is not null,
            MeasuresWear = edges.Exists(edge => edge.MeasuredWearMm is not null),
        };
    }
}
