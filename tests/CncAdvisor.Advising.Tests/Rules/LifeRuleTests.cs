using CncAdvisor.Advising.Guarding.Rules;

namespace CncAdvisor.Advising.Tests.Rules;

public class LifeRuleTests
{
    private static RuleCase For(Bench bench) => RuleCase.Of(situation => [LifeRule.Of(situation)], bench);

    /// <summary>With n = 0.25 a part's wear goes as the cube of the speed: 1.6, 2 and 2.5 times are 116, 125 and 135%.</summary>
    [Fact]
    public void Each_measured_edge_allows_more_speed_and_three_lift_the_ceiling()
    {
        var bench = RuleCase.Watching(Examples.LibraryShaft);
        var ceilings = new List<double>();
        for (var edge = 0; edge < 3; edge++)
        {
            ceilings.Add(For(bench.Make(20)).MostSpindlePct);
            bench.ChangeEdge("1", isMeasured: true);
        }

        Assert.Equal([116, 125, 135], ceilings);
        Assert.Empty(For(bench).Rulings);
    }

    [Theory, InlineData(1, 125), InlineData(0.01, 116)]
    public void An_edge_that_was_not_measured_counts_only_if_its_load_followed_its_wear(double force, double mostPct)
    {
        var settings = Examples.SettingsFor(Examples.LibraryShaft) with { Mode = AdviceMode.Monitor };
        var bench = new Bench(settings, tool: tool => tool with { ForceFactor = force, ChangeEvery = 1000 });
        while (bench.Lathe.TrueWearMm("1") < 0.3)
            bench.Make(1);

        Assert.Equal(mostPct, For(bench.ChangeEdge("1", isMeasured: false)).MostSpindlePct);
    }

    [Fact]
    public void A_life_law_of_the_jobs_own_has_no_ceiling() =>
        Assert.Empty(For(RuleCase.Watching(Examples.Shaft).Make(1)).Rulings);
}
