using CncAdvisor.Advising;
using CncAdvisor.Advising.Savings;
using CncAdvisor.Simulator.Physics;
using CncAdvisor.Simulator.Studies;
using CncAdvisor.Testing.Safety;

namespace CncAdvisor.Testing.Savings;

/// <summary>The cost saved on one part of the roughing operation.</summary>
/// <param name="Low">Null, like the other end, where nothing was measured.</param>
/// <param name="AtProgram">The true cost of a part at 100%.</param>
public sealed record MeasuredRun(
    ulong Seed,
    double? Low,
    double? High,
    double Truth,
    double AtProgram,
    int AdvisedEdges
)
{
    public bool Covers => Low <= Truth && Truth <= High;
}

/// <summary>
/// A random shop runs some edges on its count at 100%, and then some under advice. The saving that is measured from them is held
/// against what the same shop saves on other edges, by the simulator's own clock and count.
/// </summary>
public static class MeasuredStudy
{
    private const string Tool = RandomPart.Rougher;
    private const int ProgrammedEdges = 5;
    private const int AdvisedEdges = 10;

    /// <param name="repeats">The truth is the mean of so many further runs.</param>
    public static List<MeasuredRun> Run(int firstSeed, int count, int repeats, bool followsAdvice = true) =>
        [
            .. Enumerable
                .Range(firstSeed, count)
                .AsParallel()
                .AsOrdered()
                .Select(seed => Run((ulong)seed, repeats, followsAdvice)),
        ];

    private static MeasuredRun Run(ulong seed, int repeats, bool followsAdvice)
    {
        var shop = new KindOfShop((ShopKind)(seed % 4), seed);
        var before = Make(shop, shop.Spec.OnACount(shop.Counts), AdviceMode.Monitor, ProgrammedEdges, followsAdvice);
        Made Advised(int repeat) =>
            Make(
                shop,
                shop.Spec with
                {
                    Seed = seed + 1_000_000 * (ulong)repeat,
                },
                AdviceMode.Suggest,
                AdvisedEdges,
                followsAdvice
            );

        var runs = before.Runs.Concat(Advised(1).Runs).ToLookup(run => run.RanUnder);
        var measured = Comparison([.. runs[RanUnder.Advice]], [.. runs[RanUnder.Program]], shop);
        var others = Enumerable.Range(2, repeats).Select(Advised).ToList();
        var atProgram = before.Cost / before.Parts;
        var truth = atProgram - others.Sum(made => made.Cost) / others.Sum(made => made.Parts);
        return new(seed, measured?.Low, measured?.High, truth, atProgram, runs[RanUnder.Advice].Count());
    }

    private static Amount? Comparison(List<EdgeRun> advised, List<EdgeRun> programmed, KindOfShop shop) =>
        Advising.Savings.Comparison.Of(advised, programmed, shop.Jobs.Costs)?.CostSaved;

    private static Made Make(KindOfShop shop, LatheSpec spec, AdviceMode mode, int edges, bool followsAdvice)
    {
        var lathe = new Lathe(spec) { Control = { FollowsAdvice = followsAdvice } };
        var advisor = new Advisor(shop.Settings with { Mode = mode });
        var gauge = new Gauge(shop.MeasuresEvery);
        var events = new List<AdvisorEvent>(advisor.Apply(new EdgeChanged(Tool)));
        var seconds = 0.0;
        Sample? last = null;
        ClosedLoop.Run(
            "",
            lathe,
            (_, changed) => changed >= edges,
            input =>
            {
                if (input is Sample sample)
                {
                    seconds += last?.Tool == Tool ? (sample.Time - last.Time).TotalSeconds : 0;
                    last = sample;
                }
                foreach (var happened in advisor.Apply(gauge.Pass(input)))
                {
                    if (happened is AdviceIssued { Delivery: Delivery.Sent } issued)
                        lathe.Receive(issued.Advice);
                    if (happened is Pass { Tool: Tool } or EdgeEnded { Tool: Tool })
                        events.Add(happened);
                }
            }
        );

        var costs = shop.Jobs.Costs;
        var cost = (seconds / 60 + edges * costs.ToolChangeMin) * costs.MachinePerMin + edges * costs.Edge;
        return new(RunsIn(events), cost, lathe.PartsMade);
    }

    internal static List<EdgeRun> RunsIn(IReadOnlyList<AdvisorEvent> events)
    {
        var passes = events.OfType<Pass>().ToLookup(pass => pass.Tool, pass => new Timed<Pass>(pass.Start, pass));
        return
        [
            .. events
                .OfType<EdgeEnded>()
                .SelectMany(ended => EdgeRuns.Of(new(default, ended), [.. passes[ended.Tool]])),
        ];
    }

    private sealed record Made(List<EdgeRun> Runs, double Cost, int Parts);
}
