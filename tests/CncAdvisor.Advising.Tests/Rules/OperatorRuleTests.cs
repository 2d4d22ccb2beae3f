namespace CncAdvisor.Advising.Tests.Rules;

/// <summary>The simulated dials multiply the advice.</summary>
public class OperatorRuleTests
{
    private static readonly AdvisorSettings Settings = Examples.SettingsFor(Examples.UnboundShaft) with
    {
        Overrides = new() { FeedPct = [50, 130] },
    };

    private static Bench Raised()
    {
        var bench = new Bench(Settings).Make(5);
        Assert.Equal(130, bench.Pass.FeedOverridePct);
        return bench;
    }

    private static double MostFeedAdvisedIn(Bench bench, int parts)
    {
        bench.Events.Clear();
        return bench.Make(parts).AdviceFor("1").Max(advice => advice.FeedOverridePct);
    }

    [Theory, InlineData(90, 117), InlineData(60, 100)]
    public void The_setting_to_which_a_rise_is_turned_down_outlasts_edges_and_restarts(
        double dialPct,
        double ceilingPct
    )
    {
        var bench = Raised().MakeAt(new(100, dialPct), count: 2);

        Assert.Equal(ceilingPct, MostFeedAdvisedIn(bench, 6));
        Assert.Equal(ceilingPct, MostFeedAdvisedIn(bench.ChangeEdge("1").Reload(Settings), 6));
        Assert.Contains("operatorsCeiling", bench.Advice.Binding);
    }

    [Fact]
    public void A_supervisor_lifts_it()
    {
        var bench = Raised().MakeAt(new(100, 60)).Make(3);
        var question = Assert.Single(bench.Advisor.Questions());
        Assert.Contains("feed 78%", question.Happened);

        bench.Give(new OperationConfirmed("O1001", "1", QuestionKind.Ceiling));

        Assert.Equal(110, bench.Advice.FeedOverridePct);
        Assert.Equal(130, MostFeedAdvisedIn(bench, 3));
        Assert.Empty(bench.Advisor.Questions());
    }

    [Fact]
    public void A_rise_that_is_turned_back_to_100_in_mid_cut_is_a_no()
    {
        var bench = Raised();
        var fed = 0;
        bench.Wire = sample =>
            [sample.IsFeeding && ++fed > 6 ? sample with { FeedOverridePct = 100, FeedMmRev = 0.28 } : sample];
        bench.Make(1).Wire = sample => [sample];

        Assert.Equal(100, MostFeedAdvisedIn(bench, 6));
    }

    [Fact]
    public void A_control_that_takes_no_advice_for_a_while_has_not_said_no()
    {
        var bench = Raised();
        bench.Lathe.Control.FollowsAdvice = false;
        bench.Make(3).Lathe.Control.FollowsAdvice = true;

        Assert.Equal(130, MostFeedAdvisedIn(bench, 4));
    }

    [Fact]
    public void A_dial_that_is_turned_up_or_turned_down_before_any_rise_sets_no_ceiling()
    {
        Assert.Equal(130, MostFeedAdvisedIn(Raised().MakeAt(new(100, 110)), 6));
        Assert.Equal(130, MostFeedAdvisedIn(new Bench(Settings).MakeAt(new(100, 60), count: 3), 7));
    }

    [Fact]
    public void A_dial_that_stays_down_for_the_next_tool_is_a_no_to_its_rise_too()
    {
        var bench = new Bench(part: Part.Shaft).Make(6);
        Assert.True(bench.AdviceOf("2").SpindleOverridePct > 100);

        bench.MakeAt(new(70, 100)).Make(6);

        Assert.Equal(["1", "2"], bench.Advisor.Questions().Select(question => question.Tool));
        Assert.InRange(bench.AdviceOf("2").SpindleOverridePct, 75, 100);
    }
}
