using System.Collections.Immutable;
using CncAdvisor.Advising;
using CncAdvisor.Advising.Alerts;
using CncAdvisor.Advising.Passes;
using CncAdvisor.Storage.Folder;
using CncAdvisor.Storage.State;
using Microsoft.Data.Sqlite;

namespace CncAdvisor.Shop.Running;

/// <summary>
/// Stores what one lathe learns and does, and keeps its open alerts. If the database cannot be written, the newest
/// entries wait in memory for the next try, and advice goes on.
/// </summary>
/// <param name="notify">Is called inside the transaction that stores a new alert.</param>
internal sealed class Journal(string machine, History history, TimeProvider time, Action<OpenAlert> notify)
{
    private const int MostUnsaved = 2000;
    private const double CheckpointSeconds = 60;
    private static readonly TimeSpan RetryTime = TimeSpan.FromSeconds(2);

    private readonly List<Action> unsaved = [];
    private readonly Dictionary<AlertKind, string?> watched = [];
    private (OpenPass? Pass, double Seconds) checkpoint;
    private Action? beforeState;
    private bool isStateUnsaved;
    private long lastTry;

    public ImmutableArray<OpenAlert> Alerts { get; private set; } = [.. history.OpenAlerts(machine)];

    /// <summary>Why the last commit failed, to follow "the database" in a sentence; null if all is stored.</summary>
    public string? Fault { get; private set; }

    /// <summary>When a pass starts to cut, and then every minute: after a crash, the cutting since is counted from there.</summary>
    public bool WantsCheckpoint(AdvisorState state)
    {
        if (state.Pass is not { HasFed: true } pass)
            return false;
        if (checkpoint.Pass == pass && pass.Seconds - checkpoint.Seconds < CheckpointSeconds)
            return false;
        checkpoint = (pass, pass.Seconds);
        return true;
    }

    /// <summary>One transaction, so that the state and what came of it are stored together or not at all.</summary>
    public void Store(AdvisorState state, AdvisorEvent[] events, (string Who, AdvisorInput Input)? action)
    {
        var now = time.GetUtcNow();
        foreach (var happened in events)
        {
            if (happened is Alert alert)
                Open(alert);
            else
                unsaved.Add(() => history.Add(machine, now, happened));
        }
        foreach (var alert in Alerts.Where(alert => LatheAlerts.IsOver(alert.Kind, alert.Tool, state, events)))
            Close(alert, null);
        if (action is var (who, input) && AuditWords.Of(input, events) is var (what, detail))
            Audit(who, what, detail);
        Save(state);
    }

    /// <summary>A lathe that is held or idle may have nothing more to store, and its hold must still reach the disk.</summary>
    public void RetryIfDue(AdvisorState state)
    {
        if (Fault is not null && time.GetElapsedTime(lastTry) > RetryTime)
            Save(state);
    }

    /// <summary>For what must be written while the old state's rows are still there.</summary>
    public void BeforeNextState(Action write) => beforeState = write;

    public void Raise(Alert alert)
    {
        Open(alert);
        CommitUnlessStateWaits();
    }

    /// <summary>Saved with the next commit.</summary>
    public void MarkAdvice(string id, DateTimeOffset? acknowledged, DateTimeOffset? inEffect) =>
        unsaved.Add(() => history.MarkAdvice(machine, id, acknowledged, inEffect));

    public void WithNextCommit(Action write) => unsaved.Add(write);

    /// <summary>Keeps an alert open for as long as a fault lasts. True when the fault is new.</summary>
    public bool Watch(AlertKind kind, string? fault)
    {
        if (watched.TryGetValue(kind, out var before) && before is null == fault is null)
            return false;
        watched[kind] = fault;
        if (fault is not null)
            Open(new Alert(kind, null, fault));
        else if (Alerts.FirstOrDefault(alert => alert.Kind == kind) is { } over)
            Close(over, null);
        if (unsaved.Count > 0)
            CommitUnlessStateWaits();
        return fault is not null;
    }

    public void Acknowledge(string alertId, string who)
    {
        var open = Alerts.FirstOrDefault(alert => alert.Id == alertId)
            ?? throw new RejectedException(Rejection.Conflict, "That alert is no longer open.");
        Close(open, who);
        Audit(who, "acknowledge alert", open.Message);
        CommitUnlessStateWaits();
    }

    private void Open(Alert alert)
    {
        var replaced = Alerts.Where(older => older.Kind == alert.Kind && older.Tool == alert.Tool).ToList();
        replaced.ForEach(older => Close(older, null));
        var open = new OpenAlert(
            Guid.CreateVersion7().ToString("N"),
            time.GetUtcNow(),
            alert.Kind,
            alert.Tool,
            alert.Message
        );
        Alerts = Alerts.Add(open);
        unsaved.Add(() => history.OpenAlert(machine, open));

        // People have been told of one that stood open with the same words.
        if (!replaced.Exists(older => older.Message == open.Message))
            unsaved.Add(() => notify(open));
    }

    private void Close(OpenAlert alert, string? who)
    {
        var now = time.GetUtcNow();
        Alerts = Alerts.Remove(alert);
        unsaved.Add(() => history.CloseAlert(alert.Id, now, who));
    }

    private void Audit(string who, string action, string detail)
    {
        var entry = new AuditEntry(time.GetUtcNow(), who, machine, action, detail);
        unsaved.Add(() => history.Audit(entry));
    }

    private void Save(AdvisorState state)
    {
        isStateUnsaved = !Commit(() =>
        {
            beforeState?.Invoke();
            history.SaveState(machine, state);
        });
        if (isStateUnsaved)
            return;
        beforeState = null;
        state.ChangedTools.Clear();
    }

    /// <summary>What came of a state is stored with that state, at the next try.</summary>
    private void CommitUnlessStateWaits()
    {
        if (!isStateUnsaved)
            Commit(() => { });
    }

    private bool Commit(Action first)
    {
        lastTry = time.GetTimestamp();
        try
        {
            history.Database.InTransaction(() =>
            {
                first();
                unsaved.ForEach(write => write());
            });
            unsaved.Clear();
            Fault = null;
        }
        catch (SqliteException failure)
        {
            unsaved.RemoveRange(0, Math.Max(0, unsaved.Count - MostUnsaved));
            Fault = DatabaseFile.Describe(failure);
        }
        catch
        {
            // What cannot be written at all must not fail every later commit.
            unsaved.Clear();
            throw;
        }
        return Fault is null;
    }
}
