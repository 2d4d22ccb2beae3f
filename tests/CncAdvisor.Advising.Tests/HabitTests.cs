using CncAdvisor.Advising.Guarding.Rules;
using CncAdvisor.Advising.Tests.Rules;
using CncAdvisor.Testing.Habits;

namespace CncAdvisor.Advising.Tests;

/// <summary>What a shop's habits make of advice. The benchmark `habits` is the long form.</summary>
public class HabitTests
{
    private static string Finding(Bench bench) => bench.Advisor.Shop("O2001")!.InWords();

    /// <summary>By the simulator's own count.</summary>
    private static List<int> PartsOfEachEdge(Bench bench, int parts, string tool = "1")
    {
        List<int> ends = [0];
        bench.Lathe.EdgeRemoved += (removed, _) => ends.AddRange(removed == tool ? [bench.Lathe.PartsMade] : []);
        bench.Make(parts);
        return [.. ends.Zip(ends.Skip(1), (from, to) => to - from)];
    }

    [Theory]
    [InlineData(Changes.WhenAsked, false), InlineData(Changes.ByCount, false), InlineData(Changes.AtShiftStart, false)]
    [InlineData(Changes.WhenAsked, true), InlineData(Changes.ByCount, true), InlineData(Changes.AtShiftStart, true)]
    public void A_shop_that_reports_nothing_is_no_worse_off(Changes changes, bool isMute)
    {
        var runs = HabitStudy.Run(new(changes, Reports.Never, isMute), firstSeed: 1, Needs.Rounds(6, 20));

        Assert.InRange(runs.Average(run => run.Saving), isMute ? -0.005 : 0.01, 1);
        Assert.InRange(runs.Average(run => run.MoreBad), -1, 0.015);
        Assert.InRange(runs.Average(run => run.Wear.RmseMm), 0, isMute ? 0.07 : 0.035);
        Assert.InRange(runs.Average(run => run.Wear.Coverage), 0.9, 1);
        if (!isMute)
            Assert.InRange(runs.Sum(run => run.Changes.Invented), 0, 1);
    }

    [Theory, InlineData(false), InlineData(true)]
    public void A_request_that_is_answered_with_no_stop_is_not_answered_again_and_again(bool isMute)
    {
        var bench = Bench.Silent(isMute: isMute, lathe: spec => spec with { People = new() { ReportedShare = 0 } });

        var lives = PartsOfEachEdge(bench, parts: 200);

        Assert.InRange(lives.Count, 3, 6);
        Assert.All(lives, parts => Assert.InRange(parts, 28, 60));
    }

    [Theory]
    [InlineData(true, AdvisorSettings.UsualRisk, 39, 40), InlineData(false, AdvisorSettings.UsualRisk, 33, 37)]
    [InlineData(true, 0.02, 25, 33)]
    public void Time_alone_asks_at_the_count_where_requests_are_followed_and_the_risk_allows(
        bool isKnownToFollow,
        double risk,
        int fewestParts,
        int mostParts
    )
    {
        var noRise = new OverrideBand { SpindlePct = [100, 100], FeedPct = [50, 100] };
        var bench = new Bench(
            Examples.Roughing() with
            {
                Risk = risk,
                Overrides = noRise,
            },
            lathe => lathe with { MetersShowCuts = false, MeasuresWear = false, ChangeAtShare = null },
            part: Part.Shaft,
            isKnownToFollow: isKnownToFollow
        );

        Assert.InRange(PartsOfEachEdge(bench, parts: 50)[0], fewestParts, mostParts);
    }

    [Fact]
    public void A_request_outlasts_a_dropout_on_a_lathe_that_never_stops()
    {
        var bench = Bench.Silent(isMute: true, changeEvery: int.MaxValue);
        while (!bench.Make(1).Advice.ChangeTool) { }

        bench.Lose(from: 0, count: 150).Events.Clear();
        while (!bench.Make(1).Events.OfType<Pass>().Any()) { }

        Assert.True(bench.Advice.ChangeTool);
    }

    [Fact]
    public void A_part_used_edge_is_asked_for_as_soon_as_the_next_part_may_pass_its_limit()
    {
        var bench = new Bench(tool: tool => tool with { ForceFactor = 0.05 }).Make(3);
        bench.Lathe.Control.ChangesEdges = false;

        bench.Give(new EdgeChanged("1") { PartUsed = true });
        var advice = bench.Make(40).AdviceFor("1");

        Assert.True(advice.First(each => each.WearHighMm > 0.42).ChangeTool);
    }

    [Fact]
    public void The_last_tool_of_a_bar_fed_cycle_gets_one_new_edge_for_one_request()
    {
        // Its pass ends only as the next part begins, which is after the stop in which its edge is changed.
        var bench = Bench.Silent(
            Examples.Roughing(Examples.Rougher with { Tool = "2" }),
            isMute: true,
            lathe: spec => spec with { IsBarFed = true },
            tools: 2
        );

        var lives = PartsOfEachEdge(bench, parts: 120, tool: "2");

        Assert.InRange(lives.Count, 2, 4);
        Assert.InRange(lives.Min(), 28, 60);
    }

    [Fact]
    public void Dear_edges_are_not_spared_where_they_come_out_at_the_count_at_the_latest()
    {
        var plant = Examples.Roughing();
        var dear = plant with { Learn = plant.Learn! with { Costs = plant.Learn.Costs with { Edge = 100 } } };
        var bench = Bench.Silent(dear, changeEvery: 50, lathe: spec =>
            spec with
            {
                People = spec.People with { AlsoHeedRequests = true },
            }
        );
        bench.Make(200).Events.Clear();

        var advice = bench.Make(100).AdviceFor("1");

        Assert.All(advice.Where(each => !each.ChangeTool), each =>
            Assert.InRange(each.SpindleOverridePct * each.FeedOverridePct / 100, 98, 200)
        );
        // A part is only ever slower than programmed where the force of a worn edge has lowered its feed.
        Assert.All(advice.Where(each => !each.Overrides.KeepsPace), each =>
            Assert.True(
                each is { FeedOverridePct: < 100, SpindleOverridePct: >= 99, Binding: ["force", ..] },
                each.Reason
            )
        );
    }

    [Fact]
    public void One_answer_to_a_request_allows_30_percent_more_wear_a_part_and_a_second_allows_more()
    {
        var bench = Bench.Silent();
        List<string> Reasons(int answers)
        {
            while (bench.EdgesOf("1").Count < answers)
                bench.Make(1);
            return RuleCase.Of(EqualLifeRule.Of, bench.Make(2)).Rulings.ConvertAll(ruling => ruling.Reason);
        }

        Assert.Contains("only one request to change an edge has been followed", Assert.Single(Reasons(answers: 1)));
        Assert.InRange(RuleCase.Of(EqualLifeRule.Of, bench).MostSpindlePct, 106, 110);
        Assert.Empty(Reasons(answers: 2));
    }

    [Theory, InlineData(false), InlineData(true)]
    public void Where_the_shop_keeps_its_count_the_parts_are_quicker_and_the_edge_comes_out_no_more_worn(bool isMute)
    {
        static (double WearMm, double Seconds) Run(Bench bench)
        {
            var worn = new List<double>();
            bench.Lathe.EdgeRemoved += (_, wearMm) => worn.Add(wearMm);
            var seconds = bench.Make(165).Events.OfType<Pass>().Average(pass => pass.CuttingSeconds);
            return (worn.Average(), seconds);
        }

        var advised = Run(Bench.Silent(isMute: isMute, changeEvery: 40));
        var alone = Run(Bench.Silent(Examples.Roughing() with { Mode = AdviceMode.Monitor }, isMute, changeEvery: 40));

        Assert.InRange(advised.WearMm / alone.WearMm, 0.9, 1.04);
        Assert.InRange(advised.Seconds / alone.Seconds, 0.8, 0.96);
    }

    [Fact]
    public void Dear_edges_are_spared_only_where_changes_follow_requests()
    {
        static List<double> Paces(double edgePrice, int? count)
        {
            var plant = Examples.Roughing();
            var learn = plant.Learn! with { Costs = plant.Learn.Costs with { Edge = edgePrice } };
            var bench = Bench.Silent(plant with { Learn = learn }, changeEvery: count).Make(130);
            return [.. bench.AdviceFor("1").Select(advice => advice.SpindleOverridePct * advice.FeedOverridePct / 100)];
        }

        Assert.Equal(Paces(edgePrice: 1, count: 40), Paces(edgePrice: 100, count: 40));
        Assert.InRange(Paces(edgePrice: 100, count: null).Min(), 0, 90);
    }

    [Fact]
    public void A_shop_that_stops_following_requests_gets_its_edge_life_back()
    {
        var bench = Bench.Silent().Make(150);
        Assert.Empty(RuleCase.Of(EqualLifeRule.Of, bench).Rulings);

        bench.Lathe.Control.ChangesEdges = false;
        for (var edge = 0; edge < 3; edge++)
            bench.Stop("1").Make(30);

        Assert.Equal(100, RuleCase.Of(EqualLifeRule.Of, bench.Make(8)).MostSpindlePct);
    }

    [Fact]
    public void The_kind_of_shop_is_told_in_one_sentence_with_what_more_would_be_worth()
    {
        Assert.StartsWith("No edge change has been seen yet", Finding(Bench.Silent().Make(5)));
        Assert.Matches(
            @"^Edges are changed here by the shop's own count, and the changes are not reported; of the cost of cutting, changing edges when asked would save about \d+%, reporting every change .*, and measuring .*\.$",
            Finding(Bench.Silent(changeEvery: 40).Make(130))
        );
        Assert.Matches(
            @"^Edges are changed here when they are asked for, and the changes are reported; of the cost of cutting, measuring would save .*\.$",
            Finding(
                new Bench(
                    Examples.Roughing(),
                    lathe => lathe with { Calls = [lathe.Calls![0]] },
                    part: Part.Shaft,
                    isKnownToFollow: false
                ).Make(130)
            )
        );
    }

    [Fact]
    public void A_limit_that_only_a_worn_edge_would_break_slows_nothing_while_the_age_is_unknown()
    {
        var job = Examples.Shaft;
        var roughness = Machining.Laws.Outcome.Programmed(job, wearMm: 0.15)!.RoughnessUm;
        var settings = Examples.SettingsFor(job with { Limits = new() { MaxRoughnessUm = roughness } });
        Bench Run(FirstEdge first) =>
            new Bench(settings with { FirstEdge = first }) { Lathe = { Control = { ChangesEdges = false } } }.Make(2);

        var unknown = Run(FirstEdge.Unknown);
        Assert.All(unknown.AdviceFor("1"), advice => Assert.Equal(Overrides.None, advice.Overrides));

        unknown.Give(new WearMeasured("1", 0.3));
        Assert.InRange(unknown.Advice.FeedOverridePct, 50, 97);
    }

    [Fact]
    public void A_measured_load_over_the_limit_is_lowered_at_once_though_the_age_is_unknown()
    {
        var settings = Examples.Settings with { FirstEdge = FirstEdge.Unknown };
        var measured = new Bench(settings).Make(1).Advisor.State.Tools["1"].Programs["O1001"].Heaviest!.LoadPct;

        var advice = new Bench(settings with { Overrides = new() { MaxLoadPct = 0.85 * measured } }).Make(1).Advice;

        Assert.InRange(advice.SpindleOverridePct * advice.FeedOverridePct / 100, 50, 85);
        Assert.Contains("spindleLoad", advice.Binding);
    }
}
