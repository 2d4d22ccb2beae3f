using System.Runtime.CompilerServices;
using CncAdvisor.Advising;
using CncAdvisor.Machining.Input;

namespace CncAdvisor.Storage.State;

/// <summary>Stores advisors' states. A station comes back as of its newest snapshot, and its advisor runs the ledger on from there.</summary>
public sealed class StateStore(Database database)
{
    private readonly ConditionalWeakTable<AdvisorState, StateWriter> writers = [];

    /// <summary>Refuses a state that is damaged.</summary>
    public AdvisorState? Load(string machine) =>
        Read(machine) is { LostTools: [] } whole
            ? whole.State
            : throw new InputException(
                $"What is stored of {machine} is damaged; `cncadvisor doctor --data \"{database.File.Folder}\"` says what to do."
            );

    /// <summary>Takes what is whole. It changes nothing, so its caller sets the lost rows aside with the state's next commit.</summary>
    public ReadState Read(string machine)
    {
        var read = new StateReader(database, machine).Read();
        if (read is { State: { PendingMigration: null } state, LostTools: [] })
            writers.Add(state, StateWriter.OfStored(database, machine, state));
        return read;
    }

    public void Save(string machine, AdvisorState state)
    {
        if (!writers.TryGetValue(state, out var writer) || !writer.KnowsWhatIsStored(machine))
            writers.AddOrUpdate(state, writer = StateWriter.Afresh(database, machine));
        writer.Write(state);
    }

    /// <summary>Those that have stored a state, also if they have left the plant.</summary>
    public List<string> Machines() =>
        database.Query(
            row => $"{row[0]}",
            "SELECT machine FROM state_parts UNION SELECT machine FROM snapshots UNION SELECT machine FROM state"
        );
}
