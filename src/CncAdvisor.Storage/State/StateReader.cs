using System.Text.Json;
using CncAdvisor.Advising;
using CncAdvisor.Advising.Migrations;
using CncAdvisor.Advising.Tooling;
using CncAdvisor.Advising.Tools;

namespace CncAdvisor.Storage.State;

/// <summary>A state as far as it could be read.</summary>
/// <param name="State">Null if the lathe has stored none.</param>
/// <param name="LostTools">The stations that are not in it. Empty text stands for what is of the lathe as a whole.</param>
/// <param name="LostRows">The rows of those.</param>
public sealed record ReadState(AdvisorState? State, List<string> LostTools, List<(string Table, long Id)> LostRows)
{
    public string LossInWords() =>
        string.Join(" and ", LostTools.Select(tool => tool == "" ? "its holds and confirmations" : $"tool {tool}"));
}

/// <summary>Reads one lathe's state. A station's rows depend on each other, so one that is damaged costs that station, and no other.</summary>
internal sealed class StateReader(Database database, string machine)
{
    private const string WholeLathe = "";

    private readonly List<string> lostTools = [];
    private readonly List<(string Table, long Id)> lostRows = [];

    public ReadState Read()
    {
        var rows = database.Query(
            row => new Row(row.GetString(0), row.GetInt64(1), $"{row[2]}", $"{row[3]}", $"{row[4]}", row[5]),
            """
            SELECT 'state_parts', rowid AS age, kind, tool, name, deflated FROM state_parts WHERE machine = $1
            UNION ALL SELECT 'snapshots', rowid, kind, tool, name, deflated FROM snapshots WHERE machine = $1 ORDER BY age
            """,
            machine
        );
        return new(rows is [] ? OlderOrNone() : StateOf(rows.ToLookup(row => row.Tool)), lostTools, lostRows);
    }

    private AdvisorState? OlderOrNone()
    {
        var older = Whole(WholeLathe, Older, () => RowsOf("state"));
        return lostTools is [] ? older : Fresh([]);
    }

    /// <summary>As versions up to 4 stored it; null if there is none.</summary>
    private AdvisorState? Older()
    {
        var rows = database.Query(
            row => (Tool: row.GetString(0), Json: JsonElement.Parse((byte[])row[1])),
            "SELECT tool, json FROM state WHERE machine = $1 ORDER BY tool",
            machine
        );
        return rows is [(WholeLathe, var lathe), .. var tools] ? OlderState.Of(lathe, tools) : null;
    }

    private AdvisorState StateOf(ILookup<string, Row> byTool)
    {
        var tools = new Dictionary<string, ToolState>();
        foreach (var rows in byTool.Where(rows => rows.Key != WholeLathe))
        {
            var station = Whole(
                rows.Key,
                () => StationOf(rows.Key, rows.ToLookup(row => row.Kind)),
                () => [.. rows.Select(row => row.Place), .. RowsOf("cuttings", rows.Key)]
            );
            if (station is not null)
                tools[rows.Key] = new() { Station = station };
        }

        var own = byTool[WholeLathe];
        return Whole(
            WholeLathe,
            () => LatheOf(own.ToLookup(row => row.Kind), tools),
            () => own.Select(row => row.Place)
        ) ?? Fresh(tools);
    }

    private AdvisorState LatheOf(ILookup<string, Row> parts, Dictionary<string, ToolState> tools)
    {
        var slots = parts[PartKinds.Slot]
            .Select(part => part.As<StoredSlot>())
            .OrderBy(stored => stored.Order)
            .Select(stored => stored.Slot)
            .Where(slot => !lostTools.Contains(slot.Tool));
        var state = parts[PartKinds.Lathe].Single().As<StoredLathe>().With(slots, tools);
        return state.IsWhole() ? state : throw new InvalidDataException();
    }

    /// <summary>The numbers of its advice go on rising.</summary>
    private AdvisorState Fresh(Dictionary<string, ToolState> tools)
    {
        const string Newest = "SELECT coalesce(max(id), 0) FROM advice WHERE machine = $1 AND typeof(id) = 'integer'";
        return new()
        {
            Tools = tools,
            Guard = new() { LastId = database.Query(row => row.GetInt64(0), Newest, machine)[0] },
        };
    }

    private Station StationOf(string tool, ILookup<string, Row> parts)
    {
        var snapshots = parts[PartKinds.Snapshot].ToDictionary(part => part.Name, part => part.As<StationState>());
        var ledger = new Ledger
        {
            Start = snapshots[PartKinds.Start],
            Middle = snapshots.GetValueOrDefault(PartKinds.Middle),
            Entries = [.. parts[PartKinds.Entry].Select(part => part.As<Entry>()).OrderBy(entry => entry.Id)],
        };
        database.ForEach(
            row =>
                ledger.Add(row.GetInt64(0) == ledger.End ? row.Parsed<Cutting>(1) : throw new InvalidDataException()),
            "SELECT position, json FROM cuttings WHERE machine = $1 AND tool = $2 ORDER BY position",
            machine,
            tool
        );

        var operations = parts[PartKinds.Operation].ToDictionary(part => part.Name, part => part.As<CutHabit>());
        var stored = parts[PartKinds.Station].Single().As<StoredStation>();
        var station = stored.With(ledger, snapshots[PartKinds.Recent], operations);
        return station.IsWhole() ? station : throw new InvalidDataException();
    }

    /// <summary>Null if it is damaged, and its rows are then noted as lost.</summary>
    private T? Whole<T>(string tool, Func<T?> read, Func<IEnumerable<(string, long)>> rows)
        where T : class
    {
        try
        {
            return read();
        }
        catch (Exception failure) when (DamagedRows.ShowsDamage(failure))
        {
            lostTools.Add(tool);
            lostRows.AddRange(rows());
            return null;
        }
    }

    private List<(string, long)> RowsOf(string table, string? tool = null) =>
        database.Query(
            row => (table, row.GetInt64(0)),
            $"SELECT rowid FROM {table} WHERE machine = $1 AND ($2 IS NULL OR tool = $2)",
            machine,
            tool
        );

    private sealed record Row(string Table, long Id, string Kind, string Tool, string Name, object Bytes)
    {
        public (string, long) Place => (Table, Id);

        public T As<T>() => Deflated.To<T>((byte[])Bytes);
    }
}
