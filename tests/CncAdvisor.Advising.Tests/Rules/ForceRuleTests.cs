using CncAdvisor.Advising.Guarding.Rules;
using CncAdvisor.Machining.Jobs;

namespace CncAdvisor.Advising.Tests.Rules;

public class ForceRuleTests
{
    private static RuleCase For(Job job, double wearMm) =>
        RuleCase.Of(ForceRule.Of, RuleCase.Watching(job).Make(1), wearMm: wearMm);

    /// <summary>The shaft's force goes as feed^0.75 · (1 + 1.2 · wear), so the feed may be (1.48 / (1 + 1.2 · wear))^(4/3).</summary>
    [Theory, InlineData(0, 168), InlineData(0.2, 126), InlineData(0.4, 100)]
    public void With_no_stated_limit_force_stays_at_the_programmed_cuts_with_a_worn_edge(
        double wearMm,
        double mostPct
    ) => Assert.Equal(mostPct, For(Examples.Shaft, wearMm).MostFeedPct);

    [Fact]
    public void A_library_law_is_read_more_cautiously_than_the_same_law_in_the_job()
    {
        var byLibrary = For(Examples.LibraryShaft, wearMm: 0);

        Assert.InRange(byLibrary.MostFeedPct, 120, For(Examples.Shaft, wearMm: 0).MostFeedPct - 20);
    }

    [Fact]
    public void A_stated_limit_and_a_law_of_its_own_leave_it_to_the_job() =>
        Assert.Empty(For(Examples.UnboundShaft, wearMm: 0.4).Rulings);

    [Fact]
    public void A_stated_limit_under_a_library_law_is_kept_with_a_margin()
    {
        var job = Examples.UnboundShaft with { Model = Examples.LibraryShaft.Model };

        Assert.Contains("give the job a force law of its own", For(job, wearMm: 0.4).Remedies);
    }

    /// <summary>The program has 0.28 mm/rev.</summary>
    [Theory, InlineData(0.8, 142), InlineData(0.4, 100)]
    public void No_rise_takes_the_feed_past_half_the_nose_radius(double radiusMm, double mostPct)
    {
        var job = Examples.UnboundShaft with { Tool = Examples.UnboundShaft.Tool with { NoseRadiusMm = radiusMm } };

        Assert.Equal(mostPct, For(job, wearMm: 0).MostFeedPct);
    }
}
