using System.Buffers;
using System.Globalization;
using CncAdvisor.Machining.Reports;

namespace CncAdvisor.Storage.Tables;

/// <summary>The one writer of CSV.</summary>
public static class Csv
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\"\t\r\n");

    public static string Line(params IEnumerable<object?> cells) => string.Join(',', cells.Select(Cell)) + "\n";

    public static string Of(Sheet sheet) =>
        Line(sheet.Headers)
        + string.Concat(
            sheet.Rows.Select(row => Line(row.Select(cell => cell is double number ? Math.Round(number, 6) : cell)))
        );

    private static string Cell(object? value)
    {
        if (value is DateTimeOffset time)
            return time.UtcDateTime.ToString("O", CultureInfo.InvariantCulture);
        if (value is bool flag)
            return flag ? "true" : "false";
        if (value is not string text)
            return Convert.ToString(value, CultureInfo.InvariantCulture) ?? "";
        // A spreadsheet would run text that starts like a formula; the table reader takes the apostrophe off again.
        if (text.TrimStart() is ['=' or '+' or '-' or '@', ..])
            text = "'" + text.TrimStart();
        return text.AsSpan().ContainsAny(NeedQuotes)
            ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : text;
    }
}
