using CncAdvisor.Advising;
using CncAdvisor.Advising.TimeStudies;
using CncAdvisor.Machining.Input;
using CncAdvisor.Shop.Hours;
using CncAdvisor.Shop.Plants;
using CncAdvisor.Storage.Sessions;

namespace CncAdvisor.Tests;

/// <summary>What the report counts, on days that are written out here second by second.</summary>
public sealed class HoursRuleTests : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly List<Sample> samples = [];
    private Sample now = Examples.Cutting with { Time = new(2026, 1, 5, 6, 0, 0, TimeSpan.Zero), PartCount = null };

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_reset_at_the_last_program_stop_ends_a_part_but_one_early_in_the_cycle_does_not()
    {
        Repeat(10, () => Wait(30).Cut(100).Stop(20));
        Wait(30).Cut(40).Stop(20).Wait(30);

        var program = Report().Programs[0];
        var live = samples.SelectMany(new Advisor(new()).Apply).OfType<Cycle>().ToList();

        Assert.Equal((10, 100, 30), (program.Cycles, program.MedianRunningSeconds, program.MedianWaitSeconds));
        Assert.Equal(11 * 20 / 3600.0, program.StoppedHours, 0.001);
        Assert.DoesNotContain(Report().Opportunities, each => each.Kind != OpportunityKind.Regime);
        Assert.Equal((0, 9), (live.Count(cycle => cycle.Complete), live.Count(cycle => cycle.Finished)));
    }

    [Theory, InlineData(70, 5), InlineData(400, 4)]
    public void A_short_dropout_is_bridged_and_a_long_one_is_time_offline(int seconds, int cycles)
    {
        Repeat(4, () => Wait(30).Cut(600));
        Wait(30).Cut(100).Skip(seconds).Cut(500 - seconds).Wait(30);

        var report = Report();

        Assert.Equal(cycles, report.Programs[0].Cycles);
        Assert.Equal(cycles == 5 ? 0 : seconds / 3600.0, report.Hours.Offline, 0.001);
        Assert.Equal(
            cycles,
            samples.SelectMany(new Advisor(new()).Apply).Count(each => each is Cycle { Finished: true })
        );
    }

    [Fact]
    public void A_night_a_meal_and_a_changeover_are_no_loss_but_long_waits_one_after_another_are()
    {
        Repeat(10, () => Wait(30).Cut(100));
        Wait(40 * 60).Cut(100).Wait(30).Cut(50).Stop(3 * 3600).Cut(50).Wait(3 * 3600).Cut(100).Wait(20 * 60);
        now = now with { Program = "O2" };
        Repeat(10, () => Cut(100).Wait(30));
        Repeat(3, () => Cut(100).Wait(30 + 1800));
        Cut(100).Wait(30);

        var loss = Assert.Single(Report().Opportunities, each => each.Kind != OpportunityKind.Regime);

        Assert.Equal((OpportunityKind.Waiting, "O2", 1, 90), (loss.Kind, loss.Program, loss.Hours, loss.Money));
    }

    [Fact]
    public void Time_outside_the_plants_shifts_is_shown_but_is_no_loss()
    {
        Repeat(27, () => Wait(30).Cut(100));
        Repeat(3, () => Wait(600).Cut(100));
        var early = new JsonBinder().Read<Shift>("""{ "name": "Early", "from": "07:00", "to": "08:00" }""", "shift");
        var berlin = new BookTerms(
            "EUR",
            TimeZoneInfo.CreateCustomTimeZone("Berlin", TimeSpan.FromHours(1), "", ""),
            [early]
        );

        var report = Report(terms: berlin);

        Assert.Equal(["Early", "Outside the shifts"], report.Shifts.Select(shift => shift.Shift));
        Assert.Equal(0.75, report.Shifts[0].Hours.Running, 0.001);
        Assert.DoesNotContain(report.Opportunities, each => each.Kind == OpportunityKind.Waiting);
        Assert.Contains(Report().Opportunities, each => each.Kind == OpportunityKind.Waiting);
    }

    /// <summary>At 100% a cycle would be 20 s of air and 60 s of metal. At half the feed it takes 160 s.</summary>
    [Fact]
    public void Air_that_is_fed_through_slowly_is_not_counted_twice()
    {
        now = now with { FeedOverridePct = 50 };
        Repeat(20, () => Wait(30).Feed(40, loadPct: 6).Feed(120, loadPct: 30));
        Wait(30);

        var report = Report();

        Assert.Equal([OpportunityKind.Dials, OpportunityKind.Air], report.Opportunities.Select(each => each.Kind));
        Assert.Equal(20 * 80 / 3600.0, report.Opportunities[0].Hours, 0.005);
        Assert.Equal(20 * 20 / 3600.0, report.Opportunities[1].Hours, 0.01);
    }

    [Fact]
    public void Where_the_load_shows_no_air_the_programs_file_does()
    {
        scratch.Write("O1001.nc", "G21 G99 G97 S620 M03\nT0101\nG00 X56. Z100.\nG01 Z-100. F0.28\nG00 X70.\nM30\n");
        var plant = Storage.Files.JsonFile.Read<Plant>(
            scratch.Write(
                "plant.json",
                """
                { "machines": [{ "id": "a", "link": { "type": "mqtt" }, "learn": { "material": "C45", "costs": { "machinePerMin": 2, "edge": 5 },
                  "programs": { "O1001": { "partProgram": { "file": "O1001.nc", "stock": "60x120" } } } } }] }
                """
            )
        );
        Repeat(20, () => Wait(30).Feed(69, loadPct: 6));
        Wait(30);

        var report = Report(plant.Machines[0]);

        Assert.Equal(34.5, report.Programs[0].Tools[0].AirSeconds!.Value, 1.0);
        Assert.Equal((OpportunityKind.Air, "1"), (report.Opportunities[0].Kind, report.Opportunities[0].Tool));
        Assert.Equal(120, report.Opportunities[0].Money / report.Opportunities[0].Hours, 1.0);
        Assert.Null(Report().Programs[0].Tools[0].AirSeconds);
    }

    [Fact]
    public void What_overrides_have_won_already_is_named_and_is_not_offered_again()
    {
        var job = Examples.Settings;
        Repeat(40, () => Wait(30).Cut(104));
        Wait(30);
        var asProgrammed = Assert.Single(Report(job).Opportunities);
        samples.Clear();
        now = now with { FeedOverridePct = 104 };
        Repeat(40, () => Wait(30).Cut(100));
        Wait(30);

        var turnedUp = Assert.Single(Report(job).Opportunities);

        Assert.Equal(40 * 4 / 3600.0, asProgrammed.HighHours - turnedUp.HighHours, 0.005);
        Assert.Contains("overrides have won 2.7 min", turnedUp.Evidence);
        Assert.DoesNotContain("have won", asProgrammed.Evidence);
        Assert.NotEqual(asProgrammed.Action, turnedUp.Action);
    }

    [Fact]
    public void The_page_spends_no_words_on_a_state_that_never_came_nor_a_row_on_a_program_of_seconds()
    {
        Repeat(5, () => Wait(30).Cut(100));
        now = now with { Program = "O2" };
        Wait(30).Cut(3);

        var page = HoursPage.Whole(Report());

        Assert.Contains("The other 3 min went to waiting for a start.", page);
        Assert.Contains("The other programs, 1 in all, ran for", page);
        Assert.DoesNotContain("O2", page);
    }

    [Fact]
    public void One_stray_stamp_adds_no_hours()
    {
        Repeat(5, () => Wait(30).Cut(100));
        Wait(30);
        samples[400] = samples[400] with { Time = samples[400].Time.AddDays(2) };

        var report = Report();

        Assert.Equal((5, 0, 1), (report.Programs[0].Cycles, report.Hours.Offline, report.Days.Count));
    }

    [Fact]
    public void A_name_from_the_lathe_cannot_put_markup_into_the_page_which_loads_nothing()
    {
        now = now with { Program = "<script>x</script>", Tool = "<i>", FeedOverridePct = 50 };
        Repeat(5, () => Wait(30).Cut(100));
        Wait(30);

        var page = HoursPage.Whole(Report());

        Assert.Contains("&lt;script&gt;", page);
        Assert.DoesNotMatch("<script|<i>|src=|href=|url\\(", page);
        Assert.Matches("(?s)The lathe ran for.*Day by day.*What could be won back.*By shift", page);
    }

    private static void Repeat(int times, Action step)
    {
        for (var time = 0; time < times; time++)
            step();
    }

    private HoursReport Report(AdvisorSettings? settings = null, BookTerms? terms = null)
    {
        using (var table = File.CreateText(scratch.At("day.csv")))
            SessionTable.Write(samples, table);
        return HoursReportTests.ReportOn(scratch.At("day.csv"), settings, terms);
    }

    private HoursRuleTests Cut(int seconds) => Feed(seconds, loadPct: 30);

    private HoursRuleTests Feed(int seconds, double loadPct) =>
        Add(seconds, now with { SpindleLoadPct = loadPct, FeedMmRev = now.FeedMmRev * now.FeedOverridePct / 100 });

    private HoursRuleTests Wait(int seconds) => Add(seconds, Standing(RunState.Ready));

    private HoursRuleTests Stop(int seconds) => Add(seconds, Standing(RunState.Paused));

    private HoursRuleTests Skip(int seconds)
    {
        now = now with { Time = now.Time.AddSeconds(seconds) };
        return this;
    }

    private Sample Standing(RunState state) =>
        now with
        {
            State = state,
            SpindleRpm = 0,
            SpindleLoadPct = 0,
            FeedMmRev = 0,
        };

    private HoursRuleTests Add(int seconds, Sample sample)
    {
        samples.AddRange(
            Enumerable.Range(0, seconds).Select(second => sample with { Time = now.Time.AddSeconds(second) })
        );
        return Skip(seconds);
    }
}
