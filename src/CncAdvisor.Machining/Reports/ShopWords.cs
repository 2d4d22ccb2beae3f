using CncAdvisor.Machining.Laws;

namespace CncAdvisor.Machining.Reports;

/// <summary>Programs read the solver's tables as CSV, so their symbols and names are spelled out only for pages.</summary>
public static class ShopWords
{
    private static readonly string[] HeadersOfLimits = ["Binds", "Breaks", "Limit"];

    public static Sheet InShopWords(this Sheet sheet)
    {
        object? Spelled(object? cell, int column) =>
            HeadersOfLimits.Contains(sheet.Headers[column]) ? LimitsIn(Sheet.Text(cell)) : cell;
        return sheet with
        {
            Headers = [.. sheet.Headers.Select(HeaderOf)],
            Rows = [.. sheet.Rows.Select(row => row.Select(Spelled).ToList())],
        };
    }

    private static string LimitsIn(string names) => string.Join(", ", names.Split(' ').Select(LimitWords.Plain));

    private static string HeaderOf(string header) =>
        header.Split(", ") switch
        {
            ["n", var unit] => $"Speed, {unit}",
            ["s", var unit] => $"Feed, {unit}",
            ["v", var unit] => $"Surface speed, {unit}",
            ["t", var unit] => $"Depth, {unit}",
            ["Binds"] => "Limited by",
            _ => header,
        };
}
