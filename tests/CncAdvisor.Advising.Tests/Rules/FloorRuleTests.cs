using CncAdvisor.Advising.Guarding.Rules;
using CncAdvisor.Machining.Jobs;

namespace CncAdvisor.Advising.Tests.Rules;

public class FloorRuleTests
{
    private static RuleCase For(Job job) => RuleCase.Of(FloorRule.Of, RuleCase.Watching(job).Make(1));

    private static Job At(double rpm, double feed) =>
        Examples.Shaft with
        {
            Cut = Examples.Shaft.Cut with { ProgrammedRpm = rpm, ProgrammedFeedMmRev = feed },
        };

    [Theory, InlineData(0.28, 18), InlineData(0.08, 63), InlineData(0.045, 100)]
    public void Feed_stays_at_five_hundredths_or_as_programmed_if_that_is_less(double feed, double leastPct) =>
        Assert.Equal(leastPct, For(At(620, feed)).LeastFeedPct);

    /// <summary>On 60 mm these are 117 and 226 m/min.</summary>
    [Theory, InlineData(620, 75), InlineData(1200, 45)]
    public void Speed_stays_at_100_m_a_minute_or_three_quarters_of_a_slow_program(double rpm, double leastPct) =>
        Assert.Equal(leastPct, For(At(rpm, 0.28)).LeastSpindlePct);

    [Fact]
    public void A_jobs_own_least_speed_takes_the_floors_place() =>
        Assert.DoesNotContain("built-up", For(Examples.Shaft with { Limits = new() { MinSpeedMMin = 60 } }).Reasons);

    [Fact]
    public void A_reduction_of_any_size_is_sent_with_the_first_pass()
    {
        var tight = Examples.Shaft with { Limits = new() { MaxRoughnessUm = 6 } };

        var advice = new Bench(Examples.SettingsFor(tight)).Make(1).Advice;

        Assert.InRange(advice.FeedOverridePct, 50, 70);
    }
}
