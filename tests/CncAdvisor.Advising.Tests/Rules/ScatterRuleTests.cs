using CncAdvisor.Machining;

namespace CncAdvisor.Advising.Tests.Rules;

public class ScatterRuleTests
{
    private static readonly AdvisorSettings Settings = Examples.SettingsFor(Examples.UnboundShaft) with
    {
        Overrides = new() { FeedPct = [50, 130] },
    };

    /// <summary>The meter's own noise is about a point. The mean load stays as it was.</summary>
    private static Bench Chattering(Bench bench, Func<Sample, bool> when, double points = 5)
    {
        var chance = new Chance(5);
        bench.Wire = sample =>
            [
                sample is { IsFeeding: true, SpindleLoadPct: > 15 } && when(sample)
                    ? sample with
                    {
                        SpindleLoadPct = Math.Round(sample.SpindleLoadPct.Value + points * chance.Normal()),
                    }
                    : sample,
            ];
        return bench;
    }

    [Theory, InlineData(null), InlineData("shaft")]
    public void Scatter_that_grows_several_times_over_takes_the_rise_back_while_it_lasts(string? part)
    {
        var bench = new Bench(part: part is null ? null : Part.Shaft).Make(6);
        Assert.True(bench.AdviceOf("1").Overrides.IsRaised);

        Chattering(bench, sample => sample.Tool == "1", points: 6)
            .Make(1)
            .Events.RemoveAll(happened => happened is not Alert);

        Assert.All(bench.Make(10).AdviceFor("1"), advice => Assert.False(advice.Overrides.IsRaised, advice.Reason));
        Assert.Contains("loadScatter", bench.AdviceOf("1").Binding);
        Assert.Single(bench.Alerts, AlertKind.LoadScatter);
    }

    [Fact]
    public void After_a_chip_nest_the_rise_comes_back_by_itself()
    {
        var bench = Chattering(new Bench(Settings).Make(6), _ => true).Make(1);
        bench.Wire = sample => [sample];

        Assert.False(bench.Make(2).Advice.Overrides.IsRaised);
        Assert.Equal(130, bench.Make(4).Advice.FeedOverridePct);
        Assert.Empty(bench.Advisor.Questions());
    }

    [Fact]
    public void Chatter_that_comes_back_with_the_rise_leaves_a_ceiling_below_it()
    {
        var bench = Chattering(new Bench(Settings), sample => sample.FeedOverridePct > 125).Make(40);

        Assert.Equal(2, bench.Events.OfType<Pass>().Count(pass => pass.FeedOverridePct > 125));
        Assert.Equal(120, bench.Advice.FeedOverridePct);
        Assert.Equal(QuestionKind.Ceiling, Assert.Single(bench.Advisor.Questions()).Kind);
    }

    [Fact]
    public void A_cut_that_has_always_scattered_is_raised()
    {
        var bench = Chattering(new Bench(Settings), _ => true, points: 3).Make(12);

        Assert.Equal(130, bench.Advice.FeedOverridePct);
        Assert.DoesNotContain(AlertKind.LoadScatter, bench.Alerts);
    }
}
