using System.Text.Json;
using CncAdvisor.Advising;
using CncAdvisor.Advising.Passes;
using CncAdvisor.Advising.Questions;
using CncAdvisor.Advising.Tooling.Pooling;
using CncAdvisor.Shop.Access;
using CncAdvisor.Shop.Plants;
using CncAdvisor.Storage.Sessions;
using CncAdvisor.Storage.State;

namespace CncAdvisor.Shop.Running;

/// <summary>A lathe's advisor with its record: each input is recorded before it is taken, and what comes of it is stored.</summary>
internal sealed class StoredAdvisor
{
    private readonly Facilities shared;
    private readonly Journal journal;
    private readonly Recorder recorder;
    private readonly InsertPool pool;
    private readonly Action<Pass, List<Moment>> onlooker;
    private volatile List<Question> questions;
    private long lateBefore;

    /// <param name="onlooker">Is shown the moments of each pass.</param>
    public StoredAdvisor(PlantMachine machine, Facilities shared, Journal journal, Action<Pass, List<Moment>> onlooker)
    {
        Machine = machine;
        this.shared = shared;
        this.journal = journal;
        this.onlooker = onlooker;
        recorder = shared.Recordings.Open(machine.Id);
        pool = new(shared.Pool, machine.Id);
        Current = Load();
        questions = Current.Questions();
    }

    /// <summary>The advisor takes it up with <see cref="TakeSettings"/>.</summary>
    public PlantMachine Machine { get; set; }
    public Advisor Current { get; private set; }
    public IReadOnlyList<Question> Questions => questions;
    public long LateSamples => lateBefore + Current.LateSamples;

    /// <param name="who">Puts the input in the audit log.</param>
    public AdvisorEvent[] Take(AdvisorInput input, string? who)
    {
        recorder.Add(input, Current, shared.Time.GetUtcNow());
        var events = Current.Apply(input);

        // A link cannot be answered, so what it sent in vain is shown to the supervisors.
        if (who == AuditTrail.Link && events.OfType<Refusal>().FirstOrDefault() is { } refusal)
            events =
            [
                .. events,
                new Alert(AlertKind.EntryRefused, null, $"An entry from the lathe was refused. {refusal.Reason}"),
            ];
        if (events is [Refusal])
            return events;

        var isUneventful = events.Length == 0 && input is Sample or Pooled;
        if (!isUneventful)
            ReviewQuestions();
        if (!isUneventful || journal.WantsCheckpoint(Current.State))
            journal.Store(Current.State, events, who is null ? null : (who, input));
        return events;
    }

    /// <summary>To be called after each input. Returns the next one to take, where the pool has news for a new edge.</summary>
    public AdvisorInput? NewsFromPool(AdvisorEvent[] events) => pool.After(Current, events);

    /// <summary>
    /// The state goes on, with the pass that is being cut. It goes through JSON, as it does into the new recording, so that
    /// nothing stays cached that was worked out under the old settings.
    /// </summary>
    public void TakeSettings()
    {
        var recorded = JsonSerializer.SerializeToUtf8Bytes(Current.State, Json.Compact);
        Replace(Over(JsonSerializer.Deserialize<AdvisorState>(recorded, Json.Compact)));
        ReviewQuestions();
    }

    /// <summary>Drops the state in memory, which a failure may have left half changed. A hold lasts, stored or not.</summary>
    public void Reload()
    {
        var before = Current.State.Guard;
        Replace(Load());
        Current.State.Pass = null;
        Current.State.Guard.Held |= before.Held;
        Current.State.Guard.LastId = Math.Max(Current.State.Guard.LastId, before.LastId);
    }

    public void LeavePool() => pool.Leave();

    /// <summary>Stores what waits for the disk, and keeps an alert open while that fails. Returns a fault that is new.</summary>
    public string? WatchStorage()
    {
        journal.RetryIfDue(Current.State);
        var fault = (journal.Fault, recorder.Fault) switch
        {
            ({ } cause, _) => $"The database {cause} Advice goes on, but a restart would lose what is learned now.",
            (_, { } cause) => $"Recording has stopped ({cause}). Advice goes on; free some disk space.",
            _ => null,
        };
        return journal.Watch(AlertKind.Storage, fault) ? fault : null;
    }

    private void Replace(Advisor next)
    {
        lateBefore = LateSamples;
        Current = next;
    }

    private Advisor Load()
    {
        var read = shared.History.States.Read(Machine.Id);
        var advisor = Over(read.State);
        if (read.LostTools is not [])
            HoldAfterLoss(advisor.State, read);
        return advisor;
    }

    /// <summary>What was lost may have been a worn edge, a ceiling or a hold, so a person must look before advice goes on.</summary>
    private void HoldAfterLoss(AdvisorState state, ReadState read)
    {
        state.Guard.Held = true;
        journal.BeforeNextState(() =>
            read.LostRows.ForEach(row => shared.History.Database.SetAside(row.Table, row.Id))
        );
        var message =
            $"What this lathe had stored of {read.LossInWords()} was damaged, and is set aside. Advice is on hold; change or measure the edges that are in use, and then resume.";
        journal.Store(state, [new Alert(AlertKind.DataLost, null, message)], action: null);
    }

    /// <summary>A recording holds one advisor's inputs, so a new one begins.</summary>
    private Advisor Over(AdvisorState? state)
    {
        var advisor = new Advisor(Machine, state) { Onlooker = onlooker };
        recorder.Rotate();
        pool.Give(advisor);
        return advisor;
    }

    /// <summary>A new one is told of in the transaction that stores its cause, so once.</summary>
    private void ReviewQuestions()
    {
        var known = questions.Select(question => question.Key);
        questions = Current.Questions();
        foreach (var question in questions.ExceptBy(known, question => question.Key))
            journal.WithNextCommit(() => shared.Ask(Machine, question));
    }
}
