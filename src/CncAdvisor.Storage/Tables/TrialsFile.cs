using CncAdvisor.Links.Signals;
using CncAdvisor.Machining.Fitting;
using CncAdvisor.Storage.Files;

namespace CncAdvisor.Storage.Tables;

public static class TrialsFile
{
    /// <summary>Each trial's filled columns. Wear that is not given is 0, and a tool life becomes a wear rate.</summary>
    public static List<Dictionary<string, double>> Read(string path, double wearLimitMm, Profile? profile = null)
    {
        using var stream = TextFile.Open(path, WearLogFile.MostBytes);
        string[] columns =
        [
            .. Target.All.SelectMany(target => target.Inputs.Append(target.Column)).Append("toolLifeMin").Distinct(),
        ];
        var table = new Table(stream, path, [], columns, [], profile);
        return
        [
            .. table
                .Rows()
                .Select(row =>
                {
                    var trial = columns
                        .Select(column =>
                            (
                                column,
                                Value: row.Number(
                                    column,
                                    column == "wearMm" ? 0 : 1e-9,
                                    column switch
                                    {
                                        "wearMm" => 5,
                                        "efficiency" => 1,
                                        _ => 1e9,
                                    }
                                )
                            )
                        )
                        .Where(cell => cell.Value is not null)
                        .ToDictionary(cell => cell.column, cell => cell.Value!.Value);
                    if (!table.Has("wearMm"))
                        trial["wearMm"] = 0;
                    if (trial.TryGetValue("toolLifeMin", out var life))
                        trial.TryAdd("wearRateMmMin", wearLimitMm / life);
                    // A measurement without its regime would be left out of the fit unnoticed.
                    return
                        Target
                            .All.Where(target => trial.ContainsKey(target.Column))
                            .SelectMany(target => target.Inputs)
                            .FirstOrDefault(input => table.Has(input) && !trial.ContainsKey(input))
                            is { } lacking
                        ? throw row.Wrong(table.IndexOf(lacking), "is not given; fill it in, or delete the row")
                        : trial;
                }),
        ];
    }
}
