using System.Globalization;
using System.Text.RegularExpressions;
using CncAdvisor.Links.Signals;

namespace CncAdvisor.Storage.Tables;

/// <summary>Reads a column of times. One without a zone is UTC; elapsed seconds and times of day count from 1 January 2000.</summary>
internal sealed partial class TimeSpelling
{
    private const DateTimeStyles Styles = DateTimeStyles.AssumeUniversal | DateTimeStyles.AllowWhiteSpaces;

    // Spreadsheets count days from 1900.
    private const double SpreadsheetDayOf1970 = 25_569;
    private const double LastSpreadsheetDay = 100_000;

    private static readonly string[] CompactFormats =
    [
        "yyyyMMdd'T'HHmmss.FFFFFFFK",
        "yyyyMMdd HHmmss",
        "yyyyMMddHHmmss",
        "yyyyMMdd HH:mm:ss.FFFFFFF",
    ];
    private static readonly DateTimeOffset Origin = new(2000, 1, 1, 0, 0, 0, TimeSpan.Zero);

    private readonly string? format;
    private readonly NumberSpelling numbers;
    private readonly bool? dayFirst;
    private readonly bool spreadsheetDays;
    private TimeSpan lastOfDay;
    private int days;

    /// <param name="head">The column's first cells.</param>
    /// <param name="whole">The whole column, which is read only if its first cells leave day and month open.</param>
    public TimeSpelling(
        IReadOnlyList<string> head,
        Func<IEnumerable<string>> whole,
        string? format,
        NumberSpelling numbers
    )
    {
        this.format = format;
        this.numbers = numbers;
        var mayBeEitherWay =
            format is null && head.Any(cell => LocalDate().Match(cell).Groups["mark"].Value is "/" or "-");
        dayFirst = DayFirst(head) ?? (mayBeEitherWay ? DayFirst(whole()) : null);
        spreadsheetDays = AreSpreadsheetDays([.. head.Select(cell => numbers.Read(cell, out _)).OfType<double>()]);
    }

    public static bool StartsWithTheHour(string cell) => cell.IndexOf(':') is 1 or 2;

    public DateTimeOffset? Read(string cell, out string why)
    {
        why = "is not a time; write it as 2026-03-31T14:05:00Z, or pass --time-format";
        if (format is not null)
            return DateTimeOffset.TryParseExact(cell, format, CultureInfo.InvariantCulture, Styles, out var exact)
                ? SignalValue.Plausible(exact)
                : null;
        if ((FromIso(cell) ?? FromCompact(cell)) is { } standard)
            return standard;
        if (numbers.Read(cell, out _) is { } number)
            return FromNumber(number);

        cell = Tidy(cell);
        if (StartsWithTheHour(cell) && TimeOnly.TryParse(cell, CultureInfo.InvariantCulture, out var ofDay))
            return FromTimeOfDay(ofDay.ToTimeSpan());
        if (LocalDate().Match(cell) is not { Success: true } date)
            return FullYear().IsMatch(cell) ? Parse(cell) : null;
        if (IsDayFirst(date) is { } isDayFirst)
            return FromLocalDate(date, isDayFirst);
        why = "could be day/month or month/day; pass --time-format, such as \"dd/MM/yyyy HH:mm:ss\"";
        return null;
    }

    /// <summary>As elapsed seconds, such steps would be under a millisecond.</summary>
    private static bool AreSpreadsheetDays(List<double> serials)
    {
        if (serials is not [> SpreadsheetDayOf1970 and < LastSpreadsheetDay, _, ..])
            return false;
        return Math.Abs(serials[^1] - serials[0]) / serials.Count < 1e-3;
    }

    private static string Tidy(string cell) =>
        FractionComma()
            .Replace(cell.Replace('\u202F', ' ').Replace("UTC", "Z", StringComparison.OrdinalIgnoreCase), ".");

    private static DateTimeOffset? FromIso(string cell) =>
        cell is [_, _, _, _, '-', _, _, '-', _, _, _, ..] ? Parse(cell) : null;

    /// <summary>Other numbers of fourteen digits may parse too, but not to a year of ours.</summary>
    private static DateTimeOffset? FromCompact(string cell)
    {
        var parses = DateTimeOffset.TryParseExact(
            cell,
            CompactFormats,
            CultureInfo.InvariantCulture,
            Styles,
            out var time
        );
        return parses && time.Year is >= 1990 and < 2100 ? time : null;
    }

    private static DateTimeOffset? FromLocalDate(Match date, bool isDayFirst)
    {
        var day = date.Groups[isDayFirst ? "first" : "second"].Value;
        var month = date.Groups[isDayFirst ? "second" : "first"].Value;
        var year = date.Groups["year"].Value;
        return Parse($"{(year.Length == 2 ? "20" : "")}{year}-{month}-{day} {date.Groups["time"].Value}");
    }

    /// <summary>Nobody writes month.day.</summary>
    private bool? IsDayFirst(Match date)
    {
        var makesNoOdds = date.Groups["first"].Value == date.Groups["second"].Value;
        return makesNoOdds || date.Groups["mark"].Value == "." ? true : dayFirst;
    }

    /// <summary>A clock that goes back by more than half a day has passed midnight.</summary>
    private DateTimeOffset FromTimeOfDay(TimeSpan ofDay)
    {
        if (lastOfDay - ofDay > TimeSpan.FromHours(12))
            days++;
        lastOfDay = ofDay;
        return Origin.AddDays(days) + ofDay;
    }

    /// <summary>By its size: elapsed seconds, or nano-, micro-, milli- or whole seconds since 1970.</summary>
    private DateTimeOffset? FromNumber(double number) =>
        number switch
        {
            > SpreadsheetDayOf1970 and < LastSpreadsheetDay when spreadsheetDays =>
                DateTimeOffset.UnixEpoch.AddMilliseconds(
                    Math.Round((number - SpreadsheetDayOf1970) * TimeSpan.MillisecondsPerDay)
                ),
            _ when spreadsheetDays => null,
            > -1e6 and < 1e8 => Origin.AddTicks((long)Math.Round(number * TimeSpan.TicksPerSecond)),
            > 1e17 => SignalValue.Of(number / 1e6).AsTime(),
            > 1e14 => SignalValue.Of(number / 1e3).AsTime(),
            _ => SignalValue.Of(number).AsTime(),
        };

    private static DateTimeOffset? Parse(string text) =>
        DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, Styles, out var time)
            ? SignalValue.Plausible(time)
            : null;

    /// <summary>By the first date with a number that can be no month; null if there is none.</summary>
    private static bool? DayFirst(IEnumerable<string> cells)
    {
        static bool IsNoMonth(Group number) => int.Parse(number.Value, CultureInfo.InvariantCulture) > 12;
        foreach (var date in cells.Select(cell => LocalDate().Match(cell)).Where(match => match.Success))
        {
            if (IsNoMonth(date.Groups["first"]))
                return true;
            if (IsNoMonth(date.Groups["second"]))
                return false;
        }
        return null;
    }

    [GeneratedRegex(
        @"^(?<first>[0-9]{1,2})(?<mark>[./-])(?<second>[0-9]{1,2})\k<mark>(?<year>[0-9]{4}|[0-9]{2})(?:[,T ]+(?<time>.*))?$"
    )]
    private static partial Regex LocalDate();

    [GeneratedRegex(@"(?<=:\d\d),(?=\d)")]
    private static partial Regex FractionComma();

    // Without a year, the parser would take today's.
    [GeneratedRegex(@"(19|20|21)\d\d|\d-[A-Za-z]{3}-\d\d")]
    private static partial Regex FullYear();
}
