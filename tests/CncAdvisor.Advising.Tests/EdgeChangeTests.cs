namespace CncAdvisor.Advising.Tests;

public class EdgeChangeTests
{
    [Fact]
    public void Feed_falls_as_the_edge_wears_until_its_change_is_asked_for()
    {
        var bench = new Bench().Make(45);
        var first = bench
            .Events.TakeWhile(happened => happened is not EdgeEnded)
            .OfType<AdviceIssued>()
            .Select(issued => issued.Advice)
            .ToList();

        Assert.True(first[^1].ChangeTool);
        Assert.True(first.Max(advice => advice.FeedOverridePct) > first[^1].FeedOverridePct + 8);
        Assert.Contains(first, advice => advice.Reason.Contains("the force would pass"));
    }

    [Fact]
    public void Edges_come_out_early_until_some_have_been_measured()
    {
        var worn = new Bench().Make(300).Events.OfType<EdgeEnded>().Select(edge => edge.MeasuredWearMm!.Value).ToList();

        Assert.All(worn, mm => Assert.InRange(mm, 0.22, 0.44));
        Assert.InRange(worn.Skip(3).Average(), Math.Max(0.3, worn[0] + 0.03), 0.4);
    }

    [Fact]
    public void A_lower_risk_asks_for_the_change_sooner()
    {
        int Passes(double risk) =>
            new Bench(Examples.Settings with { Risk = risk }).Make(50).Events.OfType<EdgeEnded>().First().Passes;

        Assert.True(Passes(0.01) < Passes(0.4));
    }

    [Fact]
    public void A_life_counter_that_falls_is_an_edge_change()
    {
        var bench = new Bench().Make(12);
        bench.Lathe.FitEdge("1");

        Assert.Equal(2, bench.Make(1).Pass.Edge);
        Assert.InRange(bench.Error, 0, 0.04);
    }

    [Theory, InlineData(1.7, AlertKind.LoadJump), InlineData(0, AlertKind.MissingCut)]
    public void A_jump_and_a_missing_cut_each_have_their_own_alert(double hardness, AlertKind kind)
    {
        var bench = new Bench().Make(8);
        var before = bench.Advice;
        bench.Lathe.BarHardness = hardness;

        Assert.Equal([kind], bench.Make(1).Alerts);
        Assert.Equal(before.WearMm!.Value, bench.Advice.WearMm!.Value, 0.02);
        Assert.False(bench.Advice.Overrides.Exceeds(before.Overrides));
    }

    [Fact]
    public void A_change_that_is_reported_twice_is_one_change()
    {
        var bench = new Bench().Make(5);
        bench.Give(new EdgeChanged("1", 0.15));
        bench.Give(new EdgeChanged("1", 0.15));

        Assert.Single(bench.Events.OfType<EdgeEnded>());
    }
}
