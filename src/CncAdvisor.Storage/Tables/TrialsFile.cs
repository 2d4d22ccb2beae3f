using CncAdvisor.Links.Signals;
using CncAdvisor.Machining.Fitting;
using CncAdvisor.Storage.Files;

namespace CncAdvisor.Storage.Tables;

public static class TrialsFile
{
    private const string Wear = "wearMm";
    private const string Life = "toolLifeMin";

    private static readonly string[] Inputs = [.. Target.All.SelectMany(target => target.Inputs).Distinct()];
    private static readonly string[] Columns = [.. Inputs, .. Target.All.Select(target => target.Column), Life];

    /// <summary>Each trial's filled columns. Wear that is not given is 0, and a tool life becomes a wear rate.</summary>
    public static List<Dictionary<string, double>> Read(string path, double wearLimitMm, Profile? profile = null) =>
        Read(path, wearLimitMm, profile, _ => { });

    public static List<Dictionary<string, double>> Read(
        string path,
        double wearLimitMm,
        Profile? profile,
        Action<string> warn
    )
    {
        using var stream = TextFile.Open(path, WearLogFile.MostBytes);
        var table = new Table(stream, path, [], Columns, [], profile);
        var trials = table.Rows().Select(row => TrialIn(row, table, wearLimitMm)).ToList();
        foreach (var warning in table.Warnings())
            warn(warning);
        return trials;
    }

    private static Dictionary<string, double> TrialIn(TableRow row, Table table, double wearLimitMm)
    {
        var trial = new Dictionary<string, double>();
        foreach (var column in Columns)
        {
            if (NumberIn(row, column) is { } value)
                trial[column] = value;
        }
        if (!table.Has(Wear))
            trial[Wear] = 0;
        if (trial.TryGetValue(Life, out var life))
            trial.TryAdd("wearRateMmMin", wearLimitMm / life);

        // A measurement without its regime would be left out of the fit unnoticed. An error cell has been named.
        var needed = Target.All.Where(target => trial.ContainsKey(target.Column)).SelectMany(target => target.Inputs);
        var lacking = needed
            .Where(table.Has)
            .Except(trial.Keys)
            .FirstOrDefault(input => !NumberSpelling.IsError(row.Text(input)));
        return lacking is null ? trial : throw row.Wrong(table.IndexOf(lacking), TableRow.NotGiven);
    }

    private static double? NumberIn(TableRow row, string column) =>
        column switch
        {
            Wear => row.Number(column, 0, 5),
            "efficiency" => row.Number(column, 1e-9, 1),
            _ => row.Number(column, 1e-9),
        };
}
