using CncAdvisor.Advising;
using CncAdvisor.Advising.Savings;
using CncAdvisor.Machining.Input;
using CncAdvisor.Machining.Jobs;
using CncAdvisor.Shop.Plants;
using CncAdvisor.Shop.Reports;

namespace CncAdvisor.Tests;

public class SavingsReportTests
{
    private static readonly BookTerms Berlin = new(
        "EUR",
        TimeZoneInfo.FindSystemTimeZoneById("Europe/Berlin"),
        new JsonBinder().Read<Shift[]>(
            """[{ "name": "Early", "from": "06:00", "to": "14:00" }, { "name": "Night", "from": "22:00", "to": "06:00" }]""",
            "shifts"
        )
    );

    private static DateTimeOffset Utc(string time) =>
        DateTimeOffset.Parse($"{time}Z", System.Globalization.CultureInfo.InvariantCulture);

    /// <summary>Ten parts at each of the times.</summary>
    private static EdgeRun Edge(RanUnder under, double secondsAPart, params string[] times) =>
        new()
        {
            Program = "O1",
            Tool = "1",
            RanUnder = under,
            EndedAt = Utc(times[^1]),
            Parts = 10 * times.Length,
            Seconds = 10 * times.Length * secondsAPart,
            EstimatedSaving = 3,
            Made = [.. times.Select(time => new PartsAt(PartsAt.QuarterOf(Utc(time)), 10))],
        };

    /// <summary>Each advised part saves 6 s at 1 a minute, and edges cost nothing. In July, Berlin is two hours ahead.</summary>
    [Fact]
    public void An_edge_that_spans_a_change_of_shift_or_week_is_shared_by_its_parts()
    {
        var before = Edge(RanUnder.Program, 60, "2026-01-05T10:00");
        List<EdgeRun> runs =
        [
            before,
            before,
            before,
            Edge(RanUnder.Advice, 1, "2026-02-01T10:00"),
            Edge(RanUnder.Advice, 54, "2026-07-05T21:50", "2026-07-05T22:05"),
            Edge(RanUnder.Advice, 54, "2026-07-06T03:50", "2026-07-06T04:05"),
            Edge(RanUnder.Advice, 54, "2026-07-06T13:00"),
        ];
        var from = Utc("2026-07-01T00:00");

        var report = new SavingsReport(
            from,
            from.AddDays(30),
            [new("lathe-1", runs, from, new Costs { MachinePerMin = 1 })],
            Berlin
        );

        static string Text(Saving saving) =>
            FormattableString.Invariant($"{saving.Name} {saving.Measured!.Value.Value:0.##}");
        Assert.Equal(["Early 1", "Night 3", $"{SavingsReport.OutsideShifts} 1"], report.Shifts.Select(Text));
        Assert.Equal(["2026-06-29 1", "2026-07-06 4"], report.Weeks.Select(Text));
        Assert.Equal(("All 5", 9), (Text(report.Total), report.Total.Estimated));
    }

    [Fact]
    public void The_night_in_which_the_clocks_go_back_has_nine_hours()
    {
        var night = Berlin.Latest(Berlin.Shifts[1], now: Utc("2026-10-25T03:00"));

        Assert.Equal((Utc("2026-10-24T20:00"), Utc("2026-10-25T05:00")), night);
    }
}
