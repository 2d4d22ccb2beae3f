namespace CncAdvisor.Advising.Tests;

/// <summary>Every minute of cutting counts on its edge, and no minute of air.</summary>
public class CuttingTimeTests
{
    private static readonly AdvisorSettings Monitor = Examples.Settings with { Mode = AdviceMode.Monitor };

    /// <summary>With no signal of wear in the load, so that only the time counts.</summary>
    private static Bench Blind() => new(Monitor, tool: tool => tool with { ForceFactor = 0.05 });

    private static double Width(Bench bench) => (bench.Pass.WearHighMm - bench.Pass.WearLowMm)!.Value;

    private static Sample WithoutCounters(Sample sample) => sample with { PartCount = null, ToolLifeUsed = null };

    [Fact]
    public void An_edge_wears_and_is_asked_for_in_a_subprogram_with_no_operation()
    {
        var bench = new Bench { Lathe = { Control = { ChangesEdges = false } } };
        bench.Wire = sample => [sample.IsFeeding ? sample with { Program = "O9001" } : sample];

        while (!bench.Make(1).Alerts.Contains(AlertKind.Wear))
            Assert.InRange(bench.Lathe.TrueWearMm("1"), 0, 0.44);

        Assert.InRange(bench.Error, 0, 0.06);
        Assert.Contains(bench.AdviceFor("1"), advice =>
            advice is { Program: "O9001", ChangeTool: true, Withdrawn: true }
        );
    }

    [Theory, InlineData(0), InlineData(6)]
    public void A_warm_up_with_the_tool_in_the_turret_wears_nothing(int partsBefore)
    {
        var bench = new Bench(Monitor).Make(partsBefore);
        var time = bench.Advisor.State.Last?.Time ?? bench.Lathe.Spec.Start;
        var start = time;
        foreach (var rpm in new[] { 500, 1500, 3000 })
        {
            var inAir = Examples.Cutting with { Program = "O9000", SpindleRpm = rpm, SpindleLoadPct = 3 + rpm / 400.0 };
            for (var second = 0; second < 300; second++)
                bench.Give(
                    inAir with
                    {
                        Time = time = time.AddSeconds(1),
                        FeedMmRev = second < 10 ? 0 : 0.3,
                        PartCount = partsBefore,
                    }
                );
        }
        bench.Wire = sample => [sample with { Time = sample.Time + (time - start).Add(TimeSpan.FromSeconds(1)) }];

        var clean = new Bench(Monitor).Make(partsBefore + 2);

        Assert.Equal(clean.Pass.EdgeMinutes, bench.Make(2).Pass.EdgeMinutes, 0.05);
        Assert.InRange(bench.Error, 0, 0.03);
        Assert.Empty(bench.Alerts);
    }

    [Fact]
    public void A_cut_too_light_to_show_is_no_warm_up_in_a_program_that_loads_another_tool()
    {
        var bench = new Bench(part: Part.Flange).Make(3);
        bench.Lathe.Calls = bench.Lathe.Calls[2..];
        bench.Edit("1", move => move with { DepthMm = move.DepthMm / 100 }).ChangeOver("O9").Events.Clear();

        bench.Make(10);

        Assert.InRange(bench.Events.OfType<Pass>().Count(pass => pass.Tool == "1"), 9, 10);
    }

    [Fact]
    public void A_cut_that_has_faded_from_the_meter_is_no_warm_up()
    {
        var bench = new Bench(part: Part.Flange).Make(3);
        bench.Lathe.Calls = [bench.Lathe.Calls[2]];
        bench.ChangeOver("O9");
        for (var edit = 0; edit < 12; edit++)
            bench.Edit("1", move => move with { DepthMm = 0.7 * move.DepthMm }).Make(2);
        bench.Events.Clear();

        bench.Make(10);

        Assert.InRange(bench.Events.OfType<Pass>().Count(), 9, 10);
    }

    [Theory, InlineData(130), InlineData(400)]
    public void Lost_cutting_is_counted_from_the_cycle_time_on_a_lathe_with_no_counter(int seconds)
    {
        var clean = Blind().Make(18);
        var broken = Blind();
        broken.Wire = sample => [WithoutCounters(sample)];

        broken.Make(5).Lose(from: 20, count: seconds).Make(13);

        Assert.Equal(1, broken.Pass.EdgeMinutes / clean.Pass.EdgeMinutes, 0.15);
        // Three lost parts widen it by less than the histories' own chance does.
        Assert.InRange(Width(broken) / Width(clean), seconds > 300 ? 1 : 0.9, 2);
        Assert.True(broken.IntervalHoldsTheTruth);
    }

    [Theory, InlineData(10), InlineData(2), InlineData(60)]
    public void A_clock_that_is_set_back_loses_no_cutting(int minutes)
    {
        var clean = Blind().Make(22);
        var shifted = Blind().Make(5);

        shifted.Wire = sample => [WithoutCounters(sample) with { Time = sample.Time.AddMinutes(-minutes) }];

        Assert.Equal(1, shifted.Make(17).Pass.EdgeMinutes / clean.Pass.EdgeMinutes, 0.06);
        Assert.True(shifted.IntervalHoldsTheTruth);
    }

    [Theory, InlineData("counter"), InlineData("report"), InlineData("load")]
    public void A_part_used_sister_tool_does_not_pass_for_new(string shownBy)
    {
        var bench = new Bench();
        bench.Wire = sample => [shownBy == "counter" ? sample : sample with { ToolLifeUsed = null }];
        bench.Make(20).ChangeEdge("1").Make(20);

        // A request that stands for the old edge must not take the sister out.
        bench.Lathe.Control.ChangesEdges = false;
        bench.Lathe.FitSister("1", wearMm: 0.22, parts: 16);
        if (shownBy != "counter")
            bench.Give(new EdgeChanged("1") { PartUsed = shownBy == "report" });

        Assert.InRange(bench.Make(1).Error, 0, 0.07);
        Assert.InRange(bench.Lathe.TrueWearMm("1"), 0.22, bench.Advice.PlanningWearMm!.Value);
        Assert.False(bench.Advice.Overrides.Exceeds(Overrides.None));
    }
}
