using System.Text.Json.Nodes;
using CncAdvisor.Advising.Wear;
using CncAdvisor.Machining.Reports;
using OxyPlot;

namespace CncAdvisor.Commands;

/// <summary>What `wear evaluate` shows: how each edge was estimated by a model that had not seen it.</summary>
internal sealed class EvaluationReport(WearEvaluation all)
{
    /// <summary>Of its place in the plot. The rest parts it from the next edge.</summary>
    private const double EdgeWidth = 0.92;

    private readonly List<(string Name, WearEvaluation Of)> edges =
    [
        .. all.Rows.GroupBy(row => row.Row.Edge).Select(edge => (edge.Key, new WearEvaluation([.. edge]))),
    ];

    public JsonObject ToJson()
    {
        var ofEdges = edges.Select(edge => Output.Merge(new { Edge = edge.Name }, edge.Of.WithLoad));
        return Output.Merge(all.WithLoad, new { all.TimeAlone, Edges = ofEdges });
    }

    public Sheet ToSheet() =>
        new(
            "Leaving one edge out",
            [
                "Edge",
                "Rows",
                "RMSE, mm",
                "90% interval covers, %",
                "Its width, mm",
                "Time alone: RMSE, mm",
                "Covers, %",
            ],
            [.. edges.Select(edge => RowOf(edge.Name, edge.Of)), RowOf("All", all)]
        );

    /// <summary>The edges side by side, each as wide as the others.</summary>
    public string ToSvg()
    {
        var across = Chart.Axis("Each edge over its cutting time", 0, edges.Count);
        across.MajorStep = 1;
        across.MinorStep = 1;
        across.LabelFormatter = _ => "";
        var top = 1.2 * all.Rows.Max(row => Math.Max(row.Row.WearMm ?? 0, row.Estimate.Value));
        var chart = new Chart(
            "Estimated and measured wear, leaving one edge out",
            across,
            Chart.Axis("Flank wear, mm", 0, top)
        );
        foreach (var (place, (name, edge)) in edges.Index())
            Draw(chart, place, edge).Label(name, place, 0.95 * top);
        return chart.ToSvg(1200, 460);
    }

    private static object?[] RowOf(string name, WearEvaluation of) =>
        [
            name,
            of.WithLoad.Rows,
            Math.Round(of.WithLoad.RmseMm, 4),
            Math.Round(100 * of.WithLoad.Coverage, 1),
            Math.Round(of.WithLoad.MeanWidthMm, 3),
            Math.Round(of.TimeAlone.RmseMm, 4),
            Math.Round(100 * of.TimeAlone.Coverage, 1),
        ];

    private static Chart Draw(Chart chart, int place, WearEvaluation edge)
    {
        var minutes = Math.Max(edge.Rows[^1].Row.Minutes, 1e-9);
        var rows = edge.Rows.Select(row => (X: place + EdgeWidth * row.Row.Minutes / minutes, Of: row)).ToList();
        var measured = rows.Where(at => at.Of.Row.WearMm is not null).Select(at => (at.X, at.Of.Row.WearMm!.Value));
        string? Once(string title) => place == 0 ? title : null;
        return chart
            .Band(
                Once("90% interval"),
                rows.Select(at => (at.X, at.Of.Estimate.Low)),
                rows.Select(at => (at.X, at.Of.Estimate.High)),
                Chart.Blue
            )
            .Line(Once("Time alone"), rows.Select(at => (at.X, at.Of.TimeAlone.Value)), Chart.Grey, 1, LineStyle.Dash)
            .Line(Once("Estimate"), rows.Select(at => (at.X, at.Of.Estimate.Value)), Chart.Blue)
            .Dots(Once("Measured"), measured, Chart.Red, size: 1.5);
    }
}
