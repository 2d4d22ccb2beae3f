using CncAdvisor.Advising;
using CncAdvisor.Advising.Guarding;
using CncAdvisor.Machining;
using CncAdvisor.Machining.Jobs;
using CncAdvisor.Machining.Laws;
using CncAdvisor.Machining.Solving;
using CncAdvisor.Simulator.Physics;

namespace CncAdvisor.Simulator.Studies;

/// <summary>One job on one simulated lathe under four strategies, which all meet the same edges.</summary>
public static class Comparison
{
    private const string Tool = "1";

    /// <param name="off">How far the truth may be from the job in life, gain and the load's sensitivity to wear.</param>
    /// <param name="sensitivity">0 makes the load useless.</param>
    public static Tally[] Run(
        Job job,
        ulong seed = 1,
        int edges = 30,
        double off = 0.2,
        double scatter = 0.25,
        double sensitivity = 1,
        bool feedLoad = false,
        double risk = AdvisorSettings.UsualRisk
    )
    {
        var limit = job.Tool.WearLimitMm;
        var worn = Solver.Require(job, limit);
        if (Outcome.Programmed(job, 0) is null)
            job = job with { Cut = job.Cut with { ProgrammedRpm = worn.Rpm, ProgrammedFeedMmRev = worn.FeedMmRev } };
        var spec = new LatheSpec
        {
            Seed = seed,
            LifeScatter = scatter,
            HasFeedLoad = feedLoad,
            ChangeAtShare = 3,
            Tools = [new(Tool, job) { Sensitivity = sensitivity }],
        }.OffBy(off);

        // The fixed strategies know from experience how long 95% of this lathe's edges last, and price an edge by that.
        var box = new Chance(seed + 1);
        var lives = Enumerable.Range(0, 2000).Select(_ => Math.Exp(scatter * box.Normal())).Order().ToList();
        var sure = spec.Tools[0].LifeFactor * lives[lives.Count / 20];
        var priced = job with
        {
            Costs = job.Costs with { Edge = job.Costs.Edge / sure, ToolChangeMin = job.Costs.ToolChangeMin / sure },
        };
        Outcome[] stages = [.. new[] { 0, limit / 2, limit }.Select(wear => Solver.Require(priced, wear))];

        bool Done(int parts, int used) => used >= edges;
        var settings = new AdvisorSettings { Risk = risk, Operations = [new Operation { Tool = Tool, Job = job }] };
        return
        [
            Staged("Fixed regime, changed on a count", spec, [(stages[2], 1)], sure, Done),
            Staged(
                "Three stages by count",
                spec,
                [(stages[0], ShareOfLifeUntil(0.02 / 0.4)), (stages[1], ShareOfLifeUntil(0.5)), (stages[2], 1)],
                sure,
                Done
            ),
            ClosedLoop.Advised("Advisor", spec, settings, Done),
            Oracle(spec, settings, Done),
        ];

        double ShareOfLifeUntil(double wearShare)
        {
            var edge = new Edge(spec.Tools[0] with { LifeFactor = 1 }, 0, new Chance(seed));
            var steps = 0;
            for (; edge.WearMm < wearShare * limit; steps++)
                edge.WearMm = edge.WearAfter(lives: 1.0 / 500);
            return steps / 500.0;
        }
    }

    /// <summary>Each stage runs until a share of the life that 95% of edges reach; the first part on a new edge always takes the first.</summary>
    private static Tally Staged(
        string name,
        LatheSpec spec,
        (Outcome Regime, double Until)[] stages,
        double sure,
        Func<int, int, bool> done
    )
    {
        var lathe = new Lathe(spec);
        var cut = spec.Tools[0].Job.Cut;
        var used = 0.0;
        Outcome Next() =>
            used == 0
                ? stages[0].Regime
                : stages
                    .FirstOrDefault(stage => used + 1 / stage.Regime.PartsPerEdge <= stage.Until * sure, stages[^1])
                    .Regime;
        void Advise() =>
            lathe.Receive(
                For(
                    new(
                        100 * Next().Rpm / cut.ProgrammedRpm!.Value,
                        100 * Next().FeedMmRev / cut.ProgrammedFeedMmRev!.Value
                    ),
                    used + 1 / Next().PartsPerEdge > sure
                )
            );
        lathe.PassEnded += _ => used += 1 / Next().PartsPerEdge;
        return ClosedLoop.Run(name, lathe, done, input =>
        {
            if (input is EdgeChanged)
                used = 0;
            if (input is not Sample { State: RunState.Running })
                Advise();
        });
    }

    /// <summary>Knows the true wear, and expects the next pass to add what the last one did. It has the advisor's band and step, but no limit on rises.</summary>
    private static Tally Oracle(LatheSpec spec, AdvisorSettings settings, Func<int, int, bool> done)
    {
        var lathe = new Lathe(spec);
        var planner = new OverridePlanner(settings.Operations[0], settings.Overrides);
        var limit = spec.Tools[0].Job.Tool.WearLimitMm;
        var before = 0.0;
        var firstPass = limit / 5;
        void Advise(double reach) =>
            lathe.Receive(
                For(planner.Best(Math.Min(reach, limit), OverridePlanner.NoCap) ?? Overrides.None, reach > limit)
            );
        lathe.PassEnded += pass =>
        {
            firstPass = pass.FirstOnEdge ? pass.WearMm : firstPass;
            Advise(2 * pass.WearMm - before);
            before = pass.WearMm;
        };
        Advise(firstPass);
        return ClosedLoop.Run("Oracle", lathe, done, input =>
        {
            if (input is not EdgeChanged)
                return;
            before = 0;
            Advise(firstPass);
        });
    }

    private static Advice For(Overrides overrides, bool changeTool) =>
        new()
        {
            Program = "",
            Tool = Tool,
            SpindleOverridePct = overrides.SpindleOverridePct,
            FeedOverridePct = overrides.FeedOverridePct,
            ChangeTool = changeTool,
        };
}
