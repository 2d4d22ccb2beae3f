using CncAdvisor.Advising;
using CncAdvisor.Links.Signals;
using CncAdvisor.Machining.Input;
using CncAdvisor.Storage.Tables;

namespace CncAdvisor.Storage.Sessions;

/// <summary>Turns the rows of a session table into samples.</summary>
internal sealed class SampleRowReader
{
    /// <summary>So many rows show how the times are written.</summary>
    private const int HeadRows = 200;

    /// <summary>A bad row is a lone one, as after a power cut, if so many good rows lie between it and the last. Otherwise the table is not understood.</summary>
    private const int RowsBetweenBadOnes = 100;

    private static readonly string[] Required = ["time", "state", "tool", "spindleLoadPct", "spindleRpm", "feedMmRev"];

    private readonly Table table;
    private readonly int timeColumn;
    private readonly int dateColumn;
    private readonly (Signal Signal, int Index)[] columns;
    private readonly TimeSpelling times;
    private readonly SampleBuilder builder;

    /// <summary>Maps a state by the profile, before it is known whether its row is kept.</summary>
    private readonly SampleBuilder trial;

    /// <summary>Those of the row that is being read, by column.</summary>
    private readonly SignalValue?[] values;

    public SampleRowReader(Stream stream, string path, Profile? profile)
    {
        var signals = Enum.GetValues<Signal>();
        table = new(
            stream,
            path,
            Required,
            [.. signals.Select(signal => signal.Key()).Except(Required), "date"],
            [.. signals.Where(SampleBuilder.IsText).Select(signal => signal.Key()), "date"],
            profile
        );
        timeColumn = table.IndexOf("time");
        dateColumn = table.IndexOf("date");
        columns =
        [
            .. signals
                .Skip(1)
                .Select(signal => (Signal: signal, Index: table.IndexOf(signal.Key())))
                .Where(column => column.Index >= 0),
        ];
        times = new(
            [.. table.SoundRows().Take(HeadRows).Select(TimeOf)],
            () => table.SoundRows().Select(TimeOf),
            profile?.TimeFormat,
            table.Numbers
        );
        var maps = profile?.Signals.Where(pair => table.Has(pair.Key.Key())).ToDictionary();
        builder = new(maps);
        trial = new(maps);
        values = new SignalValue?[columns.Length];
    }

    /// <summary>Is told of the first lone bad row, and such rows are then passed over. Without it, any bad row is an error.</summary>
    public Action<string>? OnBadRow { get; init; }

    public IEnumerable<Sample> Samples()
    {
        int? lastBad = null;
        foreach (var (index, row) in table.UncheckedRows().Index())
        {
            Sample sample;
            try
            {
                sample = SampleOf(row.Checked());
            }
            catch (InputException fault) when (OnBadRow is not null && IsLone(index, lastBad))
            {
                if (lastBad is null)
                    OnBadRow($"{fault.Message} Such rows were passed over.");
                lastBad = index;
                continue;
            }
            yield return sample;
        }
    }

    /// <summary>What its user should know, once the samples have been read.</summary>
    public List<string> Warnings() => [.. table.Warnings()];

    private static bool IsLone(int index, int? lastBad) =>
        lastBad is { } last ? index - last > RowsBetweenBadOnes : index > 0;

    /// <summary>The whole row is read before any of it is kept, so that a bad one leaves no value behind.</summary>
    private Sample SampleOf(TableRow row)
    {
        var time = times.Read(TimeOf(row), out var why) ?? throw row.Wrong(timeColumn, why);
        for (var i = 0; i < columns.Length; i++)
            values[i] = ValueOf(row, columns[i].Signal, columns[i].Index);
        for (var i = 0; i < columns.Length; i++)
        {
            if (values[i] is { } value)
                builder.Set(columns[i].Signal, value);
        }
        return builder.Build(time);
    }

    /// <summary>Null for an empty cell.</summary>
    private SignalValue? ValueOf(TableRow row, Signal signal, int index)
    {
        if (row.Text(index) is not { Length: > 0 } cell)
            return null;
        var value = SampleBuilder.IsText(signal) ? SignalValue.Of(cell) : new(row.Number(index), null);
        if (signal == Signal.State && IsUnknownState(value))
            throw row.Wrong(
                index,
                "is not running, paused, ready or unavailable; correct it, or map it under the state's \"values\" in a --profile"
            );
        return value;
    }

    private string TimeOf(TableRow row)
    {
        var time = row.Text(timeColumn);
        var needsItsDate = dateColumn >= 0 && TimeSpelling.StartsWithTheHour(time);
        return needsItsDate ? $"{row.Text(dateColumn).Split('T')[0]} {time}" : time;
    }

    private bool IsUnknownState(SignalValue value)
    {
        trial.Set(Signal.State, value);
        return trial.TextOf(Signal.State) is { } state && SampleBuilder.StateOf(state) is null;
    }
}
