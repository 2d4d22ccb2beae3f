using System.Globalization;
using CncAdvisor.Advising;
using CncAdvisor.Advising.Savings;
using CncAdvisor.Machining.Reports;
using CncAdvisor.Shop.Plants;
using CncAdvisor.Shop.Reports;
using OxyPlot;
using OxyPlot.Axes;

namespace CncAdvisor.Dashboard.Plots;

/// <summary>Savings, and what they come from, week by week.</summary>
internal static class SavingsPlots
{
    private const int DaysAWeek = 7;
    private const int MostTicks = 5;
    private const int FewestWeeks = 4;

    /// <summary>In weeks: keeps the marks of one week from hiding each other.</summary>
    private const double Aside = 0.1;

    /// <summary>Room above the highest mark.</summary>
    private const double Headroom = 1.15;

    public static string? Money(IReadOnlyList<Saving> weeks, BookTerms terms)
    {
        if (weeks.Count == 0)
            return null;
        static double X(Saving week) => WeekNumber(DateOnly.Parse(week.Name, CultureInfo.InvariantCulture));
        var measured = weeks
            .Where(week => week.Measured is not null)
            .Select(week => (X: X(week), Sum: week.Measured!.Value))
            .ToList();
        var figures = weeks
            .SelectMany(week => new[] { 0, week.Estimated, week.Measured?.Low ?? 0, week.Measured?.High ?? 0 })
            .ToList();
        var y = Chart.Axis(
            terms.Heading("Saved in the week"),
            Headroom * figures.Min(),
            Math.Max(Headroom * figures.Max(), 1)
        );
        var chart = new Chart(
            "The measured and the estimated saving of each week",
            WeekAxis(X(weeks[0]), X(weeks[^1])),
            y
        )
            .Level(0, "", Chart.Grey)
            .Line(null, measured.Select(week => (week.X, week.Sum.Value)), Chart.Blue, 1)
            .Line(null, weeks.Select(week => (X(week) + Aside, week.Estimated)), Chart.Orange, 1, LineStyle.Dash)
            .Dots(
                "Measured, with its 95% interval",
                measured.Select(week => (week.X, week.Sum.Value)),
                Chart.Blue,
                size: 5
            )
            .Dots(
                "Estimate",
                weeks.Select(week => (X(week) + Aside, week.Estimated)),
                Chart.Orange,
                MarkerType.Triangle,
                5
            );
        foreach (var (x, sum) in measured)
            chart.Line(null, [(x, sum.Low), (x, sum.High)], Chart.Blue, 2.5);
        return chart.ToSvg(LathePlots.Width, LathePlots.Height);
    }

    public static string? Seconds(List<EdgeRun> runs, BookTerms terms) =>
        OfRecord("Seconds of the cycle", runs, record => record.SecondsAPart!.Value, terms);

    public static string? Parts(List<EdgeRun> runs, BookTerms terms) =>
        OfRecord("Parts per edge", runs, record => record.PartsAnEdge!.Value, terms);

    /// <summary>Each week's mean, with its single edges behind it.</summary>
    private static string? OfRecord(string what, List<EdgeRun> runs, Func<EdgeRecord, double> figure, BookTerms terms)
    {
        if (runs is [])
            return null;
        double Week(EdgeRun run) => WeekNumber(terms.WeekOf(run.EndedAt));
        double OfEdge(EdgeRun run) => figure(EdgeRecord.Of([run]));
        var y = Chart.Axis(what, 0, Headroom * runs.Max(OfEdge));
        var chart = new Chart(
            $"{what} in each week, under advice and at 100%",
            WeekAxis(Week(runs[0]), Week(runs[^1])),
            y
        );
        Draw(RanUnder.Program, "At 100%", Chart.Orange, MarkerType.Square, -Aside);
        Draw(RanUnder.Advice, "Under advice", Chart.Blue, MarkerType.Circle, Aside);
        return chart.ToSvg(LathePlots.Width, LathePlots.Height);

        void Draw(RanUnder kind, string name, OxyColor colour, MarkerType marker, double aside)
        {
            var own = runs.FindAll(run => run.RanUnder == kind);
            var means = own.GroupBy(Week, (week, edges) => (week + aside, figure(EdgeRecord.Of([.. edges])))).ToList();
            chart
                .Dots(
                    null,
                    own.Select(run => (Week(run) + aside, OfEdge(run))),
                    OxyColor.FromAColor(70, colour),
                    marker,
                    2
                )
                .Line(null, means, colour, 1.5)
                .Dots(name, means, colour, marker, 5);
        }
    }

    /// <summary>The first day of the calendar is a Monday.</summary>
    private static double WeekNumber(DateOnly monday) => monday.DayNumber / DaysAWeek;

    private static LinearAxis WeekAxis(double first, double last)
    {
        var start = Math.Min(first, last - FewestWeeks + 1);
        var axis = Chart.Axis("Week, by its Monday", start - 0.5, last + 0.5);
        axis.MajorStep = Math.Ceiling((last - start + 1) / MostTicks);
        axis.MinorStep = 1;
        axis.LabelFormatter = week =>
            DateOnly.FromDayNumber((int)Math.Round(week) * DaysAWeek).ToString("d MMM", CultureInfo.InvariantCulture);
        return axis;
    }
}
