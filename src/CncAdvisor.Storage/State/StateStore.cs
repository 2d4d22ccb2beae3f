using System.Runtime.CompilerServices;
using System.Text.Json;
using CncAdvisor.Advising;
using CncAdvisor.Advising.Tooling;
using CncAdvisor.Advising.Tools;
using CncAdvisor.Machining.Input;
using CncAdvisor.Storage.Migrations;

namespace CncAdvisor.Storage.State;

/// <summary>Stores advisors' states. A station comes back as of its newest snapshot, and its advisor runs the ledger on from there.</summary>
internal sealed class StateStore(Database database)
{
    private readonly ConditionalWeakTable<AdvisorState, StateWriter> writers = [];

    public AdvisorState? Load(string machine)
    {
        var parts = database
            .Query(
                row =>
                    (Kind: row.GetString(0), Tool: row.GetString(1), Part: new Part(row.GetString(2), (byte[])row[3])),
                """
                SELECT kind, tool, name, deflated, rowid AS age FROM state_parts WHERE machine = $1
                UNION ALL SELECT kind, tool, name, deflated, rowid FROM snapshots WHERE machine = $1 ORDER BY age
                """,
                machine
            )
            .ToLookup(row => (row.Kind, row.Tool), row => row.Part);
        if (parts[(PartKinds.Lathe, "")].FirstOrDefault() is not { } lathe)
            return OlderState.In(database, machine);

        var slots = parts[(PartKinds.Slot, "")].Select(part => part.As<StoredSlot>()).OrderBy(stored => stored.Order);
        var tools = parts
            .Where(group => group.Key.Kind == PartKinds.Station)
            .Select(group => group.Key.Tool)
            .ToDictionary(
                tool => tool,
                tool => new ToolState { Station = StationOf(machine, tool, kind => parts[(kind, tool)]) }
            );
        var state = lathe.As<StoredLathe>().With(slots.Select(stored => stored.Slot), tools);
        writers.Add(state, StateWriter.OfStored(database, machine, state));
        return state;
    }

    public void Save(string machine, AdvisorState state)
    {
        if (!writers.TryGetValue(state, out var writer) || !writer.KnowsWhatIsStored(machine))
            writers.AddOrUpdate(state, writer = StateWriter.Afresh(database, machine));
        writer.Write(state);
    }

    private Station StationOf(string machine, string tool, Func<string, IEnumerable<Part>> parts)
    {
        var snapshots = parts(PartKinds.Snapshot).ToDictionary(part => part.Name, part => part.As<StationState>());
        var ledger = new Ledger
        {
            Start = snapshots[PartKinds.Start],
            Middle = snapshots.GetValueOrDefault(PartKinds.Middle),
            Entries = [.. parts(PartKinds.Entry).Select(part => part.As<Entry>()).OrderBy(entry => entry.Id)],
        };
        database
            .Query(
                row => JsonSerializer.Deserialize<Cutting>(row.GetString(0), Json.Compact),
                "SELECT json FROM cuttings WHERE machine = $1 AND tool = $2 ORDER BY position",
                machine,
                tool
            )
            .ForEach(ledger.Add);

        var operations = parts(PartKinds.Operation).ToDictionary(part => part.Name, part => part.As<CutHabit>());
        return parts(PartKinds.Station)
            .Single()
            .As<StoredStation>()
            .With(ledger, snapshots[PartKinds.Recent], operations);
    }

    private sealed record Part(string Name, byte[] Bytes)
    {
        public T As<T>() => Deflated.To<T>(Bytes);
    }
}
