using CncAdvisor.Advising;
using CncAdvisor.Links.Signals;
using CncAdvisor.Machining.Input;
using CncAdvisor.Storage.Tables;

namespace CncAdvisor.Storage.Sessions;

/// <summary>A table whose columns are the telemetry keys. An empty cell keeps the last value, as a key left out does.</summary>
public static class SessionTable
{
    /// <summary>So many rows show how the times are written.</summary>
    private const int HeadRows = 200;

    private static readonly string[] Required = ["time", "state", "tool", "spindleLoadPct", "spindleRpm", "feedMmRev"];

    public static IEnumerable<Sample> Read(Stream stream, string path, Profile? profile) =>
        Read(stream, path, profile, _ => { });

    internal static IEnumerable<Sample> Read(Stream stream, string path, Profile? profile, Action<string> warn)
    {
        var signals = Enum.GetValues<Signal>();
        var table = new Table(
            stream,
            path,
            Required,
            [.. signals.Select(signal => signal.Key()).Except(Required), "date"],
            [.. signals.Where(SampleBuilder.IsText).Select(signal => signal.Key()), "date"],
            profile
        );
        var timeColumn = table.IndexOf("time");
        var dateColumn = table.IndexOf("date");
        string TimeOf(TableRow row)
        {
            var time = row.Text(timeColumn);
            var needsItsDate = dateColumn >= 0 && TimeSpelling.StartsWithTheHour(time);
            return needsItsDate ? $"{row.Text(dateColumn).Split('T')[0]} {time}" : time;
        }
        var times = new TimeSpelling(
            [.. table.Rows().Take(HeadRows).Select(TimeOf)],
            () => table.Rows().Select(TimeOf),
            profile?.TimeFormat,
            table.Numbers
        );

        var columns = signals
            .Skip(1)
            .Select(signal => (Signal: signal, Index: table.IndexOf(signal.Key())))
            .Where(column => column.Index >= 0)
            .ToArray();
        var builder = new SampleBuilder(profile?.Signals.Where(pair => table.Has(pair.Key.Key())).ToDictionary());
        foreach (var row in table.Rows())
        {
            foreach (var (signal, index) in columns)
            {
                if (row.Text(index) is not { Length: > 0 } cell)
                    continue;
                builder.Set(signal, SampleBuilder.IsText(signal) ? SignalValue.Of(cell) : new(row.Number(index), null));
                if (signal == Signal.State && HasUnknownState(builder))
                    throw row.Wrong(
                        index,
                        "is not running, paused, ready or unavailable; correct it, or map it under the state's \"values\" in a --profile"
                    );
            }
            yield return builder.Build(times.Read(TimeOf(row), out var why) ?? throw row.Wrong(timeColumn, why));
        }
        if (table.Warnings().ToList() is not [] and var warnings)
            warn(string.Join('\n', warnings));
    }

    public static void Write(IEnumerable<Sample> samples, TextWriter output)
    {
        output.Write(
            Csv.Line(
                Enum.GetValues<Signal>().Except([Signal.FeedUnit, Signal.Heartbeat]).Select(signal => signal.Key())
            )
        );
        var had = new bool[Enum.GetValues<Signal>().Length];
        foreach (var s in samples)
        {
            object?[] cells =
            [
                s.Time,
                s.State.Key(),
                s.Program,
                s.Tool == "" ? "0" : s.Tool,
                s.SpindleLoadPct,
                s.SpindleRpm,
                s.FeedMmRev,
                s.SpindleOverridePct,
                s.FeedOverridePct,
                s.FeedLoadPct,
                s.DiameterMm,
                s.PartCount,
                s.Block,
                s.Automatic,
                s.ToolLifeUsed,
                s.AcknowledgedId,
                s.ZMm,
                s.WearOffsetXMm,
            ];
            for (var i = 0; i < cells.Length; i++)
            {
                var isLost = had[i] && cells[i] is null;
                had[i] = cells[i] is not null;
                if (isLost)
                    cells[i] = "UNAVAILABLE";
            }
            output.Write(Csv.Line(cells));
        }
    }

    private static bool HasUnknownState(SampleBuilder builder) =>
        builder.TextOf(Signal.State) is { } state && SampleBuilder.StateOf(state) is null;
}
