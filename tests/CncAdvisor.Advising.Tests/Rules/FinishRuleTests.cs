using CncAdvisor.Advising.Guarding.Rules;

namespace CncAdvisor.Advising.Tests.Rules;

public class FinishRuleTests
{
    private const string Finisher = "2";

    /// <summary>Its finishing tool has 0.12 mm/rev, a nose of 0.8 mm and a limit of Ra 1.6 µm.</summary>
    private static Bench Shaft() => RuleCase.Watching(Part.Shaft).Make(4);

    private static RuleCase For(Bench bench, string tool = Finisher, double wearMm = 0.1) =>
        RuleCase.Of(FinishRule.Of, bench, tool, wearMm);

    private static Bench Gauge(Bench bench, double raUm, int parts = 1)
    {
        for (var part = 0; part < parts; part++)
            bench.Make(1).Give(new RoughnessMeasured(Finisher, raUm));
        return bench;
    }

    [Fact]
    public void A_finishing_feed_is_held_until_it_is_measured_and_a_roughing_one_is_free()
    {
        var bench = Shaft();

        Assert.Equal(100, For(bench).MostFeedPct);
        Assert.Equal("measure Ra once", For(bench).Remedies);
        Assert.Empty(For(bench, tool: "1").Rulings);
    }

    [Fact]
    public void A_typed_job_is_held_under_a_library_law_and_free_under_its_own()
    {
        Assert.Equal(100, For(RuleCase.Watching(Examples.LibraryShaft).Make(1), "1").MostFeedPct);
        Assert.Empty(For(RuleCase.Watching(Examples.Shaft).Make(1), "1").Rulings);
    }

    /// <summary>Feed marks go as the square of the feed, so Ra 0.8 would reach 1.6 at 141%.</summary>
    [Fact]
    public void A_reading_lifts_the_hold_and_more_of_them_narrow_the_margin()
    {
        var once = For(Gauge(Shaft(), 0.8)).MostFeedPct;
        var often = For(Gauge(Shaft(), 0.8, parts: 8)).MostFeedPct;

        Assert.InRange(once, 110, often - 2);
        Assert.InRange(often, 110, 141);
    }

    [Fact]
    public void A_wear_far_from_the_readings_allows_less()
    {
        var bench = Gauge(Shaft(), 0.8);

        Assert.InRange(For(bench, wearMm: 0.35).MostFeedPct, 100, For(bench).MostFeedPct - 10);
    }

    [Fact]
    public void A_reading_close_under_the_limit_neither_raises_nor_lowers_the_feed() =>
        Assert.Equal(100, For(Gauge(Shaft(), 1.45)).MostFeedPct);

    [Fact]
    public void A_reading_over_the_limit_lowers_the_feed_at_once()
    {
        var bench = new Bench(part: Part.Shaft).Make(4);

        bench.Give(new RoughnessMeasured(Finisher, 2.2));

        Assert.InRange(bench.AdviceFor(Finisher)[^1].FeedOverridePct, 70, 85);
    }

    [Fact]
    public void An_edit_of_the_operation_voids_its_readings()
    {
        var bench = Gauge(Shaft(), 0.8).Edit(Finisher, move => move with { FeedMmRev = 1.25 * move.FeedMmRev });

        Assert.Equal("measure Ra once", For(bench.Make(4)).Remedies);
    }

    [Fact]
    public void Readings_replace_a_librarys_law_but_not_the_marks_of_the_nose()
    {
        var job = Examples.LibraryShaft with { Tool = new() { NoseRadiusMm = 0.8 } };
        var bench = RuleCase.Watching(job);
        for (var part = 0; part < 4; part++)
            bench.Make(1).Give(new RoughnessMeasured("1", 1.9));

        // Rz = 1000 f² / (8 r) reaches 20 µm at 0.358 mm/rev.
        Assert.Equal(127, For(bench, "1").MostFeedPct);
    }

    [Fact]
    public void Readings_rougher_than_a_jobs_own_law_tighten_it()
    {
        var bench = new Bench().Make(6);
        var before = bench.Advice.FeedOverridePct;

        bench.Give(new RoughnessMeasured("1", 5));

        Assert.InRange(bench.Advice.FeedOverridePct, 50, before - 10);
    }

    [Fact]
    public void The_measurement_that_gains_most_is_Ra_until_it_has_been_taken()
    {
        var bench = new Bench(part: Part.Shaft).Make(5);
        Assert.Equal(MeasurementKind.Roughness, bench.Advisor.BestMeasurement("O2001", Finisher)!.Measure);

        Gauge(bench, 0.8).Make(3);

        Assert.InRange(bench.AdviceFor(Finisher)[^1].FeedOverridePct, 110, 141);
        Assert.Equal(MeasurementKind.EdgeTakenOut, bench.Advisor.BestMeasurement("O2001", "1")!.Measure);
    }
}
