using CncAdvisor.Advising.Wear;
using CncAdvisor.Links.Signals;
using CncAdvisor.Machining.Input;
using CncAdvisor.Machining.Laws;
using CncAdvisor.Storage.Files;

namespace CncAdvisor.Storage.Tables;

public static class WearLogFile
{
    /// <summary>Wear logs and trials are held in memory.</summary>
    internal const long MostBytes = 200 << 20;

    private static readonly string[] OfEachRow = ["minutes", "speedMMin", "feedMmRev", "depthMm"];

    public static List<WearRow> Read(string path, Profile? profile = null) => Read(path, profile, _ => { });

    public static List<WearRow> Read(string path, Profile? profile, Action<string> warn)
    {
        using var stream = TextFile.Open(path, MostBytes);
        var table = new Table(
            stream,
            path,
            ["edge", .. OfEachRow, "spindleLoad"],
            ["feedLoad", "spindleRpm", "material", "wearMm"],
            ["edge", "material"],
            profile
        );
        var rows = new List<WearRow>();
        var minutes = new Dictionary<string, double>();
        foreach (var row in table.Rows().Where(row => !row.HasErrorIn(OfEachRow)))
        {
            var read = RowOf(row, table);
            if (read.Minutes < minutes.GetValueOrDefault(read.Edge))
                throw row.Wrong(
                    table.IndexOf("minutes"),
                    "is less than in this edge's row before; keep an edge's rows in order, and give each edge its own name"
                );
            minutes[read.Edge] = read.Minutes;
            rows.Add(read);
        }
        foreach (var warning in table.Warnings())
            warn(warning);
        return rows.Count > 0
            ? rows
            : throw new InputException(
                $"{path}: has a header but no rows; add a row for each stretch of steady cutting."
            );
    }

    private static WearRow RowOf(TableRow row, Table table)
    {
        var minutes = row.Required("minutes", 0, 1e7);
        if (row.Text("edge") == "")
            throw row.Wrong(table.IndexOf("edge"), "is empty; name the edge in every row");
        var regime = new Regime(
            row.Required("speedMMin", 0.1, 10_000),
            row.Required("feedMmRev", 0.001, 20),
            row.Required("depthMm", 0.001, 100)
        );
        return new(
            row.Text("edge"),
            minutes,
            regime,
            row.Number("spindleLoad", -1e9),
            row.Number("feedLoad", -1e9),
            row.Number("spindleRpm", -1e6) is { } rpm and not 0 ? Math.Abs(rpm) : null,
            row.Text("material") is { Length: > 0 } material ? material : null,
            row.Number("wearMm", 0, 5)
        );
    }
}
