using CncAdvisor.Machining.Input;
using CncAdvisor.Machining.Laws;

namespace CncAdvisor.Advising.Tests;

public class LearnedAdviceTests
{
    private static AdvisorSettings Listing(params ListedTool[] tools) =>
        Examples.Learning with
        {
            Learn = Examples.Learning.Learn! with { Tools = tools },
        };

    [Theory, InlineData("shaft"), InlineData("flange"), InlineData("pin")]
    public void A_turning_tool_has_wear_from_its_first_pass_and_advice_after_two_cycles(string part)
    {
        var bench = new Bench(part: Enum.Parse<Part>(part, true)).Make(1);
        Assert.True(bench.Events.OfType<Pass>().First().WearMm > 0);
        Assert.Contains("still being learned", bench.AdviceFor("1")[^1].Reason);

        var advice = bench.Make(2).AdviceFor("1")[^1];

        Assert.True(advice is { Withdrawn: false, FeedOverridePct: > 100 }, advice.Reason);
    }

    [Fact]
    public void Only_turning_gets_overrides_and_only_a_listed_tool_gets_wear()
    {
        var bench = new Bench(part: Part.Shaft) { Wire = sample => [sample with { Block = null }] }.Make(6);

        Assert.All(bench.AdviceFor("4"), advice => Assert.Contains("threads", advice.Reason));
        Assert.All(bench.AdviceFor("3"), advice => Assert.Contains("grooves", advice.Reason));
        Assert.All([.. bench.AdviceFor("3"), .. bench.AdviceFor("4")], advice =>
            Assert.True(advice is { Withdrawn: true, FeedOverridePct: 100, WearMm: > 0 })
        );
        Assert.Empty(bench.AdviceFor("5"));
        Assert.All(bench.Events.OfType<Pass>(), pass => Assert.Equal(pass.Tool == "5", pass.WearMm is null));
    }

    [Fact]
    public void A_rise_too_small_to_make_is_not_said_to_be_one_that_would_not_pay()
    {
        var sluggish = Examples.Learning with { Overrides = new OverrideBand { HysteresisPct = 20 } };

        var advice = new Bench(sluggish, part: Part.Shaft).Make(4).AdviceFor("1")[^1];

        Assert.StartsWith("Feed 100%: the lathe is set to make no rise of under 20 points.", advice.Reason);
    }

    [Fact]
    public void A_finishing_feed_is_not_raised_and_the_advice_says_why()
    {
        var advice = new Bench(part: Part.Shaft).Make(8).AdviceFor("2");

        Assert.All(advice, each => Assert.InRange(each.FeedOverridePct, 50, 100));
        Assert.StartsWith(
            "Feed 100%: nobody has measured the finish that this tool leaves; to allow more, measure Ra once.",
            advice[^1].Reason
        );
    }

    [Fact]
    public void A_finishing_feed_comes_down_to_what_the_nose_radius_can_leave()
    {
        var settings = Listing(
            new ListedTool
            {
                Tool = "2",
                Duty = Duty.Finishing,
                PartsPerEdge = 90,
                NoseRadiusMm = 0.4,
                MaxRaUm = 0.8,
            }
        );

        // Ra = 1000 f² / (32 r) allows 0.1012 mm/rev, and the program has 0.12.
        Assert.Equal(84, new Bench(settings, part: Part.Shaft).Make(3).AdviceFor("2")[^1].FeedOverridePct);
    }

    [Theory, InlineData(true), InlineData(false)]
    public void Advice_that_is_ignored_stays_one_step_from_what_has_run(bool learned)
    {
        var bench = new Bench(part: learned ? Part.Shaft : null)
        {
            Lathe = { Control = { FollowsAdvice = false } },
        }.Make(6);
        bench.Give(new EdgeChanged("1"));
        bench.Give(new WearMeasured("1", 0.02));

        Assert.Equal(110, bench.AdviceFor("1").Max(advice => advice.FeedOverridePct));
        Assert.Contains("at most 10 points above what has really run", bench.AdviceFor("1")[^1].Reason);
    }

    [Fact]
    public void A_tool_that_is_called_twice_rises_one_step_a_cycle()
    {
        var passes = new Bench(part: Part.Flange)
            .Make(6)
            .Events.OfType<Pass>()
            .Where(pass => pass.Tool == "1")
            .Select(pass => pass.FeedOverridePct)
            .ToList();

        Assert.True(passes[^1] >= 120);
        Assert.All(passes.Zip(passes.Skip(2)), pair => Assert.True(pair.Second <= pair.First + 10));
    }

    /// <summary>The ratios are those of docs/learning.md, with alloy steel's n 0.25, feed exponent 0.3 and mc 0.24.</summary>
    [Fact]
    public void A_learned_job_scales_in_ratios_from_the_shops_count()
    {
        var job = new Bench(Examples.Learning with { Mode = AdviceMode.Monitor }, part: Part.Shaft)
            .Make(3)
            .Advisor.JobFor("O2001", "2")!;
        var programmed = Outcome.Programmed(job, 0)!;
        var x = 1.1;
        var y = 0.8;

        var moved = Outcome.Of(job, x * programmed.Rpm, y * programmed.FeedMmRev, 0);

        Assert.Equal(90, programmed.PartsPerEdge, 1e-6);
        Assert.Equal(1 / (x * y), moved.CutTimeMin / programmed.CutTimeMin, 1e-9);
        Assert.Equal(
            Math.Pow(x, 1 / 0.25 - 1) * Math.Pow(y, 0.3 / 0.25 - 1),
            programmed.PartsPerEdge / moved.PartsPerEdge,
            1e-9
        );
        Assert.Equal(x * Math.Pow(y, 1 - 0.24), moved.PowerKw / programmed.PowerKw, 1e-9);
    }

    [Theory, InlineData("shaft"), InlineData("flange"), InlineData("pin")]
    public void On_use_alone_the_change_is_asked_for_at_about_the_shops_count(string part)
    {
        var bench = new Bench(tool: tool => tool with { ForceFactor = 0.02 }, part: Enum.Parse<Part>(part, true))
        {
            Lathe = { Control = { FollowsAdvice = false } },
        };

        while (!bench.Make(1).AdviceFor("1")[^1].ChangeTool)
            Assert.InRange(bench.Lathe.PartsMade, 0, 100);

        Assert.InRange(bench.Lathe.PartsMade, 34, 46);
        Assert.Contains("load signal is weak", bench.NotesOn("1"));
    }

    [Fact]
    public void Far_from_the_programmed_regime_the_estimate_is_less_sure()
    {
        double WidthAtSameWear(Overrides dials)
        {
            var bench = new Bench(
                Examples.Learning with
                {
                    Mode = AdviceMode.Monitor,
                },
                tool: tool => tool with { ForceFactor = 0.02 },
                part: Part.Shaft
            ).Make(3);
            bench.Lathe.Control.Dials = dials;
            while (bench.Make(1).AdviceFor("1")[^1].WearMm < 0.2)
                Assert.InRange(bench.Lathe.PartsMade, 0, 200);
            var advice = bench.AdviceFor("1")[^1];
            return (advice.WearHighMm - advice.WearLowMm)!.Value / advice.WearMm!.Value;
        }

        Assert.True(WidthAtSameWear(new(70, 150)) > 1.1 * WidthAtSameWear(Overrides.None));
    }

    [Fact]
    public void Following_advice_on_a_whole_program_keeps_the_true_wear_within_its_limit_and_its_interval()
    {
        var covered = 0;
        var passes = 0;
        foreach (var seed in new ulong[] { 1, 2, 3, 4 })
        {
            var bench = new Bench(
                lathe: lathe => (lathe with { LifeScatter = 0.25 }).OffBy(0.2),
                part: Part.Shaft,
                seed: seed
            );
            for (var part = 0; part < 90; part++, passes++)
            {
                var advice = bench.Make(1).AdviceFor("1")[^1];
                var truth = bench.Lathe.TrueWearMm("1");
                covered += truth >= advice.WearLowMm && truth <= advice.WearHighMm ? 1 : 0;
                Assert.InRange(truth, 0, 0.44);
            }
            Assert.Equal([AlertKind.Wear], bench.Alerts.Distinct());
        }
        Assert.InRange((double)covered / passes, 0.8, 1);
    }

    [Fact]
    public void Advice_keeps_the_measured_load_under_ninety_percent()
    {
        var bench = new Bench(lathe: lathe => lathe with { Gain = 1.6 }, part: Part.Shaft);
        var loads = new List<double>();
        bench.Wire = sample =>
        {
            if (sample is { Tool: "1", PartCount: >= 3, ZMm: < -5 and > -65, Block: "G01" })
                loads.Add(sample.SpindleLoadPct!.Value);
            return [sample];
        };

        Assert.Contains(bench.Make(25).AdviceFor("1"), advice => advice.Binding.Contains("spindleLoad"));
        Assert.InRange(loads.Order().ElementAt(loads.Count * 9 / 10), 70, 93);
    }

    [Fact]
    public void A_tool_that_is_listed_after_some_parts_is_advised_at_once_and_keeps_what_it_has_cut()
    {
        var late = new Bench(new() { Mode = AdviceMode.Suggest }, part: Part.Shaft).Make(8);
        var early = new Bench(Examples.Learning with { Mode = AdviceMode.Monitor }, part: Part.Shaft).Make(9);

        var advice = late.Reload(Examples.Learning).Make(1).AdviceFor("2")[^1];

        Assert.False(advice.Withdrawn);
        Assert.Equal(early.AdviceFor("2")[^1].WearMm!.Value, advice.WearMm!.Value, 0.02);
    }

    [Fact]
    public void A_typed_job_wins_over_the_listing()
    {
        var bench = new Bench(Examples.Settings with { Learn = Examples.Learning.Learn }).Make(3);

        Assert.Same(Examples.Shaft, bench.Advisor.JobFor("O1001", "1"));
        Assert.Equal(new Bench().Make(3).Advice.Reason, bench.Advice.Reason);
    }

    [Fact]
    public void A_program_may_name_its_own_material()
    {
        var learn = Examples.Learning.Learn! with { Programs = new() { ["o2001"] = new() { Material = "AISI 6061" } } };

        var job = new Bench(Examples.Learning with { Learn = learn }, part: Part.Shaft)
            .Make(2)
            .Advisor.JobFor("O2001", "1")!;

        Assert.Equal(0.4, job.Model.ToolLife[0].Life);
    }

    [Theory]
    [InlineData(
        "42CrMo4",
        "42CrMo5",
        "material is \"42CrMo5\", which is not a known material; the nearest names are \"42CrMo4\""
    )]
    [InlineData("42CrMo4", "1.4302", "the nearest names are \"1.4301\", \"1.4305\"")]
    [InlineData("42CrMo4", "cheese", "give its group: low-carbon steel, carbon steel")]
    [InlineData(
        "\"costs\"",
        "\"programs\": { \"O7\": { \"material\": \"brasss\" } }, \"costs\"",
        "programs.O7.material is \"brasss\""
    )]
    [InlineData("finishing", "finish", "tools[1].duty has the unknown name \"finish\"; did you mean \"finishing\"?")]
    [InlineData(
        "\"partsPerEdge\": 40",
        "\"parts\": 40",
        "tools[0].parts is not a known key; did you mean \"partsPerEdge\"?"
    )]
    [InlineData(": 40 ", ": 0 ", "tools[0].partsPerEdge is 0")]
    [InlineData("\"noseRadiusMm\": 0.8,", "", "tools[1].noseRadiusMm is missing")]
    [InlineData("\"3\"", "\"T01\"", "tools list tool 1 in program (any) twice")]
    [InlineData("\"edge\": 5,", "", "costs.edge is 0 or missing")]
    public void A_mistake_in_the_listing_is_named_with_its_place(string right, string wrong, string error) =>
        Assert.Contains(
            error,
            Assert
                .Throws<InputException>(() =>
                    new JsonBinder().Read<LearnSettings>(Examples.LearnEntry.Replace(right, wrong), "plant.json")
                )
                .Message
        );
}
