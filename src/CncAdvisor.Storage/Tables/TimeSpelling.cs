using System.Globalization;
using System.Text.RegularExpressions;
using CncAdvisor.Links.Signals;

namespace CncAdvisor.Storage.Tables;

/// <summary>Reads a column of times. One without a zone is UTC; elapsed seconds and times of day count from 1 January 2000.</summary>
internal sealed partial class TimeSpelling
{
    private const DateTimeStyles Styles = DateTimeStyles.AssumeUniversal | DateTimeStyles.AllowWhiteSpaces;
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
        (this.format, this.numbers) = (format, numbers);
        dayFirst = DayFirst(head)
            ?? (
                format is null && head.Any(cell => LocalDate().Match(cell).Groups[2].Value is "/" or "-")
                    ? DayFirst(whole())
                    : null
            );
        // Spreadsheets count days from 1900. As elapsed seconds, such steps would be under a millisecond.
        var serials = head.Select(cell => numbers.Read(cell, out _)).OfType<double>().ToList();
        spreadsheetDays =
            serials.Count > 1
            && serials[0] is > 25_569 and < 100_000
            && Math.Abs(serials[^1] - serials[0]) / serials.Count < 1e-3;
    }

    public DateTimeOffset? Read(string cell, out string why)
    {
        why = "is not a time; write it as 2026-03-31T14:05:00Z, or pass --time-format";
        if (format is not null)
            return DateTimeOffset.TryParseExact(cell, format, CultureInfo.InvariantCulture, Styles, out var exact)
                ? SignalValue.Plausible(exact)
                : null;
        if (cell is [_, _, _, _, '-', _, _, '-', _, _, _, ..] && Parse(cell) is { } iso)
            return iso;
        if (
            DateTimeOffset.TryParseExact(
                cell,
                ["yyyyMMdd'T'HHmmss.FFFFFFFK", "yyyyMMdd HHmmss", "yyyyMMddHHmmss", "yyyyMMdd HH:mm:ss.FFFFFFF"],
                CultureInfo.InvariantCulture,
                Styles,
                out var compact
            ) && compact.Year is >= 1990 and < 2100
        )
            return compact;
        if (numbers.Read(cell, out _) is { } number)
            return FromNumber(number);
        cell = FractionComma()
            .Replace(cell.Replace('\u202F', ' ').Replace("UTC", "Z", StringComparison.OrdinalIgnoreCase), ".");
        if (cell.IndexOf(':') is 1 or 2 && TimeOnly.TryParse(cell, CultureInfo.InvariantCulture, out var ofDay))
        {
            if (lastOfDay - ofDay.ToTimeSpan() > TimeSpan.FromHours(12))
                days++;
            return Origin.AddDays(days) + (lastOfDay = ofDay.ToTimeSpan());
        }
        if (LocalDate().Match(cell) is not { Success: true, Groups: var g })
            return FullYear().IsMatch(cell) ? Parse(cell) : null;
        var (first, second, year) = (g[1].Value, g[3].Value, g[4].Value.Length == 2 ? "20" + g[4].Value : g[4].Value);
        if ((g[2].Value == "." || first == second ? true : dayFirst) is { } isDayFirst)
            return Parse($"{year}-{(isDayFirst ? second : first)}-{(isDayFirst ? first : second)} {g[5].Value}");
        why = "could be day/month or month/day; pass --time-format, such as \"dd/MM/yyyy HH:mm:ss\"";
        return null;
    }

    private DateTimeOffset? FromNumber(double number) =>
        number switch
        {
            _ when spreadsheetDays => number is > 25_569 and < 100_000
                ? DateTimeOffset.UnixEpoch.AddMilliseconds(Math.Round((number - 25_569) * 86_400_000))
                : null,
            > -1e6 and < 1e8 => Origin.AddTicks((long)Math.Round(number * 1e7)),
            > 1e17 => SignalValue.Of(number / 1e6).AsTime(),
            > 1e14 => SignalValue.Of(number / 1e3).AsTime(),
            _ => SignalValue.Of(number).AsTime(),
        };

    private static DateTimeOffset? Parse(string text) =>
        DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, Styles, out var time)
            ? SignalValue.Plausible(time)
            : null;

    private static bool? DayFirst(IEnumerable<string> cells) =>
        cells
            .Select(cell => LocalDate().Match(cell))
            .Where(match => match.Success)
            .Select(match =>
                int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture) > 12 ? true
                : int.Parse(match.Groups[3].Value, CultureInfo.InvariantCulture) > 12 ? false
                : (bool?)null
            )
            .FirstOrDefault(known => known is not null);

    [GeneratedRegex(@"^([0-9]{1,2})([./-])([0-9]{1,2})\2([0-9]{4}|[0-9]{2})(?:[,T ]+(.*))?$")]
    private static partial Regex LocalDate();

    [GeneratedRegex(@"(?<=:\d\d),(?=\d)")]
    private static partial Regex FractionComma();

    // Without a year, the parser would take today's.
    [GeneratedRegex(@"(19|20|21)\d\d|\d-[A-Za-z]{3}-\d\d")]
    private static partial Regex FullYear();
}
