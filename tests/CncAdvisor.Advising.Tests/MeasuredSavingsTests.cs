using CncAdvisor.Advising.Savings;
using CncAdvisor.Machining.Jobs;
using CncAdvisor.Testing.Savings;

namespace CncAdvisor.Advising.Tests;

public class MeasuredSavingsTests
{
    private static readonly Costs Costs = new()
    {
        MachinePerMin = 1.5,
        Edge = 5,
        ToolChangeMin = 2,
    };

    private static EdgeRun Edge(int parts, double secondsAPart, RanUnder under = RanUnder.Program) =>
        new()
        {
            Program = "O1",
            Tool = "1",
            Parts = parts,
            Seconds = parts * secondsAPart,
            RanUnder = under,
            InTrial = true,
        };

    private static List<EdgeRun> RunsOf(Bench bench) => MeasuredStudy.RunsIn(bench.Events);

    private static Bench OnACount(int parts, AdviceMode mode) =>
        new Bench(Examples.Settings with { Mode = mode }, tool: tool => tool with { ChangeEvery = parts }).ChangeEdge(
            "1"
        );

    [Fact]
    public void The_interval_covers_the_true_saving_in_at_least_16_of_20_shops()
    {
        var runs = MeasuredStudy.Run(firstSeed: 1, count: 20, repeats: 3);

        Assert.InRange(runs.Count(run => run.Covers), 16, 20);
        Assert.InRange(runs.Count(run => run.Low > 0), 18, 20);
    }

    [Fact]
    public void Advice_that_is_ignored_shows_no_saving() =>
        Assert.All(MeasuredStudy.Run(firstSeed: 1, count: 4, repeats: 0, followsAdvice: false), run =>
            Assert.Equal((0, null), (run.AdvisedEdges, run.High))
        );

    /// <summary>By hand: an edge with its change costs 8. At 100% a part costs 1.5 + 8/40, and under advice 1.2 + 8/30.</summary>
    [Fact]
    public void A_saving_is_the_minutes_gained_less_the_edges_spent()
    {
        EdgeRun[] programmed = [Edge(40, 60), Edge(40, 60), Edge(40, 60)];
        EdgeRun[] advised = [Edge(25, 48), Edge(30, 48), Edge(35, 48)];

        var comparison = Comparison.Of(advised, programmed, Costs)!;

        Assert.Equal(1.7 - 1.2 - 8.0 / 30, comparison.CostSaved.Value, 1e-9);
        Assert.Equal(12, comparison.SecondsSaved.Value, 1e-9);
        Assert.Equal(-10, comparison.PartsGained.Value, 1e-9);

        // Lives of 25, 30 and 35 have a standard error of 5/√3, and Student's t for two degrees is 4.303.
        Assert.Equal(4.303 * 5 / Math.Sqrt(3), comparison.PartsGained.Margin, 0.01);
        var inAll = comparison.SavedOn(advised.Select(run => (run, run.Parts)));
        Assert.Equal(90 * comparison.CostSaved.Value, inAll.Value, 1e-9);
        Assert.Equal(90 * comparison.CostSaved.Margin, inAll.Margin, 1e-9);
        Assert.Null(Comparison.Of(advised[1..], programmed, Costs));
    }

    [Fact]
    public void An_edge_that_was_already_in_the_turret_is_not_counted()
    {
        var bench = new Bench(Examples.Settings with { Mode = AdviceMode.Monitor }, tool: tool =>
            tool with
            {
                ChangeEvery = 6,
            }
        );

        Assert.Equal([6, 6], RunsOf(bench.Make(19)).Select(run => run.Parts));
    }

    [Fact]
    public void An_edge_with_parts_that_were_not_seen_is_not_counted()
    {
        var bench = OnACount(10, AdviceMode.Monitor).Make(13).Lose(from: 0, count: 150).Make(18);

        Assert.Equal([10, 10], RunsOf(bench).Select(run => run.Parts));
        Assert.Equal(3, bench.Events.OfType<EdgeEnded>().Count());
    }

    [Theory, InlineData(AdviceMode.Monitor), InlineData(AdviceMode.Suggest)]
    public void What_the_operators_own_overrides_gain_is_not_put_down_to_advice(AdviceMode mode)
    {
        var bench = OnACount(6, mode);
        bench.Lathe.Control.FollowsAdvice = false;
        bench.Lathe.Control.Dials = new Overrides(100, 137);

        Assert.Empty(RunsOf(bench.Make(19)));
    }

    [Fact]
    public void A_hold_for_lunch_does_not_count_as_cycle_time()
    {
        var plain = RunsOf(OnACount(6, AdviceMode.Monitor).Make(7))[0];
        var events = OnACount(6, AdviceMode.Monitor).Make(7).Events;
        var held = events.FindIndex(happened => happened is Pass);
        events[held] = (Pass)events[held] with { Seconds = 1800 };

        Assert.Equal(plain.Seconds, MeasuredStudy.RunsIn(events)[0].Seconds, 0.06 * plain.Seconds);
    }

    [Fact]
    public void A_tool_that_is_called_twice_in_a_cycle_still_makes_one_part()
    {
        var bench = new Bench(
            Examples.Learning with
            {
                Mode = AdviceMode.Monitor,
            },
            tool: tool => tool with { ChangeEvery = 5 },
            part: Part.Flange
        );

        var runs = RunsOf(bench.ChangeEdge("1").ChangeEdge("2").Make(11));

        Assert.Contains(bench.Events, happened => happened is Pass { Terms.Call: 1 });
        Assert.All(runs.GroupBy(run => run.Tool), tool => Assert.Equal(5, tool.Last().Parts));
    }

    [Fact]
    public void A_trial_alternates_edges_and_finds_that_advice_is_cheaper()
    {
        var bench = new Bench(Examples.Settings with { TrialTools = ["1"] }, spec => spec with { LifeScatter = 0.15 });

        var runs = RunsOf(bench.ChangeEdge("1").Make(420));

        Assert.All(runs.Index(), edge =>
            Assert.Equal((true, edge.Index % 2 == 0), (edge.Item.InTrial, edge.Item.RanUnder == RanUnder.Advice))
        );
        Assert.Contains(bench.AdviceFor("1"), advice => advice is { Withdrawn: true, ChangeTool: true });
        Assert.Equal(TrialVerdict.TooFewEdges, TrialResult.Of(runs.Take(5), Examples.Shaft.Costs).Verdict);
        Assert.Equal(TrialVerdict.AdviceIsCheaper, TrialResult.Of(runs, Examples.Shaft.Costs).Verdict);
    }

    [Fact]
    public void A_trial_of_two_equals_that_is_looked_at_after_every_edge_is_seldom_called()
    {
        var chance = new Machining.Chance(16);
        EdgeRun Draw(int edge) =>
            Edge((int)(40 * Math.Exp(0.25 * chance.Normal())), 60, edge % 2 == 0 ? RanUnder.Advice : RanUnder.Program);
        bool IsCalled(List<EdgeRun> runs) =>
            Enumerable
                .Range(6, runs.Count - 5)
                .Any(seen => TrialResult.Of(runs.Take(seen), Costs).Verdict > TrialVerdict.WithinChance);

        var called = Enumerable.Range(0, 400).Count(_ => IsCalled([.. Enumerable.Range(0, 60).Select(Draw)]));

        Assert.InRange(called / 400.0, 0.01, 0.07);
    }
}
