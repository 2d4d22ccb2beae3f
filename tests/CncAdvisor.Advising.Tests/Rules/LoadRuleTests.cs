using CncAdvisor.Advising.Guarding.Rules;

namespace CncAdvisor.Advising.Tests.Rules;

public class LoadRuleTests
{
    /// <summary>The shaft shows about 25% with a gain of 1.</summary>
    private static Bench Loaded(double gain, double clipPct = 200, AdvisorSettings? settings = null) =>
        new(settings ?? Examples.SettingsFor(Examples.UnboundShaft), lathe =>
            lathe with
            {
                Gain = gain,
                ClipPct = clipPct,
            }
        );

    /// <summary>The median of the next part's steady readings.</summary>
    private static double LoadOfNextPart(Bench bench)
    {
        var loads = new List<double>();
        bench.Wire = sample =>
        {
            if (sample.IsFeeding)
                loads.Add(sample.SpindleLoadPct!.Value);
            return [sample];
        };
        bench.Make(1);
        return loads.Order().ElementAt(loads.Count / 2);
    }

    [Theory, InlineData(90), InlineData(75)]
    public void The_most_feed_that_it_allows_brings_the_true_load_close_under_the_limit(double limitPct)
    {
        var settings = Examples.SettingsFor(Examples.UnboundShaft) with
        {
            Mode = AdviceMode.Monitor,
            Overrides = new() { MaxLoadPct = limitPct },
        };
        var bench = Loaded(gain: 2, settings: settings).Make(4);
        var rule = RuleCase.Of(LoadRule.Of, bench, wearMm: bench.Advice.PlanningWearMm!.Value);

        bench.Lathe.Control.Dials = new(100, rule.MostFeedPct);

        Assert.InRange(LoadOfNextPart(bench), limitPct - 10, limitPct + 2);
    }

    [Fact]
    public void More_wear_leaves_less_room()
    {
        var bench = Loaded(gain: 2).Make(1);

        var sharp = RuleCase.Of(LoadRule.Of, bench, wearMm: 0.05);
        var worn = RuleCase.Of(LoadRule.Of, bench, wearMm: 0.35);

        Assert.InRange(worn.MostFeedPct, 50, sharp.MostFeedPct - 20);
    }

    [Fact]
    public void A_shaft_at_92_percent_is_alerted_and_lightened_and_stays_under_90()
    {
        var gain = 92 / LoadOfNextPart(Loaded(gain: 1));
        var bench = Loaded(1.04 * gain);
        Assert.InRange(LoadOfNextPart(bench), 90.5, 98);

        var later = Enumerable.Range(0, 20).Select(_ => LoadOfNextPart(bench)).ToList();

        Assert.Contains(AlertKind.HighLoad, bench.Alerts);
        Assert.Contains("spindleLoad", bench.AdviceFor("1")[^1].Binding);
        Assert.All(later, load => Assert.InRange(load, 50, 92));
    }

    [Theory, InlineData(100, 6), InlineData(60, 4)]
    public void A_meter_at_its_ceiling_allows_no_rise(double ceilingPct, double gain)
    {
        var bench = Loaded(gain, ceilingPct).Make(6);

        Assert.Contains(AlertKind.HighLoad, bench.Alerts);
        Assert.All(bench.AdviceFor("1"), advice =>
            Assert.InRange(advice.SpindleOverridePct * advice.FeedOverridePct, 0, 100 * 100)
        );
    }

    /// <summary>The spindle is never seen to speed up, so the cut is the most that the meter has shown. It trembles while idle.</summary>
    [Theory, InlineData(52, false), InlineData(60, false), InlineData(104, true)]
    public void A_steady_cut_is_no_pegged_meter(double loadPct, bool isOverTheLimit)
    {
        var bench = Loaded(gain: 1);
        var readings = 0;
        bench.Wire = sample =>
            [
                sample with
                {
                    SpindleLoadPct = sample is { IsFeeding: true, SpindleLoadPct: > 15 } ? loadPct : 5 + readings++ % 2,
                },
            ];

        var advice = bench.Make(8).AdviceFor("1");

        Assert.DoesNotContain(advice, each => each.Binding.Contains("unsureLoad"));
        Assert.DoesNotContain(bench.Events.OfType<Alert>(), alert => alert.Message.Contains("where the meter ends"));
        Assert.Equal(isOverTheLimit, bench.Alerts.Contains(AlertKind.HighLoad));
        Assert.Equal(!isOverTheLimit, advice[^1].FeedOverridePct > 100);
    }

    [Fact]
    public void A_reading_that_does_not_follow_a_rise_earns_no_further_one()
    {
        var bench = Loaded(gain: 1);
        bench.Wire = sample =>
            [sample with { SpindleLoadPct = sample is { IsFeeding: true, SpindleLoadPct: > 15 } ? 80 : 5 }];

        var advice = bench.Make(10).AdviceFor("1");

        Assert.Contains("spindleLoad", advice[^1].Binding);
        Assert.All(advice, each => Assert.InRange(each.SpindleOverridePct * each.FeedOverridePct / 100, 0, 125));
    }

    [Theory, InlineData(0), InlineData(12)]
    public void A_meter_that_never_moves_allows_no_rise(double stuckPct)
    {
        var bench = Loaded(gain: 1);
        bench.Wire = sample => [sample with { SpindleLoadPct = stuckPct }];

        var rule = RuleCase.Of(LoadRule.Of, bench.Make(4));

        Assert.Equal(100, rule.MostFeedPct);
        Assert.All(bench.AdviceFor("1"), advice => Assert.False(advice.Overrides.Exceeds(Overrides.None)));
    }
}
