using CncAdvisor.Machining.Laws;
using CncAdvisor.Machining.Reports;

namespace CncAdvisor.Dashboard.Components;

/// <summary>Programs read the solver's tables as CSV, so their symbols and names are spelled out only for pages.</summary>
internal static class ShopWords
{
    private const string Binds = "Binds";

    public static Sheet InShopWords(this Sheet sheet)
    {
        var binds = sheet.Headers.ToList().IndexOf(Binds);
        object?[] Spelled(IReadOnlyList<object?> row) =>
            [.. row.Select((cell, column) => column == binds ? LimitsIn(Sheet.Text(cell)) : cell)];
        return sheet with { Headers = [.. sheet.Headers.Select(HeaderOf)], Rows = [.. sheet.Rows.Select(Spelled)] };
    }

    private static string LimitsIn(string names) => string.Join(", ", names.Split(' ').Select(LimitWords.Plain));

    private static string HeaderOf(string header) =>
        header.Split(", ") switch
        {
            ["n", var unit] => $"Speed, {unit}",
            ["s", var unit] => $"Feed, {unit}",
            ["v", var unit] => $"Surface speed, {unit}",
            [Binds] => "Limited by",
            _ => header,
        };
}
