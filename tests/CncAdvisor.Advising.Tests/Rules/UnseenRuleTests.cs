using CncAdvisor.Advising.Guarding.Rules;

namespace CncAdvisor.Advising.Tests.Rules;

public class UnseenRuleTests
{
    private static RuleCase For(Bench bench, string tool = "1") => RuleCase.Of(UnseenRule.Of, bench, tool);

    private static Bench Raised(Part? part)
    {
        var bench = new Bench(part: part).Make(7);
        Assert.True(bench.AdviceFor("1")[^1].Overrides.Exceeds(new(110, 110)));
        return bench;
    }

    private static void AssertNotRaised(Bench bench) =>
        Assert.False(bench.AdviceFor("1")[^1].Overrides.Exceeds(Overrides.None), bench.AdviceFor("1")[^1].Reason);

    [Fact]
    public void A_program_that_runs_as_usual_is_free() => Assert.Empty(For(Raised(Part.Shaft)).Rulings);

    [Fact]
    public void A_deeper_cut_ends_the_rise_with_its_first_part()
    {
        var bench = Raised(Part.Shaft).Edit("1", move => move with { DepthMm = 1.6 * move.DepthMm });

        AssertNotRaised(bench.Make(1));
        Assert.Equal(100, For(bench).MostFeedPct);
    }

    [Fact]
    public void A_new_feed_is_answered_before_its_pass_ends()
    {
        var bench = Raised(Part.Shaft).Edit("1", move => move with { FeedMmRev = 1.25 * move.FeedMmRev });
        bench.Events.Clear();

        var duringThePass = bench.Make(1).Events.TakeWhile(happened => happened is not Pass).OfType<AdviceIssued>();

        Assert.Contains(duringThePass, issued => issued.Advice is { Tool: "1", FeedOverridePct: <= 100 });
    }

    [Theory]
    [InlineData(true, 1.7, "jumped"), InlineData(false, 1.7, "jumped")]
    [InlineData(true, 0, "met no metal"), InlineData(false, 0, "met no metal")]
    public void A_load_jump_or_a_missing_cut_ends_the_rise_until_a_usual_pass(bool learned, double hardness, string why)
    {
        var bench = Raised(learned ? Part.Shaft : null);
        bench.Lathe.BarHardness = hardness;

        AssertNotRaised(bench.Make(1));
        Assert.Contains(why, For(bench).Reasons);

        bench.Lathe.BarHardness = 1;
        Assert.True(bench.Make(3).AdviceFor("1")[^1].Overrides.Exceeds(Overrides.None));
    }

    [Fact]
    public void A_jump_that_stays_holds_the_edge_until_it_is_measured()
    {
        var bench = Raised(null);
        bench.Lathe.BarHardness = 1.5;
        bench.Lathe.Control.ChangesEdges = false;

        AssertNotRaised(bench.Make(5));
        bench.Give(new WearMeasured("1", bench.Lathe.TrueWearMm("1")));

        Assert.Empty(For(bench).Rulings);
    }

    [Fact]
    public void An_edge_of_unknown_age_is_held_until_it_is_measured()
    {
        var bench = new Bench(Examples.Settings with { FirstEdge = FirstEdge.Unknown })
        {
            Lathe = { Control = { ChangesEdges = false } },
        }.Make(4);
        AssertNotRaised(bench);
        Assert.Equal(MeasurementKind.EdgeInUse, bench.Advisor.BestMeasurement("O1001", "1")!.Measure);

        bench.Give(new WearMeasured("1", bench.Lathe.TrueWearMm("1")));

        Assert.Empty(For(bench).Rulings);
        Assert.InRange(bench.Make(1).Advice.FeedOverridePct, 103, 120);
    }
}
