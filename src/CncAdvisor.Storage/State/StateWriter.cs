using System.Text.Json;
using CncAdvisor.Advising;
using CncAdvisor.Advising.Tooling;
using CncAdvisor.Machining.Input;

namespace CncAdvisor.Storage.State;

/// <summary>Writes one lathe's state. It remembers what is stored, so that a pass writes only what it has added or changed.</summary>
internal sealed class StateWriter
{
    /// <summary>A station's filter is large and follows from its ledger, so it is written only once in so many passes.</summary>
    private const int PassesASnapshot = 100;

    private readonly Database database;
    private readonly string machine;
    private readonly int rollbacks;
    private readonly Dictionary<(string Kind, string Tool), Dictionary<string, object>> stamps = [];
    private readonly Dictionary<string, (int First, int End)> cuttings = [];
    private bool isOnlyNoting;
    private bool wasSuspended;
    private int suspensions;

    private StateWriter(Database database, string machine)
    {
        this.database = database;
        this.machine = machine;
        rollbacks = database.Rollbacks;
    }

    /// <summary>For a state that has just been read.</summary>
    public static StateWriter OfStored(Database database, string machine, AdvisorState state)
    {
        var writer = new StateWriter(database, machine) { isOnlyNoting = true };
        writer.Write(state);
        writer.isOnlyNoting = false;
        return writer;
    }

    /// <summary>For a state that is to take the place of whatever is stored.</summary>
    public static StateWriter Afresh(Database database, string machine)
    {
        foreach (var table in new[] { "state", "state_parts", "snapshots", "cuttings" })
            database.Run($"DELETE FROM {table} WHERE machine = $1", machine);
        return new(database, machine);
    }

    public bool KnowsWhatIsStored(string ofMachine) => ofMachine == machine && rollbacks == database.Rollbacks;

    public void Write(AdvisorState state)
    {
        // A lathe is suspended before it stops or gets other settings, and should then resume exactly where it was.
        var isStopping = state.Guard.Suspended is not null && !wasSuspended;
        wasSuspended = state.Guard.Suspended is not null;
        suspensions += isStopping ? 1 : 0;

        var lathe = StoredLathe.Of(state);
        var slots = state.Guard.Slots.Select((slot, order) => new StoredSlot(order, slot));
        Keep(PartKinds.Lathe, "", [new("", lathe, Stamp: new())]);
        Keep(
            PartKinds.Slot,
            "",
            slots.Select(stored => new Part($"{stored.Slot.Tool} {stored.Slot.Program}", stored, stored.Stamp()))
        );
        foreach (var (tool, front) in state.Tools)
        {
            if (isStopping || state.ChangedTools.Contains(tool) || !cuttings.ContainsKey(tool))
                Write(tool, front.Station);
        }
    }

    private void Write(string tool, Station station)
    {
        var ledger = station.Ledger;
        var stored = StoredStation.Of(station);
        Keep(PartKinds.Station, tool, [new("", stored, JsonSerializer.Serialize(stored, Json.Compact))]);
        Keep(PartKinds.Entry, tool, ledger.Entries.Select(entry => new Part($"{entry.Id}", entry, entry)));
        Keep(PartKinds.Snapshot, tool, SnapshotsOf(station));
        Keep(
            PartKinds.Operation,
            tool,
            station.Operations.Select(each => new Part(
                each.Key,
                each.Value,
                station.ChangedOperations.Contains(each.Key) ? new() : null
            ))
        );
        station.ChangedOperations.Clear();

        var (first, end) = cuttings.GetValueOrDefault(tool, (ledger.First, ledger.First));
        if (first < ledger.First)
            Run("DELETE FROM cuttings WHERE machine = $1 AND tool = $2 AND position < $3", tool, ledger.First);
        for (var position = Math.Max(end, ledger.First); position < ledger.End && !isOnlyNoting; position++)
            Run(
                "INSERT INTO cuttings VALUES ($1, $2, $3, $4)",
                tool,
                position,
                JsonSerializer.Serialize(ledger.At(position), Json.Compact)
            );
        cuttings[tool] = (ledger.First, ledger.End);
    }

    private IEnumerable<Part> SnapshotsOf(Station station)
    {
        var ledger = station.Ledger;
        yield return new(PartKinds.Start, ledger.Start, ledger.Start);
        if (ledger.Middle is { } middle)
            yield return new(PartKinds.Middle, middle, middle);
        yield return new(
            PartKinds.Recent,
            station.Now,
            (station.Now.Position / PassesASnapshot, ledger.Middle, station.SettingsKey, station.Reruns, suspensions)
        );
    }

    /// <summary>Writes those of a group of parts whose stamps have changed, and deletes those that are no longer among them.</summary>
    private void Keep(string kind, string tool, IEnumerable<Part> parts)
    {
        var table = kind == PartKinds.Snapshot ? "snapshots" : "state_parts";
        var before = stamps.GetValueOrDefault((kind, tool)) ?? [];
        var now = stamps[(kind, tool)] = new(before.Count);
        foreach (var (name, value, stamp) in parts)
        {
            var isStored = before.Remove(name, out var old) && (stamp is null || stamp.Equals(old));
            now[name] = stamp ?? name;
            if (!isStored && !isOnlyNoting)
                Run(
                    $"INSERT INTO {table} VALUES ($1, $2, $3, $4, $5) ON CONFLICT DO UPDATE SET deflated = excluded.deflated",
                    kind,
                    tool,
                    name,
                    Deflated.From(value)
                );
        }

        foreach (var name in before.Keys)
            Run($"DELETE FROM {table} WHERE machine = $1 AND kind = $2 AND tool = $3 AND name = $4", kind, tool, name);
    }

    private void Run(string sql, params object?[] values) => database.Run(sql, [machine, .. values]);

    /// <param name="Stamp">Differs from the last if the part has changed; null where it is known not to have.</param>
    private readonly record struct Part(string Name, object Value, object? Stamp);
}
