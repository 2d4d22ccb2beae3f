using CncAdvisor.Advising.Guarding.Rules;
using CncAdvisor.Machining.Input;

namespace CncAdvisor.Advising.Tests.Rules;

/// <summary>The shaft is faced at 0.2 mm/rev and roughed at 0.3, both at 200 m/min.</summary>
public class OwnLimitsRuleTests
{
    private static ListedTool Entry(string keys) =>
        new JsonBinder().Read<ListedTool>(
            $$"""{ "tool": "1", "duty": "roughing", "partsPerEdge": 300, {{keys}} }""",
            "plant"
        );

    private static Bench With(string keys, Part part = Part.Shaft) => new(Examples.Roughing(Entry(keys)), part: part);

    private static double Most(Bench bench, Func<Advice, double> pct) => bench.AdviceFor("1").Max(pct);

    [Theory, InlineData("\"maxFeedMmRev\": 0.33", 110), InlineData("\"maxFeedIpr\": 0.0125", 105)]
    [InlineData("\"maxFeedMmRev\": 0.3", 100)]
    public void The_coarsest_cut_stays_within_the_chip_breakers_window(string keys, double mostPct)
    {
        var bench = With(keys).Make(8);

        Assert.Equal(
            (mostPct, mostPct),
            (Most(bench, advice => advice.FeedOverridePct), bench.AdviceOf("1").FeedOverridePct)
        );
        Assert.Contains("maxFeed", bench.AdviceOf("1").Binding);
    }

    [Theory, InlineData("\"maxFeedMmRev\": 0.24", 80), InlineData("\"minFeedMmRev\": 0.2, \"maxFeedMmRev\": 0.25", 83)]
    public void A_program_above_the_highest_feed_is_brought_under_it(string keys, double pct)
    {
        var advice = With(keys).Make(5).AdviceOf("1");

        Assert.Equal(pct, advice.FeedOverridePct);
        Assert.Contains("the program runs above this operation's highest feed", advice.Reason);
    }

    /// <summary>The flange is cut at 190 m/min.</summary>
    [Theory, InlineData(200, 105), InlineData(171, 90), InlineData(114, 60)]
    public void The_fastest_cut_stays_under_the_highest_speed(double mostMMin, double pct)
    {
        var bench = With($"\"maxSpeedMMin\": {mostMMin}", Part.Flange).Make(8);

        Assert.InRange(bench.AdviceOf("1").SpindleOverridePct, pct - 1, pct);
        Assert.Contains("maxSpeed", bench.AdviceOf("1").Binding);
    }

    [Fact]
    public void At_one_rpm_the_widest_cut_counts()
    {
        // The pin is faced at 2000 rpm from a bar of 30 mm, which is 188 m/min. Its mean speed is far lower.
        var bench = With("\"maxSpeedMMin\": 170", Part.Pin).Make(8);

        Assert.InRange(1.88 * bench.AdviceOf("1").SpindleOverridePct, 140, 170);
    }

    [Fact]
    public void Without_a_diameter_a_highest_speed_allows_no_rise_of_speed()
    {
        var bench = With("\"maxSpeedMMin\": 400", Part.Pin);
        bench.Wire = sample => [sample with { DiameterMm = null }];

        Assert.Equal(100, RuleCase.Of(OwnLimitsRule.Of, bench.Make(4)).MostSpindlePct);
    }

    [Theory, InlineData(0.18, 90), InlineData(0.25, 100)]
    public void The_finest_cut_is_not_taken_below_the_window_nor_forced_up_to_it(double leastMmRev, double leastPct)
    {
        var bench = With(FormattableString.Invariant($"\"minFeedMmRev\": {leastMmRev}")).Make(3);

        Assert.Equal(leastPct, RuleCase.Of(OwnLimitsRule.Of, bench).LeastFeedPct);
    }

    [Fact]
    public void Its_own_bands_stand_in_place_of_the_lathes_and_no_other_tools()
    {
        var narrow = new OverrideBand { FeedPct = [100, 105], SpindlePct = [100, 120] };
        var own = Entry("\"feedPct\": [100, 115], \"spindlePct\": [100, 100]");
        var settings = Examples.Roughing(own, Examples.Learning.Learn!.Tools[1]) with { Overrides = narrow };

        var bench = new Bench(settings, part: Part.Shaft).Make(6);

        Assert.Equal(new(100, 115), bench.AdviceOf("1").Overrides);
        Assert.True(bench.AdviceOf("2").SpindleOverridePct > 100);
    }

    [Fact]
    public void A_dear_edge_is_run_more_slowly_and_is_priced_as_such()
    {
        var dear = new Bench(Examples.Roughing(Examples.Rougher with { EdgeCost = 40 }), part: Part.Shaft).Make(5);
        var usual = new Bench(Examples.Roughing(), part: Part.Shaft).Make(5);

        Assert.InRange(dear.AdviceOf("1").SpindleOverridePct, 75, usual.AdviceOf("1").SpindleOverridePct - 10);
        Assert.Equal(40, dear.Advisor.Settings.CostsOf("O2001", "1")!.Edge);
    }

    [Theory]
    [InlineData("\"minFeedMmRev\": 0.4, \"maxFeedMmRev\": 0.2", "minFeedMmRev is above maxFeedMmRev")]
    [InlineData("\"feedPct\": [120, 80]", "put the lower bound first")]
    [InlineData("\"spindlePct\": [50, 90]", "include 100")]
    [InlineData("\"edgeCost\": 0", "edgeCost")]
    [InlineData("\"maxFeedMmRev\": 35", "maxFeedMmRev")]
    public void A_slip_in_them_is_refused_with_its_remedy(string keys, string words) =>
        Assert.Contains(words, Assert.Throws<InputException>(() => Entry(keys)).Message);
}
