using CncAdvisor.Advising.Savings;
using CncAdvisor.Machining.Input;
using CncAdvisor.Machining.Reports;
using CncAdvisor.Shop.Plants;
using CncAdvisor.Shop.Reports;

namespace CncAdvisor.Dashboard.Savings;

internal static class SavingsSheets
{
    public static Sheet Of(string heading, IEnumerable<Saving> savings, BookTerms terms) =>
        new(
            $"By {heading.ToLowerInvariant()}",
            [heading, "Advised passes", terms.Heading("Measured saving"), terms.Heading("Estimate")],
            [.. savings.Select(RowOf)]
        );

    /// <summary>The two records side by side.</summary>
    public static Sheet Of(OperationSaving operation, BookTerms terms)
    {
        var at100 = operation.Programmed;
        var advised = operation.Advised;
        var cost = operation.CostAPartAtProgram;
        object?[][] rows =
        [
            ["Edges", at100.Edges, advised.Edges, null],
            [
                "Seconds of the cycle",
                Tenths(at100.SecondsAPart),
                Tenths(advised.SecondsAPart),
                SavingsWords.Signed(Negated(operation.SecondsSavedAPart), "0.0"),
            ],
            [
                "Parts per edge",
                Tenths(at100.PartsAnEdge),
                Tenths(advised.PartsAnEdge),
                SavingsWords.Signed(operation.PartsGainedAnEdge, "0.0"),
            ],
            [
                terms.Heading("Cost per part"),
                cost,
                cost - operation.CostSavedAPart?.Value,
                SavingsWords.Signed(Negated(operation.CostSavedAPart), "0.000"),
            ],
        ];
        return new("Measured", ["Measured", "At 100%", "Under advice", "Change (95% interval)"], rows);
    }

    /// <summary>A number to a cell, for a spreadsheet.</summary>
    public static Sheet ForCsv(SavingsReport report)
    {
        (string Header, Func<OperationSaving, object?> Cell)[] columns =
        [
            ("Lathe", operation => operation.Machine),
            ("Program", operation => operation.Program),
            ("Tool", operation => operation.Tool),
            ("Before an edit", operation => operation.BeforeAnEdit),
            ("Edges at 100%", operation => operation.Programmed.Edges),
            ("Edges under advice", operation => operation.Advised.Edges),
            ("Parts under advice", operation => operation.Advised.Parts),
            ("Seconds at 100%", operation => operation.Programmed.SecondsAPart),
            ("Seconds under advice", operation => operation.Advised.SecondsAPart),
            ("Parts per edge at 100%", operation => operation.Programmed.PartsAnEdge),
            ("Parts per edge under advice", operation => operation.Advised.PartsAnEdge),
            ("Measured saving", operation => operation.Saved?.Value),
            ("Low of 95%", operation => operation.Saved?.Low),
            ("High of 95%", operation => operation.Saved?.High),
            ("Estimated saving", operation => operation.EstimatedSaving),
            ("Currency", _ => report.Currency),
            ("Trial", operation => operation.Trial?.Verdict.Key()),
        ];
        object?[] CellsOf(OperationSaving operation) => [.. columns.Select(column => column.Cell(operation))];
        return new("Savings", [.. columns.Select(column => column.Header)], report.Operations.ConvertAll(CellsOf));
    }

    private static object?[] RowOf(Saving saving) =>
        [saving.Name, saving.Parts, SavingsWords.WithRange(saving.Measured), BookTerms.Figure(saving.Estimated)];

    private static double? Tenths(double? value) => value is { } known ? Math.Round(known, 1) : null;

    private static Amount? Negated(Amount? amount) => amount is { } known ? known with { Value = -known.Value } : null;
}
