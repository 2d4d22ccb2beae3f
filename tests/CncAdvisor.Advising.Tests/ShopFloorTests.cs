namespace CncAdvisor.Advising.Tests;

/// <summary>Habits of real controls and people that must neither silence the advisor nor be blamed on the wrong cause.</summary>
public class ShopFloorTests
{
    private static AdvisorSettings TwoTools =>
        Examples.Settings with
        {
            Operations =
            [
                .. Examples.Settings.Operations,
                new()
                {
                    Program = "O1001",
                    Tool = "2",
                    Job = Examples.Shaft with { Limits = new() { MaxRoughnessUm = 13 } },
                },
            ],
        };

    [Theory, InlineData(0), InlineData(30), InlineData(75)]
    public void A_bar_feeder_has_cycles_from_its_tools_wherever_it_is_joined(int secondsIn)
    {
        var bench = new Bench(part: Part.Pin);
        bench.Wire = sample => (sample.Time - bench.Lathe.Spec.Start).TotalSeconds < secondsIn ? [] : [sample];
        var twin = new Bench(new(), lathe => lathe with { IsBarFed = false }, part: Part.Pin).Make(3);
        bench.Lathe.Control.FollowsAdvice = false;

        var cycles = bench.Make(9).Events.OfType<Cycle>().Where(cycle => cycle.Complete).ToList();

        Assert.InRange(cycles.Count, 6, 8);
        Assert.All(cycles, cycle => Assert.Equal(twin.Advisor.State.Cycles.PeriodSeconds, cycle.Seconds, 4.0));
        Assert.Equal(twin.Learned("2").Cuts[0].LengthMm, bench.Learned("2").Cuts[0].LengthMm, 8.0);
        Assert.Equal(110, bench.AdviceFor("1")[^1].FeedOverridePct);
    }

    [Fact]
    public void A_slower_spindle_does_not_make_one_cuts_feed_pass_for_anothers_per_minute()
    {
        var path = new ToolPath(SpindleCommand.Fixed(1200)).Turn(50, 20, 1, 0.225).Turn(48, 100, 1, 0.3);
        var bench = new Bench(lathe: lathe => lathe with { Calls = [path.By("1")] }, part: Part.Shaft);
        bench.Lathe.Control.FollowsAdvice = false;
        bench.Make(3).Lathe.Control.Dials = new(75, 100);

        bench.Make(3);

        Assert.False(bench.Advisor.State.Tools["1"].Programs["O2001"].MayFeedPerMinute);
        Assert.Equal(100, bench.Learned("1").Cuts.Single(cut => cut.FeedMmRev == 0.3).LengthMm, 8.0);
    }

    [Fact]
    public void Tools_that_alternate_within_a_part_are_no_cycle()
    {
        ToolCall Call(string tool, double length, double feed) =>
            new ToolPath(SpindleCommand.Fixed(1500)).Turn(40, length, 1, feed).By(tool);
        ToolCall[] calls =
        [
            Call("1", 20, 0.2),
            Call("2", 20, 0.1),
            Call("1", 90, 0.3),
            Call("2", 90, 0.1),
            Call("3", 10, 0.1),
        ];

        foreach (var barFed in new[] { false, true })
        {
            var bench = new Bench(
                new(),
                lathe => lathe with { Calls = calls, IsBarFed = barFed },
                part: Part.Shaft
            ).Make(6);

            Assert.Equal(barFed ? 5 : 6, bench.Events.OfType<Cycle>().Count());
            Assert.Equal(2, bench.Learned("1").Calls);
        }
    }

    [Fact]
    public void A_lathe_that_shows_no_cycle_at_all_says_so()
    {
        var bench = new Bench(part: Part.Pin);
        var calls = bench.Lathe.Calls;
        for (var part = 0; part < 7; part++)
        {
            bench.Lathe.Calls = [calls[0], calls[1]];
            bench.Wire = sample => [sample.Tool == "2" ? sample with { Tool = $"{20 + part}" } : sample];
            bench.Make(1);
        }

        Assert.Contains("no cycle has been seen to end", bench.AdviceFor("1")[^1].Reason);
    }

    [
        Theory,
        InlineData("1", "T0101"),
        InlineData("1", "T0111"),
        InlineData("1", "0103"),
        InlineData("7", "707"),
        InlineData("12", "T1212"),
        InlineData("101", "T0101")
    ]
    public void A_tool_that_is_reported_with_its_offset_matches_its_station(string listed, string reported)
    {
        var settings = Examples.Settings with { Operations = [Examples.Settings.Operations[0] with { Tool = listed }] };
        var bench = new Bench(settings)
        {
            Wire = sample => [sample.Tool == "" ? sample : sample with { Tool = Sample.ToolName(reported) }],
        }.Make(3);

        Assert.Equal((listed, 120), (bench.Advice.Tool, bench.Advice.FeedOverridePct));
        Assert.Equal(listed, bench.Give(new EdgeChanged(reported)).OfType<EdgeEnded>().Single().Tool);
    }

    [Fact]
    public void The_tools_of_a_magazine_stay_apart()
    {
        string[] Names(AdvisorSettings settings, params string[] reported) =>
            [.. reported.Select(new ToolNumbers(settings).NameOf)];
        var whole = Examples.Settings with { Operations = [Examples.Settings.Operations[0] with { Tool = "102" }] };

        Assert.Equal(["2201", "2202", "8003", "7"], Names(new(), "2201", "2202", "8003", "707"));
        Assert.Equal(["101", "102", "111"], Names(whole, "101", "102", "111"));
    }

    [Fact]
    public void A_threading_block_that_stands_from_the_first_sample_withdraws_advice()
    {
        var bench = new Bench().Make(3);
        bench.Wire = sample => [sample with { Block = "G76 X58. Z-30. F1.5" }];

        Assert.Contains("threads", bench.Make(1).Advice.Reason);
        Assert.True(bench.Advice.Withdrawn);
    }

    [Fact]
    public void The_last_tools_threading_block_is_not_held_against_the_next()
    {
        var bench = new Bench();
        var hasFed = false;
        bench.Wire = sample =>
        {
            hasFed = sample.Tool != "" && (hasFed || sample.IsFeeding);
            return [hasFed ? sample : sample with { Block = "G76 X58. Z-30. F1.5" }];
        };

        Assert.False(bench.Make(2).Advice.Withdrawn);
    }

    [Fact]
    public void One_thread_blocks_one_operation_and_only_while_the_program_has_it()
    {
        var bench = new Bench(Examples.Settings with { Operations = [new() { Tool = "1", Job = Examples.Shaft }] });
        bench.Wire = sample => [sample with { Block = sample.IsFeeding ? "G76 X58. Z-30. F1.5" : sample.Block }];
        Assert.True(bench.Make(1).Advice.Withdrawn);

        bench.Wire = sample => [sample with { Program = "O2" }];
        Assert.False(bench.Make(1).Advice.Withdrawn);

        bench.Wire = sample => [sample];
        Assert.True(bench.Make(1).Advice.Withdrawn);
        Assert.False(bench.Make(1).Advice.Withdrawn);
    }

    [Fact]
    public void Overrides_that_still_stand_from_the_last_tool_are_not_the_operators()
    {
        var bench = new Bench(TwoTools);
        var standing = Examples.Cutting;
        var carried = 0;
        bench.Wire = sample =>
        {
            if (sample.Tool == "1")
            {
                standing = sample;
                carried = 0;
            }
            var isCarried = sample is { Tool: "2", IsFeeding: true } && ++carried <= 6;
            return
            [
                isCarried
                    ? sample with
                    {
                        SpindleOverridePct = standing.SpindleOverridePct,
                        FeedOverridePct = standing.FeedOverridePct,
                        SpindleRpm = sample.SpindleRpm * standing.SpindleOverridePct / sample.SpindleOverridePct,
                        FeedMmRev = sample.FeedMmRev * standing.FeedOverridePct / sample.FeedOverridePct,
                    }
                    : sample,
            ];
        };

        Assert.True(bench.Make(6).AdviceFor("1")[^1].FeedOverridePct > bench.AdviceFor("2")[^1].FeedOverridePct + 10);
        Assert.DoesNotContain(AlertKind.Overruled, bench.Alerts);
    }

    [Fact]
    public void A_dial_at_80_under_advice_of_150_is_the_operators_though_120_was_once_advised()
    {
        var settings = Examples.Settings with
        {
            Operations = [Examples.Settings.Operations[0] with { Job = Examples.UnboundShaft }],
        };
        var bench = new Bench(settings with { Overrides = new() { SpindlePct = [100, 100] } }).Make(7);
        Assert.Equal(150, bench.Pass.FeedOverridePct);

        bench.Lathe.Control.Dials = new(100, 80);

        Assert.Equal([AlertKind.Overruled], bench.Make(1).Alerts);
        Assert.Contains("operator", bench.Advice.Reason);
    }

    [Theory, InlineData(false), InlineData(true)]
    public void Rejected_advice_is_not_asked_for_again_until_the_edge_is_changed(bool approvedBefore)
    {
        var bench = new Bench(Examples.Settings with { Mode = AdviceMode.Approve }).Make(2);
        int Asked() => bench.Events.Count(happened => happened is AdviceIssued { Delivery: Delivery.AwaitsApproval });
        if (approvedBefore)
            bench.Give(new Approval(bench.Advice.Id, true));
        bench.Give(new Approval(bench.Make(1).Advice.Id, false));
        var asked = Asked();

        bench.Make(4);
        Assert.Equal(asked, Asked());
        Assert.Equal(approvedBefore ? 110 : 100, bench.Advice.FeedOverridePct);

        bench.Give(new EdgeChanged("1"));
        Assert.Equal(asked + 1, Asked());
    }

    [Fact]
    public void The_spindle_is_advised_again_once_feed_per_minute_is_no_longer_seen()
    {
        var bench = new Bench
        {
            Wire = sample => [sample.IsFeeding ? sample with { Block = "G98 G01 Z-90. F170." } : sample],
        }.Make(2);
        Assert.Contains("feedMode", bench.Advice.Binding);

        bench.Wire = sample => [sample];

        Assert.DoesNotContain("feedMode", bench.Make(3).Advice.Binding);
    }

    [Fact]
    public void An_undeclared_feed_per_minute_holds_the_spindle_from_its_first_override_on()
    {
        var bench = new Bench(tool: tool => tool with { FeedsPerMinute = true }).Make(18);

        Assert.Single(bench.Events.OfType<Pass>(), pass => pass.SpindleOverridePct != 100);
    }

    [Fact]
    public void A_lowered_spindle_that_must_go_back_to_100_does_so_with_no_alert()
    {
        var dearEdges = Examples.Shaft with
        {
            Costs = Examples.Shaft.Costs with { Edge = 20 * Examples.Shaft.Costs.Edge },
        };
        var settings = Examples.Settings with { Operations = [new() { Tool = "1", Job = dearEdges }] };

        var bench = new Bench(settings, tool: tool => tool with { FeedsPerMinute = true }).Make(8);

        var advice = bench.AdviceFor("1");
        var lowered = advice.FindLastIndex(each => each.SpindleOverridePct < 90);
        Assert.Contains("starts again from the program", advice[lowered + 1].Reason);
        Assert.True(advice[^1] is { Withdrawn: false, SpindleOverridePct: 100 }, advice[^1].Reason);
        Assert.DoesNotContain(AlertKind.Infeasible, bench.Alerts);
    }
}
