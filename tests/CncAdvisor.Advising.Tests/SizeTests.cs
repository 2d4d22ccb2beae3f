using CncAdvisor.Advising.Tooling;
using CncAdvisor.Machining.Input;
using CncAdvisor.Testing.Habits;

namespace CncAdvisor.Advising.Tests;

/// <summary>Tool 1 keeps a diameter of 40 −0.025 mm on a lathe whose meters show no cut, and whose people report no change.</summary>
public class SizeTests
{
    private const int Count = 40;
    private const double NightSeconds = 8 * 3600;

    private static readonly PartSize Shaft = new()
    {
        NominalMm = 40,
        LowMm = 39.975,
        HighMm = 40,
    };

    [Theory]
    [InlineData(0, 0.03)]
    [InlineData(0.04, 0.035)]
    public void Offsets_alone_keep_a_finishing_edges_estimate_close(double heatDriftMm, double mostMm)
    {
        var runs = new SizeStudy { HeatDriftMm = heatDriftMm }.Run(firstSeed: 1, Needs.Rounds(6, 20));

        Assert.InRange(runs.Average(run => run.Wear.RmseMm), 0, mostMm);
        Assert.InRange(runs.Average(run => run.Wear.Coverage), 0.9, 1);
    }

    [Theory]
    [InlineData(false), InlineData(true)]
    public void An_offset_that_is_reset_marks_a_new_edge_at_once(bool isBore)
    {
        var bench = Keeping(Shaft with { Inside = isBore }).Make(23).Stop("1").Make(1);

        Assert.Equal((23, false), (bench.EdgesOf("1").Single().Passes, bench.EdgesOf("1")[0].Inferred));
        Assert.InRange(bench.Error, 0, 0.03);
    }

    [Fact]
    public void Offsets_teach_that_edges_wear_faster_than_the_count_says()
    {
        var bench = Keeping(Shaft, lifeFactor: 0.6, changeEvery: 24).Make(285);

        // The true rate is 1 / 0.6 times the count's, whose logarithm is 0.51.
        Assert.InRange(bench.Expected("1").Means[0], 0.3, 0.9);
        Assert.True(bench.IntervalHoldsTheTruth);
    }

    [Fact]
    public void Offsets_show_an_edge_that_wears_more_slowly_than_the_count_says()
    {
        var (tracked, onlyReset) = (
            Keeping(Shaft, lifeFactor: 1.5, changeEvery: 60),
            Keeping(Shaft, lifeFactor: 1.5, changeEvery: 60)
        );
        onlyReset.Wire = sample => [sample with { WearOffsetXMm = sample.WearOffsetXMm == 0 ? 0 : -0.04 }];

        Assert.InRange(tracked.Make(354).Error, 0, 0.7 * onlyReset.Make(354).Error);
        Assert.Equal(5, onlyReset.EdgesOf("1").Count);
    }

    [Theory]
    [InlineData(0.04), InlineData(-0.04), InlineData(0.08)]
    public void A_cold_start_is_not_a_new_edge(double heatDriftMm)
    {
        var bench = Keeping(Shaft, heatDriftMm, lifeFactor: 6, count: 6 * Count).Make(150);

        bench.Lathe.StopBeforeNextPart(NightSeconds);
        bench.Make(30);

        Assert.Empty(bench.EdgesOf("1"));
        Assert.DoesNotContain(AlertKind.OffsetQueried, bench.Alerts);
        Assert.True(bench.IntervalHoldsTheTruth);
    }

    [Fact]
    public void A_cold_start_that_takes_the_offset_to_zero_does_not_settle_a_change()
    {
        var bench = Keeping(Shaft, lifeFactor: 6, count: 6 * Count).Make(120);
        var reached = bench.Lathe.Diameters.Of("1")!.OffsetMm;

        bench.Lathe.StopBeforeNextPart(NightSeconds);
        bench.Make(2).Wire = sample =>
            [sample with { WearOffsetXMm = Math.Round(sample.WearOffsetXMm!.Value - reached, 3) }];
        bench.Make(10);

        Assert.InRange(reached, -0.06, -0.02);
        Assert.Empty(bench.EdgesOf("1"));
    }

    [Theory]
    [InlineData(1000, "micrometres"), InlineData(1 / 25.4, "inches"), InlineData(-1, "against wear")]
    public void An_offset_in_the_wrong_unit_or_sign_is_queried_and_teaches_nothing(double factor, string hint)
    {
        var wrong = Keeping(Shaft, changeEvery: Count);
        wrong.Wire = sample => [sample with { WearOffsetXMm = factor * sample.WearOffsetXMm }];
        var without = Keeping(Shaft, changeEvery: Count);
        without.Wire = sample => [sample with { WearOffsetXMm = null }];

        Assert.Equal(without.Make(110).WearOf("1"), wrong.Make(110).WearOf("1"));
        Assert.Contains(
            hint,
            wrong.Events.OfType<Alert>().Single(alert => alert.Kind == AlertKind.OffsetQueried).Message
        );
    }

    [Theory]
    [InlineData(10), InlineData(-1)]
    public void A_slip_at_the_control_is_queried_until_it_is_put_right(double factor)
    {
        var (slipped, steady) = (Keeping(Shaft).Make(25), Keeping(Shaft).Make(25));

        slipped.Wire = sample => [sample with { WearOffsetXMm = factor * sample.WearOffsetXMm }];
        steady.Wire = sample => [sample with { WearOffsetXMm = null }];

        Assert.Equal(steady.Make(2).WearOf("1"), slipped.Make(2).WearOf("1"));
        Assert.Contains(AlertKind.OffsetQueried, slipped.Advisor.State.Tools["1"].Raised);
        slipped.Wire = sample => [sample];
        Assert.DoesNotContain(AlertKind.OffsetQueried, slipped.Make(1).Advisor.State.Tools["1"].Raised);
    }

    [Fact]
    public void An_offset_that_nobody_corrects_changes_no_estimate()
    {
        var (still, without) = (Keeping(Shaft), Keeping(Shaft));
        still.Wire = sample => [sample with { WearOffsetXMm = -0.02 }];
        without.Wire = sample => [sample with { WearOffsetXMm = null }];

        Assert.Equal(without.Make(35).WearOf("1"), still.Make(35).WearOf("1"));
    }

    [Theory]
    [InlineData(1.5744, "in inches"), InlineData(39991, "micrometres"), InlineData(-39.991, "sign")]
    [InlineData(3.9991, "slipped decimal"), InlineData(-0.009, "deviation"), InlineData(39.91, "far from the limits")]
    public void A_size_that_makes_no_sense_is_queried_however_often_it_comes_and_teaches_nothing(
        double sizeMm,
        string hint
    )
    {
        var (told, untold) = (Keeping(Shaft).Make(20), Keeping(Shaft).Make(20));

        told.Give(new SizeMeasured("1", sizeMm));
        told.Make(1).Give(new SizeMeasured("1", sizeMm));

        Assert.All(told.Advisor.Entries("1"), entry => Assert.Contains(hint, entry.Query));
        Assert.Empty(Outlook(told).Parts);
        Assert.Equal(untold.Make(6).WearOf("1"), told.Make(5).WearOf("1"));
    }

    [Fact]
    public void A_bad_part_that_is_confirmed_is_drawn_and_one_that_is_undone_is_not()
    {
        var bench = Keeping(Shaft).Make(20);

        bench.Give(new SizeMeasured("1", 40.06));
        bench.Give(new EntryConfirmed("1"));
        Assert.Equal((40.06, 0), (Outlook(bench).Parts.Single().SizeMm, Outlook(bench).PartsToLimit));

        bench.Give(new EntryUndone("1"));
        Assert.Empty(Outlook(bench).Parts);
    }

    [Fact]
    public void A_size_is_refused_with_the_remedy_where_the_tool_has_no_limits()
    {
        var events = Bench.Silent().Make(2).Give(new SizeMeasured("1", 39.99));

        Assert.Contains("give its nominal size and its limits", events.OfType<Refusal>().Single().Reason);
    }

    [Theory]
    [InlineData(false), InlineData(true)]
    public void The_outlook_foresees_when_a_limit_is_reached_and_its_correction_centres_the_size(bool isBore)
    {
        var size = Shaft with { LowMm = 39.94, Inside = isBore };
        // Its steps are so large that this operator never corrects.
        var bench = Keeping(
            size,
            lifeFactor: 3,
            count: 3 * Count,
            habits: new()
            {
                GaugesEvery = 1,
                StepMm = 1,
                ReportsSizes = true,
            }
        );
        var diameter = bench.Make(25).Lathe.Diameters.Of("1")!;

        var outlook = Outlook(bench);

        List<double> next = [];
        while (next.Count < 5 || Math.Abs(next[^5..].Average() - size.CentreMm) < size.ToleranceMm / 2)
            next.Add(bench.Make(1).Lathe.Diameters.Of("1")!.TrueMm);
        Assert.Equal(size.CentreMm, next[..5].Average() + outlook.CorrectionMm!.Value, 0.005);
        Assert.InRange(outlook.PartsToLimit!.Value, 0.5 * next.Count, 2 * next.Count);
        Assert.Equal(0, diameter.OffsetMm);
    }

    [Fact]
    public void A_correction_that_has_been_made_is_not_asked_for_again()
    {
        var bench = Keeping(Shaft, habits: new() { StepMm = 1 }).Make(10);
        bench.Give(new SizeMeasured("1", 39.998));
        var asked = Outlook(bench).CorrectionMm!.Value;

        bench.Wire = sample => [sample with { WearOffsetXMm = asked }];

        Assert.Equal(-0.011, asked, 0.0011);
        Assert.Equal(0, Outlook(bench.Make(1)).CorrectionMm!.Value, 0.002);
    }

    [Fact]
    public void Sizes_of_the_last_edge_say_nothing_of_the_next_part()
    {
        var bench = Keeping(Shaft).Make(20);
        bench.Give(new SizeMeasured("1", 39.998));

        var outlook = Outlook(bench.ChangeEdge("1"));

        Assert.Equal((1, null), (outlook.Parts.Count, outlook.CorrectionMm));
    }

    [Fact]
    public void A_ledger_of_sizes_and_offsets_gives_the_same_wear_after_a_restart_and_when_it_is_run_again()
    {
        Bench Run() =>
            Keeping(Shaft, 0.03, changeEvery: Count, habits: new() { ZeroesOffset = false, ReportsSizes = true })
                .Make(95);
        var (plain, restarted) = (Run(), Run());

        restarted.Reload(restarted.Advisor.Settings).Give(new SizeMeasured("1", 39.99));
        restarted.Give(new EntryUndone("1"));

        Assert.Equal(2, plain.EdgesOf("1").Count);
        Assert.Equal(plain.WearOf("1"), restarted.WearOf("1"));
    }

    [Theory]
    [InlineData("""{ "nominalMm": 40, "lowMm": -0.025, "highMm": 0 }""", "whole diameter")]
    [InlineData("""{ "nominalMm": 40, "lowMm": 40, "highMm": 39.975 }""", "is not below highMm")]
    public void Limits_that_make_no_sense_are_refused_with_the_remedy(string json, string remedy) =>
        Assert.Contains(
            remedy,
            Assert.Throws<InputException>(() => new JsonBinder().Read<PartSize>(json, "size")).Message
        );

    private static SizeOutlook Outlook(Bench bench) => bench.Advisor.SizeOutlook(bench.Lathe.Spec.Program, "1")!;

    /// <param name="lifeFactor">The true life, over that of an edge which makes <see cref="Count"/> parts.</param>
    /// <param name="count">The one that is typed.</param>
    private static Bench Keeping(
        PartSize size,
        double heatDriftMm = 0,
        double lifeFactor = 1,
        int count = Count,
        int changeEvery = int.MaxValue,
        SizeHabits? habits = null
    ) =>
        Bench.Silent(
            Examples.Roughing(Examples.Rougher with { Size = size, PartsPerEdge = count }) with
            {
                Mode = AdviceMode.Monitor,
            },
            isMute: true,
            changeEvery,
            spec =>
                spec with
                {
                    Tools = [spec.Tools[0] with { Size = size, LifeFactor = lifeFactor * spec.Tools[0].LifeFactor }],
                    HeatDriftMm = heatDriftMm,
                    People = spec.People with { Sizes = habits ?? new() },
                }
        );
}
