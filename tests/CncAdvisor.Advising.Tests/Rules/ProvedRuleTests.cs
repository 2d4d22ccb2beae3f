using CncAdvisor.Advising.Guarding.Rules;

namespace CncAdvisor.Advising.Tests.Rules;

public class ProvedRuleTests
{
    private static RuleCase For(Bench bench) => RuleCase.Of(situation => [ProvedRule.Of(situation)], bench);

    [Fact]
    public void Nothing_rises_before_a_pass()
    {
        var bench = new Bench();
        for (var entry = 0; entry < 6; entry++)
            bench.Give(new EdgeChanged("1"));

        Assert.Equal(100, For(bench).MostFeedPct);
        Assert.All(bench.AdviceFor("1"), advice => Assert.False(advice.Overrides.Exceeds(Overrides.None)));
    }

    [Theory, InlineData(100, 110), InlineData(125, 135), InlineData(70, 100)]
    public void A_rise_is_one_step_from_what_has_run_and_the_program_is_always_allowed(double ranPct, double mostPct)
    {
        var bench = RuleCase.Watching(Examples.Shaft).Make(2);
        bench.Lathe.Control.Dials = new(100, ranPct);

        var rule = For(bench.Make(1));

        Assert.Equal(mostPct, rule.MostFeedPct);
        Assert.Equal(110, rule.MostSpindlePct);
    }

    [Fact]
    public void A_pass_with_lost_data_proves_nothing()
    {
        var bench = RuleCase.Watching(Examples.Shaft).Make(2);
        bench.Lathe.Control.Dials = new(100, 125);

        Assert.InRange(For(bench.Lose(from: 12, count: 12).Make(1)).MostFeedPct, 100, 110);
    }

    [Fact]
    public void A_pass_with_something_amiss_takes_back_what_was_proved()
    {
        var bench = RuleCase.Watching(Examples.Shaft).Make(5);
        bench.Lathe.BarHardness = 1.7;

        Assert.Equal(100, For(bench.Make(1)).MostFeedPct);
    }

    [Fact]
    public void One_advice_is_at_most_a_step_above_the_one_before()
    {
        var rule = RuleCase.Of(situation => [StepRule.Of(situation)], new Bench().Make(1), standing: new(95, 120));

        Assert.True(rule.Allows(new(105, 130)));
        Assert.False(rule.Allows(new(106, 130)));
        Assert.False(rule.Allows(new(105, 131)));
    }
}
