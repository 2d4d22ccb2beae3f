using System.CommandLine;
using CncAdvisor.Advising.Wear;
using CncAdvisor.Storage.Files;
using CncAdvisor.Storage.Tables;

namespace CncAdvisor.Commands;

internal static class WearCommand
{
    private static readonly Argument<string> Log = new("LOG") { Description = "A wear log" };
    private static readonly Option<bool> NoFeedLoad = Options.Flag(
        "--without-feed-load",
        "Leave out the column feedLoad"
    );

    public static Command Create()
    {
        var target = Options.Text("--out", "MODEL", "The model file to write", required: true);
        var modelFile = Options.Text("--model", "MODEL", "A fitted model", required: true);
        var useMeasured = Options.Flag(
            "--use-measured",
            "Let the column wearMm correct each edge; otherwise it is not read"
        );
        return new Command("wear", "Calibrate the wear estimate on measured edges")
        {
            new Command("fit", "Fit a wear model to a log with measured wear")
            {
                Log,
                target,
                Options.WearLimit,
                NoFeedLoad,
            }
                .ReadingTables()
                .Does(given => Fit(given, given.GetValue(target)!)),
            new Command("estimate", "Estimate wear for each row of a log, as CSV")
            {
                Log,
                modelFile,
                useMeasured,
                NoFeedLoad,
            }
                .ReadingTables()
                .Does(given => Estimate(given, given.GetValue(modelFile)!, given.GetValue(useMeasured))),
            new Command("evaluate", "Estimate each edge with a model fitted to the others")
            {
                Log,
                Options.WearLimit,
                NoFeedLoad,
                Options.AsJson,
                Options.Inch,
                Options.Plot,
            }
                .ReadingTables()
                .Does(Evaluate),
        };
    }

    private static List<WearRow> Rows(ParseResult given) =>
        WearLogFile
            .Read(given.GetValue(Log)!, given.Profile(), Output.Warn)
            .ConvertAll(row => given.GetValue(NoFeedLoad) ? row with { FeedLoad = null } : row);

    private static List<WearRow> Measured(ParseResult given, int edges)
    {
        var rows = Rows(given);
        var measured = rows.Where(row => row is { WearMm: > 0, Minutes: > 0 }).DistinctBy(row => row.Edge);
        return measured.Count() >= edges
            ? rows
            : throw new InputException(
                $"{given.GetValue(Log)}: needs a measured wearMm above 0 on at least {edges} edge{(edges > 1 ? "s" : "")}; add that column, or more edges."
            );
    }

    private static void Fit(ParseResult given, string path)
    {
        var model = WearFit.Fit(Measured(given, 1), given.GetValue(Options.WearLimit));
        JsonFile.Write(path, model);
        Output.Print(WearModelSheet.Of($"Wrote {path}", model));
    }

    private static void Estimate(ParseResult given, string modelFile, bool useMeasured)
    {
        var model = JsonFile.Read<WearModel>(modelFile);
        var rows = Rows(given);
        if (model.Life is null)
            throw new InputException($"{modelFile}: life is missing; write the model with `cncadvisor wear fit`.");
        WarnOfNewMaterials(rows, [.. model.Life.Materials.Keys]);
        using var output = Output.Stdout();
        output.Write(Csv.Line("edge", "minutes", "wearMm", "wearLowMm", "wearHighMm"));
        foreach (var (row, wear) in rows.Zip(WearLog.Estimate(rows, model, useMeasured)))
            output.Write(Csv.Line(row.Edge, row.Minutes, wear.Value, wear.Low, wear.High));
    }

    private static void WarnOfNewMaterials(List<WearRow> rows, List<string> known)
    {
        if (known is [])
            return;
        var materials = rows.Select(row => row.Material).OfType<string>().Distinct();
        foreach (var name in materials.Where(name => !known.Contains(name.ToLowerInvariant())))
            Console.Error.WriteLine(
                $"The model has not seen the material \"{ForeignText.Printable(name)}\", so the typical one of {string.Join(", ", known)} stands in, and the intervals may be too narrow."
            );
    }

    private static void Evaluate(ParseResult given)
    {
        var report = new EvaluationReport(WearLog.Evaluate(Measured(given, 2), given.GetValue(Options.WearLimit)));
        given.SavePlot(report.ToSvg);
        given.Print(report.ToJson(), () => [report.ToSheet()]);
    }
}
