using System.Text;
using CncAdvisor.Advising;
using CncAdvisor.Shop.Plants;
using static System.FormattableString;

namespace CncAdvisor.Shop.Hours;

/// <summary>A row for each day, in which each quarter of an hour is a small stacked bar. Only the bars are SVG, so its text stays legible on a phone.</summary>
internal static class Timeline
{
    /// <summary>With more, a row is a week.</summary>
    private const int MostDays = 62;
    private const int Height = 20;

    /// <summary>From the bottom of a bar up.</summary>
    private static readonly (RunState State, string Colour, string Meaning)[] Layers =
    [
        (RunState.Running, "#23865a", "Running"),
        (RunState.Paused, "#e8932f", "Paused: a hold, a program stop or manual work"),
        (RunState.Ready, "#9cc3ea", "Ready: waiting for a start"),
    ];

    public static string Of(HoursReport report)
    {
        var isByWeek = report.Days.Count > MostDays;
        var rows = report
            .Days.GroupBy(day => isByWeek ? BookTerms.MondayOf(day.Day) : day.Day)
            .Select(row => Row(Label(row.Key, report), [.. row], report.Lathes.Count));
        var legend = Layers.Select(layer => $"<span>{Swatch(layer.Colour)} {layer.Meaning}</span>");
        var hours = Enumerable.Range(0, 8).Select(step => Invariant($"<span>{3 * step:00}</span>"));
        return $"""
            <h2>{(isByWeek ? "Week by week, over the hours of the day" : "Day by day")}</h2>
            <p class="legend">{string.Concat(legend)}<span>{Swatch("none")} Offline</span></p>
            <div class="timeline">
            <span>{(isByWeek ? "Week from" : "")}</span><div class="axis">{string.Concat(
                hours
            )}</div><span>Ran</span><span>Was on</span>
            {string.Concat(rows)}</div>

            """;
    }

    private static string Swatch(string colour) =>
        $"""<svg viewBox="0 0 1 1" aria-hidden="true"><path d="M0 0h1v1H0z" fill="{colour}"/></svg>""";

    private static string Label(DateOnly day, HoursReport report) =>
        report.Days[0].Day.Year == report.Days[^1].Day.Year
            ? Invariant($"{day:ddd d MMM}")
            : Invariant($"{day:ddd d MMM yyyy}");

    private static string Row(string label, List<DayHours> days, int lathes)
    {
        // A day on which the clocks go back has some quarters twice over.
        double Stack(int quarter, int layers) =>
            Math.Min(
                1,
                days.Sum(day => Layers.Take(layers).Sum(layer => day.Quarters[quarter][layer.State]))
                    / (900.0 * days.Count * lathes)
            );
        var areas = Layers.Select((layer, index) => Area(layer.Colour, quarter => Stack(quarter, index + 1))).Reverse();
        var (ran, on) = (days.Sum(day => day.Hours.Running), days.Sum(day => day.Hours.On));
        return Invariant(
            $"""
            <span>{label}</span><svg viewBox="0 0 {Calendar.QuartersADay} {Height}" preserveAspectRatio="none" aria-hidden="true">{string.Concat(
                areas
            )}</svg><span>{ran:0.0} h</span><span>{on:0.0} h</span>

            """
        );
    }

    private static string Area(string colour, Func<int, double> shareIn)
    {
        var path = new StringBuilder($"M0 {Height}");
        var level = Height;
        for (var quarter = 0; quarter <= Calendar.QuartersADay; quarter++)
        {
            var next = quarter < Calendar.QuartersADay ? (int)Math.Round(Height * (1 - shareIn(quarter))) : Height;
            if (next != level)
                path.Append(Invariant($"H{quarter}V{next}"));
            level = next;
        }
        return $"""<path d="{path}z" fill="{colour}"/>""";
    }
}
