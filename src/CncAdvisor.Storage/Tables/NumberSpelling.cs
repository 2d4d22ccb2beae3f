using System.Globalization;
using System.Text.RegularExpressions;

namespace CncAdvisor.Storage.Tables;

/// <summary>Reads numbers with either decimal mark. Only one like 1,234 needs the rest of the file to say which is meant.</summary>
internal sealed partial class NumberSpelling(char? decimalMark)
{
    private static readonly HashSet<string> Blanks = new(
        ["NA", "N/A", "NULL", "NONE", "NAN", "-", "--", "—", "–", "?", "UNAVAILABLE"],
        StringComparer.OrdinalIgnoreCase
    );

    public static NumberSpelling Learn(IEnumerable<string> cells, char separator)
    {
        var marks = cells.Select(Tidy).Where(ShowsItsMark).Select(DecimalMarkOf).Distinct().ToList();
        return marks switch
        {
            [var only] => new(only),
            [] when separator == ',' => new('.'),
            _ => new(null),
        };
    }

    /// <summary>A spreadsheet's error, such as #DIV/0!, #N/A or LibreOffice's Err:502, in any language.</summary>
    public static bool IsError(string cell) => cell is ['#' or 'E', _, _, ..] && SpreadsheetError().IsMatch(cell);

    /// <summary>Most cells end in a digit, and need no looking up.</summary>
    public static bool IsAbsent(string cell) =>
        cell is not [.., >= '0' and <= '9'] && (cell == "" || Blanks.Contains(cell));

    /// <summary>Null, with the reason, if the cell is no number or could be two.</summary>
    public double? Read(string cell, out string why)
    {
        why = "is not a number; correct it, and leave units to the header";
        var mayBePlain = decimalMark == '.' || !cell.Contains('.');
        if (mayBePlain && Parse(cell) is { } plain)
            return plain;

        cell = Tidy(cell);
        if (!Numeric().IsMatch(cell))
            return null;
        if (!HasAMark(cell))
            return Parse(cell);
        if (!Grouped().IsMatch(cell))
            return ReadWith(DecimalMarkOf(cell), cell);
        if (decimalMark is { } known)
            return ReadWith(known, cell);
        why = "could be a decimal or thousands; pass --decimal-mark, or write the file's numbers one way";
        return null;
    }

    private static bool HasAMark(string cell) => cell.AsSpan().ContainsAny('.', ',');

    private static bool ShowsItsMark(string cell)
    {
        var isMarkedNumber = HasAMark(cell) && Numeric().IsMatch(cell);
        return isMarkedNumber && !Grouped().IsMatch(cell);
    }

    /// <summary>The last mark, unless that comes more than once and so parts the thousands.</summary>
    private static char DecimalMarkOf(string cell)
    {
        var last = cell[cell.LastIndexOfAny(['.', ','])];
        var other = last == '.' ? ',' : '.';
        return cell.AsSpan().Count(last) == 1 ? last : other;
    }

    /// <summary>Null unless the other mark parts whole thousands, and only before this one.</summary>
    private static double? ReadWith(char mark, string cell)
    {
        var at = cell.LastIndexOfAny(['.', ',']);
        var hasFraction = cell[at] == mark;
        var whole = hasFraction ? cell[..at] : cell;
        var isWellGrouped = Thousands().IsMatch(whole) && !whole.Contains(mark);
        if (HasAMark(whole) && !isWellGrouped)
            return null;
        var digits = string.Concat(whole.Where(c => c is not ('.' or ',')));
        return Parse(hasFraction ? $"{digits}.{cell[(at + 1)..]}" : digits);
    }

    private static double? Parse(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
        && double.IsFinite(number)
            ? number
            : null;

    private static string Tidy(string cell) => GroupSpace().Replace(cell.Replace('−', '-').TrimEnd('%').Trim(), "");

    [GeneratedRegex(@"(?<=\d)[ \u00A0\u202F\u2009'’](?=\d{3}(?!\d))")]
    private static partial Regex GroupSpace();

    [GeneratedRegex(@"^(#[\p{Lu}¡¿][\p{Lu}/0_]*[!?]|#N/?[AVD]|#Н/Д|#{3,}|Err:\d+)$")]
    private static partial Regex SpreadsheetError();

    [GeneratedRegex(@"^[-+]?[\d.,]{1,40}([eE][-+]?\d+)?$")]
    private static partial Regex Numeric();

    [GeneratedRegex(@"^[-+]?[1-9]\d{0,2}[.,]\d{3}$")]
    private static partial Regex Grouped();

    [GeneratedRegex(@"^[-+]?\d{1,3}([.,]\d{3})+$")]
    private static partial Regex Thousands();
}
