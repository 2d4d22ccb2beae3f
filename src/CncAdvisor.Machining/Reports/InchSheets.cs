using System.Globalization;
using System.Text.RegularExpressions;
using CncAdvisor.Machining.Input;

namespace CncAdvisor.Machining.Reports;

/// <summary>Shows a metric sheet or sentence in an inch shop's units. A figure is known by the unit that is written with it.</summary>
public static partial class InchSheets
{
    private const string UnitHeader = "Unit";

    /// <summary>The numbers in so many cells before a column of units are in those units.</summary>
    private const int CellsBeforeUnit = 2;

    /// <summary>The unit may end a column's header or a row's first cell, or stand in a column of its own.</summary>
    public static Sheet In(this Sheet sheet, Units units)
    {
        if (!units.Inch)
            return sheet;
        var ofColumns = sheet.Headers.Select(MeasureEnding).ToList();
        var unitColumn = sheet.Headers.ToList().IndexOf(UnitHeader);
        return new(
            WearInTitle().Replace(sheet.Title, InInches),
            [.. sheet.Headers.Select(Relabelled)],
            [.. sheet.Rows.Select(row => Converted(row, ofColumns, unitColumn))]
        )
        {
            Notes = [.. sheet.Notes.Select(note => units.InWords(note))],
        };
    }

    public static string InWords(this Units units, string sentence) =>
        units.Inch ? MetricFigure().Replace(sentence, InInches) : sentence;

    private static object?[] Converted(IReadOnlyList<object?> row, List<Measure?> ofColumns, int unitColumn)
    {
        var ofRow = row is [string label, ..] ? MeasureEnding(label) : null;
        var ofUnitCell = unitColumn >= 0 && row[unitColumn] is string symbol ? Measure.OfSymbol(symbol) : null;
        return [.. row.Select(Cell)];

        object? Cell(object? cell, int column)
        {
            var isBeforeUnit = column < unitColumn && column >= unitColumn - CellsBeforeUnit;
            var measure = ofColumns[column] ?? ofRow ?? (isBeforeUnit ? ofUnitCell : null);
            return cell switch
            {
                double number when measure is not null => measure.ToInch(number),
                string when column == unitColumn => ofUnitCell?.InchSymbol ?? cell,
                string text when ofColumns[column] is { } ofColumn => Number()
                    .Replace(text, number => Shown(number, ofColumn)),
                string text => MetricFigure().Replace(Relabelled(text), InInches),
                _ => cell,
            };
        }
    }

    private static Measure? MeasureEnding(string label) =>
        label.LastIndexOf(", ", StringComparison.Ordinal) is >= 0 and var comma
            ? Measure.OfSymbol(label[(comma + 2)..])
            : null;

    private static string Relabelled(string label) =>
        MeasureEnding(label) is { } measure ? label[..^measure.Symbol.Length] + measure.InchSymbol : label;

    private static string InInches(Match figure)
    {
        var measure = Measure.OfSymbol(figure.Groups["unit"].Value)!;
        var numbers = figure.Groups["number"].Captures.Select(number => Shown(number, measure));
        return $"{string.Join(figure.Groups["joint"].Value, numbers)} {measure.InchSymbol}";
    }

    private static string Shown(Capture number, Measure measure)
    {
        var decimals = measure.InchSymbol is "µin" or "ft/min" or "lbf" or "psi" ? 0 : 4;
        var metric = double.Parse(number.ValueSpan, CultureInfo.InvariantCulture);
        return Sheet.Text(Math.Round(measure.ToInch(metric), decimals));
    }

    [GeneratedRegex(@"[0-9]+(\.[0-9]+)?")]
    private static partial Regex Number();

    [GeneratedRegex(
        @"(?<number>[0-9]+(\.[0-9]+)?)((?<joint> to | × )(?<number>[0-9]+(\.[0-9]+)?))? (?<unit>mm/rev|mm/min|m/min|mm³|mm|µm|kW|Nm|MPa|N)(?![\w/])"
    )]
    private static partial Regex MetricFigure();

    [GeneratedRegex(@"(?<number>[0-9]+(\.[0-9]+)?) (?<unit>mm)(?= of wear)")]
    private static partial Regex WearInTitle();
}
