using CncAdvisor.Advising.Operations;
using CncAdvisor.Advising.Wear;
using CncAdvisor.Advising.Wear.Lessons;
using CncAdvisor.Machining;
using CncAdvisor.Testing.Safety;
using CncAdvisor.Testing.Savings;

namespace CncAdvisor.Advising.Tests;

/// <summary>What edges teach, measured or not. The benchmark `savings` is the long form of the first test.</summary>
public class LessonTests
{
    private static AdvisorSettings Monitor => Examples.Learning with { Mode = AdviceMode.Monitor };

    [Theory]
    [InlineData(ShopKind.Cautious, 0.62), InlineData(ShopKind.TooHard, 0.54)]
    [InlineData(ShopKind.NearTheSpindlesLimit, 0.43), InlineData(ShopKind.MeasuresEveryThirdEdge, 0.46)]
    public void Advice_saves_in_each_kind_of_shop_and_makes_few_bad_parts(ShopKind kind, double leastShareOfOracle)
    {
        var runs = SavingsStudy.Run(kind, firstSeed: 1, Needs.Rounds(4, 20));

        // The floors of the share lie close under what is measured, which is short of the target.
        Assert.InRange(runs.ShareOfOracle(), leastShareOfOracle, 1);
        Assert.InRange(runs.Average(run => run.Advised.BadShare), 0, 0.01);
        Assert.All(runs, run => Assert.InRange(run.Saving, runs.Count < 20 ? 0.015 : -0.01, 1));
    }

    /// <summary>This shop's edges make seven parts. Once they are taken for fast, they come out too early to show otherwise.</summary>
    [Fact]
    public void A_few_short_edges_are_not_taken_for_a_life_that_is_far_out()
    {
        var run = SavingsStudy.Run(ShopKind.NearTheSpindlesLimit, firstSeed: 16, count: 1)[0];

        Assert.InRange(run.Saving, 0, 1);
    }

    /// <summary>The finishing tool lasts 2.3 times its job's life, so its first two measurements are far from their estimates.</summary>
    [Fact]
    public void The_misses_of_a_jobs_first_edges_do_not_let_a_light_load_overrule_time()
    {
        var run = SafetyStudy.Run(firstSeed: 146, count: 1)[0];

        Assert.InRange(run.Excess, -1, 0.005);
    }

    [Fact]
    public void Measuring_every_edge_and_showing_offsets_each_bring_advice_nearer_to_the_oracle()
    {
        static double Share(Variation variation) =>
            SavingsStudy.Run(ShopKind.Cautious, firstSeed: 1, Needs.Rounds(4, 20), variation).ShareOfOracle();

        var untold = Share(Variation.None);

        Assert.InRange(Share(new() { MeasuresEveryEdge = true }), untold + 0.01, 1);
        Assert.InRange(Share(new() { ShowsOffsets = true }), untold + 0.01, 1);
    }

    [Theory, InlineData(0.65), InlineData(1.5)]
    public void Unmeasured_edges_teach_how_load_grows_with_wear(double wearTerm)
    {
        var bench = Roughing(wearTerm, measures: false).Make(8 * 40 + 1);

        var taught = bench.Calibration("1").WearTerm(deviations: 0)!.Value;

        Assert.True(Math.Abs(taught - wearTerm) < 0.6 * Math.Abs(1 - wearTerm), $"{taught}");
        var estimate = bench.Make(35).AdviceFor("1")[^1].WearMm!.Value;
        Assert.Equal(bench.Lathe.TrueWearMm("1"), estimate, 0.04);
    }

    [Fact]
    public void A_load_that_hardly_rises_never_lengthens_the_expected_life_much()
    {
        var bench = Roughing(wearTerm: 0.3, measures: false).Make(8 * 40 + 1);

        Assert.InRange(bench.Expected("1")[Unknown.Rate].Mean, -0.2, 0.1);
    }

    /// <summary>The material's n of 0.25 makes wear a part go as the cube of the speed.</summary>
    [Theory, InlineData(0.19, 1), InlineData(0.36, -1)]
    public void Unmeasured_edges_at_two_speeds_teach_how_life_answers_to_speed(double trueN, int sign)
    {
        var model = WearModel.Usual(0.4) with { RateScatter = 0.1 };
        var filter = WearFilter.Start(model, new Pairing("", "", new LifeLawSpread(0.8, 0.4)), 0, 0);
        var chance = new Chance(4);
        for (var edge = 0; edge < 16; edge++)
        {
            var spindle = edge % 2 == 0 ? 0.8 : 1.15;
            var trueUse = Math.Pow(spindle, 1 / trueN - 1) / 40;
            for (var life = trueUse; life < 0.8; life += trueUse)
            {
                filter.Advance(Math.Pow(spindle, 3) / 40, doubt: 0, Push.Of(100 * spindle, 100));
                var load = (1 + 0.4 * Math.Pow(life, 0.65)) * (1 + 0.015 * chance.Normal());
                filter.Observe(new("spindle", model.SpindleLoad!, Math.Log(load)));
            }
            filter.ChangeEdge();
        }

        Assert.InRange(sign * filter.Expected[Unknown.BySpindle].Mean, 0.4, 1.6);
    }

    [Fact]
    public void A_load_that_strays_beyond_any_wear_is_given_up_within_the_edge()
    {
        var model = WearModel.Usual(0.4);
        var filter = WearFilter.Start(model, 0, 0);
        var onTime = WearFilter.Start(model, 0, 0);
        for (var part = 1; part <= 24; part++)
        {
            filter.Advance(1.0 / 40);
            onTime.Advance(1.0 / 40);
            filter.Observe(new("spindle", model.SpindleLoad!, 0.25 * Math.Sin(part / 3.0)));
        }

        Assert.False(filter.IsGood(new("spindle", model.SpindleLoad!, 0)));
        Assert.Equal(onTime.Estimate().Value, filter.Estimate().Value, 0.04);
    }

    [Fact]
    public void A_level_that_is_taken_afresh_again_and_again_does_not_make_an_edge_seem_sharp()
    {
        var model = WearModel.Usual(0.4);
        var filter = WearFilter.Start(model, 0, 0);
        var onTime = WearFilter.Start(model, 0, 0);
        for (var part = 0; part < 80; part++)
        {
            filter.Advance(0.01);
            onTime.Advance(0.01);
            filter.Observe(new("spindle", model.SpindleLoad!, 0));
            filter.State.Channels["spindle"].ForgetLevel();
        }

        Assert.Equal(onTime.Estimate(), filter.Estimate());
    }

    [Fact]
    public void A_few_readings_at_one_wear_do_not_count_as_a_followed_edge()
    {
        var model = WearModel.Usual(0.4);
        var filter = WearFilter.Start(model, 0, 0);
        filter.Advance(0.7);
        for (var reading = 0; reading < 4; reading++)
            filter.Observe(new("spindle", model.SpindleLoad!, 0));

        filter.ChangeEdge();

        Assert.Equal(0, Calibrated.Of(filter).CheckedEdges);
    }

    [Fact]
    public void What_an_insert_taught_in_steel_is_not_applied_to_stainless()
    {
        var learn = Monitor.Learn! with { Programs = new() { ["O9"] = new() { Material = "304" } } };
        var bench = Roughing(wearTerm: 1.6, measures: true, Monitor with { Learn = learn }).Make(3 * 40 + 1);
        var inSteel = bench.Expected("1").Experience.Measured;

        bench.RunAs("O9").Make(40);

        Assert.Equal((3, 0), (inSteel, bench.Expected("1").Experience.Measured));
    }

    [Fact]
    public void A_pass_has_one_level_whichever_of_its_cuts_were_read()
    {
        var light = new CutPattern(0.2, 900, 900);
        var heavy = new CutPattern(0.3, 900, 900);
        var baselines = new List<CutBaseline>();
        var first = CutBaselines.LevelOf([new(light, 1, 20, 10), new(heavy, 2, 50, 30)], baselines)!.Value;

        Assert.Equal(first + 0.1, CutBaselines.LevelOf([new(light, 1.1, 22, 3)], baselines)!.Value, 1e-9);
        Assert.Equal(
            first + 0.2,
            CutBaselines.LevelOf([new(light, 1.2, 24, 30), new(heavy, 2.2, 60, 4)], baselines)!.Value,
            1e-9
        );
    }

    [Fact]
    public void A_light_cut_still_shows_wear_while_the_heavy_one_pegs_the_meter()
    {
        var bench = new Bench(
            Monitor,
            lathe => lathe with { ClipPct = 100, Gain = 2.6, HasFeedLoad = false },
            part: Part.Flange
        ).Edit("1", move => move with { DepthMm = move.FeedMmRev > 0.3 ? 1.5 * move.DepthMm : 0.7 * move.DepthMm });
        var calls = bench.Lathe.Calls;
        bench.Lathe.Calls =
        [
            new(
                "1",
                [
                    .. calls[2].Moves,
                    .. calls[2].Moves.Select(move => move with { FeedMmRev = 0.15, DepthMm = move.DepthMm / 2 }),
                ]
            ),
            calls[3],
        ];

        bench.Make(25);

        Assert.Contains(AlertKind.HighLoad, bench.Alerts);
        Assert.Equal(SignalVerdict.Good, bench.Events.OfType<Pass>().Last(pass => pass.Tool == "1").Signal);
    }

    /// <summary>The roughing tool's typical life is the one that its count of 40 implies, and it is changed at that count.</summary>
    private static Bench Roughing(double wearTerm, bool measures, AdvisorSettings? settings = null) =>
        new(
            settings ?? Monitor,
            lathe => lathe with { MeasuresWear = measures, HasFeedLoad = false },
            tool => tool with { Sensitivity = wearTerm / tool.Job.Model.TangentialForce.Wear, ChangeEvery = 40 },
            Part.Shaft
        );
}
