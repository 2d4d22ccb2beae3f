using System.Text.Json;
using CncAdvisor.Advising.Operations;
using CncAdvisor.Machining.Input;
using CncAdvisor.Machining.Jobs;

namespace CncAdvisor.Advising.Tests;

/// <summary>What is learned is held against the programs that the simulator was given.</summary>
public class LearningTests
{
    private static AdvisorSettings Unlisted => new();

    private static string Sheet(Bench bench, bool kinds = true) =>
        string.Join(
            "; ",
            SetUpSheet
                .Operations(bench.Advisor.State, bench.Advisor.Settings)
                .Select(operation =>
                    $"{operation.Tool}{(kinds ? " " + operation.Kind.Key() : "")} {string.Join(' ', operation.Cuts.Select(cut => cut.FeedMmRev).Distinct().Order())}"
                )
        );

    [Theory]
    [InlineData("shaft", "1 turning 0.2 0.3; 2 turning 0.12; 3 grooving 0.05; 4 threading 1.5; 5 grooving 0.08")]
    [InlineData("flange", "1 turning 0.22 0.32; 2 turning 0.1 0.15; 6 drilling 0.15")]
    [InlineData("pin", "1 turning 0.12 0.22; 2 turning 0.09; 3 grooving 0.06; 4 threading 1")]
    public void Three_cycles_give_each_tools_kind_and_feeds_at_any_rate_of_reading_and_any_rapid(
        string part,
        string expected
    )
    {
        foreach (var sampleSeconds in new[] { 0.1, 0.35, 0.7, 1.1 })
        {
            foreach (var rapid in new[] { 1800, 3400, 8000, 20_000 })
            {
                var bench = new Bench(
                    Unlisted,
                    lathe => lathe with { SampleSeconds = sampleSeconds, RapidMmMin = rapid },
                    part: Enum.Parse<Part>(part, true)
                )
                {
                    Wire = sample => [sample with { Block = null }],
                };

                Assert.Equal(
                    $"{sampleSeconds} s, {rapid}: {expected}",
                    $"{sampleSeconds} s, {rapid}: {Sheet(bench.Make(3))}"
                );
            }
        }
    }

    [Theory, InlineData(true, false), InlineData(false, true), InlineData(false, false)]
    public void Without_a_position_a_thread_is_still_told_and_a_slow_rapid_is_still_none(bool diameter, bool z)
    {
        foreach (var sampleSeconds in new[] { 0.1, 0.35, 0.7 })
        {
            foreach (var rapid in new[] { 2500, 3400, 20_000 })
            {
                var bench = new Bench(
                    Unlisted,
                    lathe => lathe with { SampleSeconds = sampleSeconds, RapidMmMin = rapid },
                    tool => tool with { ForceFactor = 0.02 },
                    Part.Shaft
                )
                {
                    Wire = sample =>
                        [
                            sample with
                            {
                                Block = null,
                                DiameterMm = diameter ? sample.DiameterMm : null,
                                ZMm = z ? sample.ZMm : null,
                            },
                        ],
                };

                Assert.Equal(
                    $"{sampleSeconds} s, {rapid}: 1 0.2 0.3; 2 0.12; 3 0.05; 4 1.5; 5 0.08",
                    $"{sampleSeconds} s, {rapid}: {Sheet(bench.Make(3), kinds: false)}"
                );
                Assert.Equal(
                    [OperationKind.Turning, OperationKind.Turning, OperationKind.Threading],
                    "124".Select(tool => bench.Learned($"{tool}").Kind)
                );
            }
        }
    }

    [Theory, InlineData(0), InlineData(85), InlineData(-420)]
    public void Facing_is_told_from_grooving_wherever_z_has_its_zero(double faceAt)
    {
        var bench = new Bench(Unlisted, part: Part.Shaft)
        {
            Wire = sample => [sample with { ZMm = sample.ZMm + faceAt }],
        };

        Assert.Equal(
            "1 turning 0.2 0.3; 2 turning 0.12; 3 grooving 0.05; 4 threading 1.5; 5 grooving 0.08",
            Sheet(bench.Make(3))
        );
    }

    [Theory, InlineData(0.5, true), InlineData(3, true), InlineData(0.6, false), InlineData(0.8, false)]
    public void A_thread_steps_in_by_less_than_its_lead_and_heavy_roughing_by_more(double feed, bool threads)
    {
        var path = new ToolPath(SpindleCommand.Fixed(400));
        var call = (
            threads ? path.Thread(40, 40, feed, passes: 5) : path.Rough(60, 40, passes: 5, length: 40, feed)
        ).By("1");
        var bench = new Bench(Unlisted, lathe => lathe with { Calls = [call], SampleSeconds = 0.3 }, part: Part.Shaft)
        {
            Wire = sample => [sample with { Block = null }],
        };

        Assert.Equal($"1 {(threads ? "threading" : "turning")} {feed}", Sheet(bench.Make(2)));
    }

    [Fact]
    public void Programmed_values_are_learned_whatever_the_dials_say()
    {
        var bench = new Bench(Unlisted, lathe => lathe with { SampleSeconds = 0.2 }, part: Part.Shaft)
        {
            Lathe = { Control = { Dials = new(90, 70) } },
        }.Make(3);

        var face = bench.Learned("1").Cuts.Single(cut => cut.FeedMmRev == 0.2);
        var rough = bench.Learned("1").Cuts.Single(cut => cut.FeedMmRev == 0.3);
        Assert.Equal(200, face.SpeedMMin!.Value, 4.0);
        Assert.Equal(3000, face.ClampRpm!.Value, 5.0);
        Assert.Equal(200, rough.SpeedMMin!.Value, 1.0);
        Assert.Equal(3 * 70, rough.LengthMm, 6.0);
        // 70 mm at each of 45, 40 and 35 mm.
        Assert.Equal(60 * 70 * Math.PI * 120 / (1000 * 200 * 0.3), rough.CuttingSeconds, 1.0);
        Assert.Equal(
            (1.5, 600),
            (
                bench.Learned("4").Cuts.Single().FeedMmRev,
                Math.Round(bench.Learned("4").Cuts.Single().Rpm!.Value / 10) * 10
            )
        );
    }

    [Fact]
    public void A_cuts_usual_load_is_what_the_meter_shows_above_idle()
    {
        var loads = new List<double>();
        var bench = new Bench(
            Unlisted,
            lathe => lathe with { ColdShare = 0, SampleSeconds = 0.2, RapidMmMin = 3400 },
            part: Part.Shaft
        );
        bench.Wire = sample =>
        {
            if (sample is { Tool: "1", FeedMmRev: 0.3, ZMm: < -5 and > -65 })
                loads.Add(sample.SpindleLoadPct!.Value - 6 * (0.5 + sample.SpindleRpm!.Value / 2000));
            return [sample];
        };

        var learned = bench.Make(3).Learned("1").Cuts.Single(cut => cut.FeedMmRev == 0.3);

        Assert.Equal(loads.Average(), learned.NetLoadPct!.Value, 3.0);
    }

    [Fact]
    public void A_tool_that_is_called_twice_is_one_operation_with_no_false_alert()
    {
        var bench = new Bench(part: Part.Flange).Make(12);

        Assert.Equal((2, 2), (bench.Learned("1").Calls, bench.Learned("1").Cuts.Length));
        Assert.Single(bench.Advisor.State.Guard.Slots, slot => slot.Tool == "1");
        Assert.True(bench.AdviceFor("1")[^1].FeedOverridePct > 100);
        Assert.Empty(bench.Alerts);
    }

    [Theory, InlineData("feed"), InlineData("speed")]
    public void An_edited_program_loses_its_advice_and_is_learned_again(string edit)
    {
        var bench = new Bench(part: Part.Shaft).Make(5);
        Assert.True(bench.AdviceFor("1")[^1].FeedOverridePct > 100);

        bench.Edit("1", move => move.FeedMmRev != 0.3 && move.To.Z == 0 ? move
            : edit == "feed" ? move with { FeedMmRev = 0.38 }
            : move with { Spindle = SpindleCommand.Surface(250, 3000) });

        Assert.Contains("learned again", bench.Make(1).AdviceFor("1")[^1].Reason);
        Assert.Equal(Overrides.None, bench.AdviceFor("1")[^1].Overrides);
        Assert.False(bench.Make(2).AdviceFor("1")[^1].Withdrawn);
        var rough = Assert.Single(bench.Learned("1").Cuts, cut => cut.FeedMmRev > 0.25);
        Assert.Equal(edit == "feed" ? (0.38, 200) : (0.3, 250), (rough.FeedMmRev, Math.Round(rough.SpeedMMin!.Value)));
        Assert.False(bench.AdviceFor("2")[^1].Withdrawn);
        // The edit's first pass still runs under the old overrides, and may truly be heavy.
        Assert.DoesNotContain(bench.Alerts, alert => alert != AlertKind.HighLoad);
    }

    [Fact]
    public void A_cycle_that_is_broken_off_is_no_edit()
    {
        var bench = new Bench(part: Part.Shaft).Make(4);
        var whole = bench.Lathe.Calls;
        var before = bench.Learned("1").Cuts.Select(cut => cut.LengthMm).ToList();
        bench.Lathe.Calls = [whole[0] with { Moves = whole[0].Moves[..9] }];
        bench.Make(1).Lathe.Calls = whole;

        Assert.Equal(before, bench.Make(1).Learned("1").Cuts.Select(cut => cut.LengthMm));
        Assert.DoesNotContain(bench.AdviceFor("1").Skip(3), advice => advice.Withdrawn);
    }

    [Theory, InlineData("shaft"), InlineData("flange"), InlineData("pin")]
    public void An_advisor_that_is_stored_and_resumed_anywhere_in_its_learning_gives_the_same_events(string part)
    {
        var lathe = new Lathe(Workshop.For(Enum.Parse<Part>(part, true), Examples.Learning.Learn, 1));
        var inputs = lathe.Run().TakeWhile(_ => lathe.PartsMade < 5).ToList();
        var steady = new Advisor(Examples.Learning);
        var resumed = new Advisor(Examples.Learning);
        static string Text(AdvisorEvent[] events) => JsonSerializer.Serialize(events.ToArray<object>(), Json.Compact);

        foreach (var (index, input) in inputs.Index())
        {
            if (index % 7 == 0)
                resumed = new(
                    Examples.Learning,
                    JsonSerializer.Deserialize<AdvisorState>(
                        JsonSerializer.Serialize(resumed.State, Json.Compact),
                        Json.Compact
                    )
                );
            Assert.Equal(Text(steady.Apply(input)), Text(resumed.Apply(input)));
        }
        Assert.Contains(steady.State.Guard.Slots, slot => slot.Latest!.FeedOverridePct > 100);
    }

    [Fact]
    public void An_operation_of_too_many_cuts_stays_bounded_and_says_why_it_is_not_advised()
    {
        var path = new ToolPath(SpindleCommand.Fixed(1000));
        foreach (var step in Enumerable.Range(0, 20))
            path.Turn(50 - 2 * step, 15, 1, Math.Round(0.05 * Math.Pow(1.11, step), 4));
        var bench = new Bench(
            lathe: lathe => lathe with { Calls = [path.By("1")], SampleSeconds = 0.25 },
            part: Part.Shaft
        ).Make(4);

        Assert.Equal(LearnedOperation.MostCuts, bench.Learned("1").Cuts.Length);
        Assert.Contains("more than 16 cuts", bench.Advice.Reason);
    }

    [Fact]
    public void A_tool_remembers_only_its_newest_programs()
    {
        var bench = new Bench(lathe: lathe => lathe with { Calls = [lathe.Calls![1]] }, part: Part.Shaft);
        bench.Wire = sample => [sample with { Program = $"O{100 + sample.PartCount}" }];

        var programs = bench.Make(50).Advisor.State.Tools["2"].Programs.Keys;

        Assert.Equal(Enumerable.Range(110, 40).Select(number => $"O{number}"), programs.Order());
        Assert.InRange(bench.Advisor.State.Tools["2"].Wear!.Channels.Count, 0, 24);
    }
}
