using CncAdvisor.Advising.Passes;
using CncAdvisor.Machining.Laws;

namespace CncAdvisor.Advising.Tests;

public class GuardTests
{
    private static AdvisorSettings With(Func<Operation, Operation> change) =>
        Examples.Settings with
        {
            Operations = [change(Examples.Settings.Operations[0])],
        };

    private static void AssertWithdrawn(Advice advice, string why)
    {
        Assert.Equal((true, Overrides.None), (advice.Withdrawn, advice.Overrides));
        Assert.Contains(why, advice.Reason);
    }

    [Theory]
    [InlineData(RunState.Ready), InlineData(RunState.Paused), InlineData(RunState.Running)]
    public void A_required_signal_that_is_dropped_withdraws_advice_in_any_state(RunState state)
    {
        var bench = new Bench().Make(3);
        var last = bench.Advisor.State.Last!;

        bench.Give(last with { Time = last.Time.AddSeconds(1), State = state, SpindleRpm = null });

        AssertWithdrawn(bench.Advice, "spindleRpm");
    }

    [Theory]
    [
        InlineData("silence", "not sending"),
        InlineData("unavailable", "not sending"),
        InlineData("quality", "spindleLoadPct")
    ]
    [InlineData("manual", "automatic"), InlineData("hold", "hold"), InlineData("stop", "stopping")]
    public void Advice_is_withdrawn_at_once(string cause, string words)
    {
        var bench = new Bench().Make(3);
        var next = Examples.Cutting with { Time = bench.Advisor.State.Last!.Time.AddSeconds(1) };
        Assert.NotEqual(Overrides.None, bench.Advice.Overrides);

        bench.Give(
            cause switch
            {
                "silence" => new Silence(),
                "unavailable" => next with { State = RunState.Unavailable },
                "quality" => next with { SpindleLoadPct = null },
                "manual" => next with { Automatic = false },
                "hold" => new Hold(true),
                _ => new Suspension("the service is stopping"),
            }
        );

        AssertWithdrawn(bench.Advice, words);
    }

    [Fact]
    public void A_tool_that_threads_is_never_advised()
    {
        foreach (
            var bench in new[]
            {
                new Bench(tool: t => t with { Block = "G76 X58. Z-30. F1.5" }),
                new Bench(With(o => o with { Threading = true })),
            }
        )
        {
            Assert.NotEmpty(bench.Make(3).Events.OfType<AdviceIssued>());
            Assert.All(bench.Events.OfType<AdviceIssued>(), issued => AssertWithdrawn(issued.Advice, "threads"));
        }
    }

    [Theory]
    [
        InlineData("G33 Z-20 K1.5", true),
        InlineData("N10G32Z-5.F2.", true),
        InlineData("G92 X19.2 Z-20. F1.5", true),
        InlineData("CYCLE84(5,0,2)", true),
        InlineData("g331 z-10", true)
    ]
    [
        InlineData("G92 S2500", false),
        InlineData("G71 U2. R1.", false),
        InlineData("G01 Z-5 (BEFORE G76)", false),
        InlineData("G3 X2 Z3", false)
    ]
    public void Threading_is_told_from_its_lookalikes(string block, bool threads) =>
        Assert.Equal(threads, Blocks.Threads(block));

    [Fact]
    public void The_operator_overrules_until_the_dials_are_back()
    {
        var bench = new Bench().Make(3);
        bench.Lathe.Control.Dials = new(100, 70);
        AssertWithdrawn(bench.Make(2).Advice, "operator");

        bench.Lathe.Control.Dials = Overrides.None;
        Assert.False(bench.Make(2).Advice.Withdrawn);
        Assert.Equal([AlertKind.Overruled], bench.Alerts);
    }

    [Fact]
    public void Monitor_sends_nothing() =>
        Assert.Equal(
            [Delivery.Monitored],
            new Bench(Examples.Settings with { Mode = AdviceMode.Monitor })
                .Make(3)
                .Events.OfType<AdviceIssued>()
                .Select(issued => issued.Delivery)
                .Distinct()
        );

    [Fact]
    public void Approval_is_for_one_advice_and_a_reduction_does_not_wait_for_it()
    {
        var bench = new Bench(
            Examples.Settings with
            {
                Mode = AdviceMode.Approve,
                Overrides = new() { MaxRisePct = 50 },
            }
        );
        var (outdated, newest) = (bench.Make(1).Advice, bench.Make(1).Advice);
        Assert.IsType<Refusal>(Assert.Single(bench.Give(new Approval(outdated.Id, true))));
        Assert.DoesNotContain(bench.Events, happened => happened is AdviceIssued { Delivery: Delivery.Sent });

        Assert.Equal([new AdviceIssued(newest, Delivery.Sent)], bench.Give(new Approval(newest.Id, true)));

        var sent = bench
            .Give(new WearMeasured("1", 0.36))
            .OfType<AdviceIssued>()
            .Single(issued => issued.Delivery == Delivery.Sent)
            .Advice;
        Assert.True(sent.FeedOverridePct < newest.FeedOverridePct && !sent.Overrides.Exceeds(newest.Overrides));
    }

    [Fact]
    public void With_no_regime_left_it_asks_for_an_edge_and_names_the_limits()
    {
        var bench = new Bench(
            With(o =>
                o with
                {
                    Job = o.Job! with
                    {
                        Limits = new() { MaxRoughnessUm = 13.5, MaxSpeedMMin = 120 },
                    },
                }
            ) with
            {
                Overrides = new() { FeedPct = [100, 150] },
            }
        ).Make(2);
        bench.Give(new WearMeasured("1", 0.35));

        AssertWithdrawn(bench.Advice, "roughness");
        Assert.True(bench.Advice.ChangeTool);
    }

    [Fact]
    public void Under_feed_per_minute_the_chip_is_the_one_that_was_advised()
    {
        var bench = new Bench(With(o => o with { FeedMode = FeedMode.PerMinute })).Make(4);
        var advice = bench.Advice;

        Assert.NotEqual(100, advice.SpindleOverridePct);
        Assert.Equal(advice.FeedMmRev!.Value, bench.Make(1).Pass.FeedMmRev, 0.001);
    }

    [Fact]
    public void At_the_rpm_clamp_only_the_feed_is_advised()
    {
        var advice = new Bench(With(o => o with { ClampRpm = 500 })).Make(4).Advice;

        Assert.Equal((100, 500, false), (advice.SpindleOverridePct, advice.Rpm, advice.Withdrawn));
        Assert.True(
            Limits.Hold(
                Examples.Shaft,
                Outcome.Of(Examples.Shaft, 500, advice.FeedMmRev!.Value, advice.PlanningWearMm!.Value)
            )
        );
    }

    [Fact]
    public void A_program_that_differs_from_its_job_gets_no_overrides() =>
        AssertWithdrawn(
            new Bench(tool: t => t with { Job = t.Job with { Cut = t.Job.Cut with { ProgrammedFeedMmRev = 0.4 } } })
                .Make(2)
                .Advice,
            "0.4 mm/rev"
        );

    [Fact]
    public void The_compromise_is_an_objective_that_a_lathe_can_follow()
    {
        var advice = new Bench(
            With(o => o with { Job = o.Job! with { Objective = Machining.Jobs.Objective.Compromise } })
        )
            .Make(4)
            .Advice;

        Assert.True(advice.Rpm > new Bench().Make(4).Advice.Rpm);
    }
}
