namespace CncAdvisor.Advising.Tests;

/// <summary>A station's ledger is run again under new settings. These lathes only watch, so two of them cut alike.</summary>
public class ChangedSettingsTests
{
    private static readonly AdvisorSettings On = Listing(Examples.Rougher);
    private static readonly AdvisorSettings Off = Listing(Examples.Rougher with { Tool = "9" });

    private static AdvisorSettings Listing(ListedTool entry) =>
        Examples.Roughing(entry) with
        {
            Mode = AdviceMode.Monitor,
        };

    private static Bench Watching(AdvisorSettings settings) => Bench.Silent(settings, changeEvery: int.MaxValue);

    [Theory, InlineData(true), InlineData(false)]
    public void A_tool_that_was_switched_off_wore_all_along(bool wasEverOn)
    {
        var steady = Watching(On).Make(30);

        var switched = Watching(wasEverOn ? On : Off).Make(8).Reload(Off).Make(22).Reload(On);

        Assert.Equal(steady.WearOf("1").Value, switched.WearOf("1").Value, 0.01);
        Assert.InRange(switched.Make(1).Error, 0, 0.035);
    }

    [Fact]
    public void A_change_and_a_reading_that_are_reported_while_a_tool_is_off_both_count()
    {
        var bench = Watching(On).Make(25).Reload(Off).Make(2).ChangeEdge("1").Make(3);
        Assert.Equal(bench.Lathe.TrueWearMm("1"), bench.Reload(On).WearOf("1").Value, 0.02);

        bench.Reload(Off).Make(5).Give(new WearMeasured("1", 0.19));

        Assert.Equal(0.19, bench.Reload(On).WearOf("1").Value, 0.01);
    }

    [Fact]
    public void A_change_that_nobody_reported_while_a_tool_was_off_is_inferred_once_it_is_on()
    {
        var bench = Watching(Off).Make(35).Stop("1").Make(6).Reload(On);

        Assert.True(bench.Events.OfType<Revised>().Last().Edges is [{ Event: { Inferred: true, Passes: 35 } }]);
        Assert.Equal(bench.Lathe.TrueWearMm("1"), bench.WearOf("1").Value, 0.02);
    }

    [Theory, InlineData(4, 40), InlineData(0.04, 40), InlineData(0.4, 400), InlineData(0.4, 4)]
    public void A_wear_limit_or_a_count_that_is_corrected_is_as_if_it_had_always_been_right(
        double limitMm,
        double count
    )
    {
        static Bench Run(Bench bench) => bench.Make(30).ChangeEdge("1", isMeasured: false).Make(20);
        var right = Run(Watching(On));

        var corrected = Run(Watching(Listing(Examples.Rougher with { WearLimitMm = limitMm, PartsPerEdge = count })))
            .Reload(On);

        Assert.Equal(right.WearOf("1").Value, corrected.WearOf("1").Value, 0.01);
        Assert.Equal(right.Make(5).Pass.WearMm!.Value, corrected.Make(5).Pass.WearMm!.Value, 0.01);
        Assert.Equal(2, corrected.Pass.Edge);
    }

    [Fact]
    public void A_wear_limit_that_was_wrong_for_longer_than_the_ledger_reaches_is_corrected_too()
    {
        var bench = Bench.Silent(Listing(Examples.Rougher with { WearLimitMm = 4 }), changeEvery: 40).Make(630);

        Assert.Equal(bench.Lathe.TrueWearMm("1"), bench.Reload(On).WearOf("1").Value, 0.04);
    }

    [Fact]
    public void A_typed_jobs_corrected_wear_limit_is_as_if_it_had_always_been_right()
    {
        static AdvisorSettings Typing(double limitMm) =>
            Examples.SettingsFor(Examples.Shaft with { Tool = new() { WearLimitMm = limitMm } }) with
            {
                Mode = AdviceMode.Monitor,
            };

        var corrected = new Bench(Typing(4), tool: tool => tool with { Job = Examples.Shaft })
            .Make(15)
            .Reload(Typing(0.4));

        Assert.Equal(new Bench(Typing(0.4)).Make(15).WearOf("1").Value, corrected.WearOf("1").Value, 0.002);
    }

    [Fact]
    public void A_typed_job_that_follows_a_faster_program_leaves_the_wear_so_far_as_it_was()
    {
        var bench = new Bench().Make(15);
        var before = bench.WearOf("1");

        bench.Reload(
            Examples.SettingsFor(Examples.Shaft with { Cut = Examples.Shaft.Cut with { ProgrammedRpm = 750 } })
        );

        Assert.Equal(before.Value, bench.WearOf("1").Value, 0.002);
    }

    [Fact]
    public void A_tool_that_is_switched_off_is_no_longer_asked_for()
    {
        var bench = Bench.Silent(changeEvery: int.MaxValue).Make(60);
        Assert.True(bench.Advice.ChangeTool);

        Assert.False(bench.Reload(Off with { Mode = AdviceMode.Suggest }).Make(1).Advice.ChangeTool);
    }

    [Fact]
    public void A_gauge_that_reports_without_end_does_not_fill_the_ledger()
    {
        var bench = Watching(On).Make(10);
        var wearMm = bench.Lathe.TrueWearMm("1");

        for (var reading = 0; reading < 1000; reading++)
            bench.Give(new WearMeasured("1", wearMm));

        Assert.InRange(bench.Advisor.Entries("1").Count, 300, 600);
        Assert.InRange(bench.Make(1).Error, 0, 0.01);
    }
}
