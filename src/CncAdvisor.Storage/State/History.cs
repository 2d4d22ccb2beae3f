using System.Globalization;
using System.Text.Json;
using CncAdvisor.Advising;
using CncAdvisor.Advising.Guarding;
using CncAdvisor.Machining.Input;

namespace CncAdvisor.Storage.State;

/// <summary>An event with the time at which the service stored it.</summary>
public sealed record Stored<T>(DateTimeOffset At, T Event);

/// <summary>Suggested, acknowledged and in effect are three separate facts.</summary>
public sealed record AdviceRecord(
    DateTimeOffset At,
    Advice Advice,
    Delivery Delivery,
    DateTimeOffset? Acknowledged,
    DateTimeOffset? InEffect
);

public sealed record OpenAlert(string Id, DateTimeOffset At, AlertKind Kind, string? Tool, string Message);

public sealed record AuditEntry(DateTimeOffset At, string Who, string? Machine, string Action, string Detail);

/// <summary>What each lathe has learned and done. The writing methods belong inside <see cref="Database.InTransaction"/>.</summary>
public sealed class History(Database database)
{
    private const int RowsALot = 500;
    private const int PauseMs = 5;

    private readonly StateStore states = new(database);

    public Database Database => database;

    public StateStore States => states;

    public AdvisorState? LoadState(string machine) => states.Load(machine);

    public void SaveState(string machine, AdvisorState state) => states.Save(machine, state);

    public void Add(string machine, DateTimeOffset at, AdvisorEvent happened)
    {
        if (happened is AdviceIssued(var advice, var delivery))
        {
            database.Run(
                "INSERT OR REPLACE INTO advice VALUES ($1, $2, $3, $4, $5, NULL, NULL)",
                machine,
                Number(advice.Id),
                at,
                delivery.Key(),
                JsonSerializer.Serialize(advice, Json.Compact)
            );
        }
        else if (happened is Revised revised)
        {
            Revise(machine, at, revised);
        }
        else if (HistoryTables.OfEvents.TryGetValue(happened.GetType(), out var table))
        {
            database.Run(
                $"INSERT INTO {table} (machine, at, tool, json) VALUES ($1, $2, $3, $4)",
                machine,
                at,
                HistoryTables.ToolOf(happened),
                JsonSerializer.Serialize<object>(happened, Json.Compact)
            );
        }
    }

    public void MarkAdvice(string machine, string id, DateTimeOffset? acknowledged, DateTimeOffset? inEffect) =>
        database.Run(
            "UPDATE advice SET acknowledged = coalesce(acknowledged, $3), in_effect = coalesce(in_effect, $4) WHERE machine = $1 AND id = $2",
            machine,
            Number(id),
            acknowledged,
            inEffect
        );

    public void OpenAlert(string machine, OpenAlert alert) =>
        database.Run(
            "INSERT OR IGNORE INTO alerts VALUES ($1, $2, $3, $4, $5, $6, NULL, NULL)",
            alert.Id,
            machine,
            alert.At,
            alert.Kind.Key(),
            alert.Tool,
            alert.Message
        );

    public void CloseAlert(string id, DateTimeOffset at, string? who) =>
        database.Run("UPDATE alerts SET closed = $2, closed_by = $3 WHERE id = $1", id, at, who);

    public void Audit(AuditEntry entry) =>
        database.Run(
            "INSERT INTO audit VALUES ($1, $2, $3, $4, $5)",
            entry.At,
            entry.Who,
            entry.Machine,
            entry.Action,
            entry.Detail
        );

    public bool HasAudit(string action, string detail) =>
        database.Query(_ => true, "SELECT 1 FROM audit WHERE action = $1 AND detail = $2 LIMIT 1", action, detail)
            is [_];

    /// <summary>Deletes one lathe's older history. Its state and the audit log stay.</summary>
    public void Prune(string machine, DateTimeOffset before)
    {
        database.Run("DELETE FROM hour_totals WHERE machine = $1 AND hour < $2", machine, before);
        foreach (var table in HistoryTables.OfEvents.Values)
            DeleteInLots(table, "at < $2", machine, before);
        DeleteInLots(
            "advice",
            "id < (SELECT id FROM advice WHERE machine = $1 AND at >= $2 ORDER BY id LIMIT 1)",
            machine,
            before
        );
    }

    /// <summary>Oldest first.</summary>
    public List<Stored<T>> Between<T>(string machine, DateTimeOffset from, DateTimeOffset to)
        where T : AdvisorEvent => Events<T>(machine, tool: null, new(int.MaxValue) { From = from, To = to }).Rows;

    /// <summary>The newest, oldest first.</summary>
    public List<Stored<T>> Latest<T>(string machine, string? tool, int count)
        where T : AdvisorEvent => Events<T>(machine, tool, new(count)).Rows;

    /// <summary>Newest first.</summary>
    public List<AdviceRecord> Advice(string machine, int count) => Advice(machine, new Window(count)).Rows;

    public List<OpenAlert> OpenAlerts(string machine) =>
        database.WholeRows(
            "alerts",
            row => new OpenAlert(
                row.GetString(0),
                row.Time(1),
                row.Named<AlertKind>(2),
                row[3] as string,
                row.GetString(4)
            ),
            "SELECT id, at, kind, tool, message, rowid FROM alerts WHERE machine = $1 AND closed IS NULL ORDER BY at",
            machine
        );

    /// <summary>Newest first.</summary>
    public List<AuditEntry> AuditLog(int count) => AuditLog(new Window(count)).Rows;

    /// <summary>The newest of a window, oldest first.</summary>
    public Page<Stored<T>> Events<T>(string machine, string? tool, Window window)
        where T : AdvisorEvent
    {
        const string Filter = "machine = $6 AND ($7 IS NULL OR tool = $7)";
        var page = HistoryTables.Events<T>().Newest(database, window, Filter, machine, tool);
        return page with { Rows = [.. Enumerable.Reverse(page.Rows)] };
    }

    public Page<AdviceRecord> Advice(string machine, Window window) =>
        HistoryTables.Advice.Newest(database, window, "machine = $6", machine);

    public Page<AuditEntry> AuditLog(Window window) => HistoryTables.Audit.Newest(database, window, filter: "TRUE");

    /// <summary>Lathes wait while a statement runs, so each is short, and they get their turn after it.</summary>
    private void DeleteInLots(string table, string condition, string machine, DateTimeOffset before)
    {
        var lot = $"SELECT rowid FROM {table} WHERE machine = $1 AND {condition} LIMIT {RowsALot}";
        while (database.Run($"DELETE FROM {table} WHERE rowid IN ({lot})", machine, before) == RowsALot)
            Thread.Sleep(PauseMs);
    }

    /// <summary>The advice that was given, and the audit log, stay as they were.</summary>
    private void Revise(string machine, DateTimeOffset now, Revised revised)
    {
        database.Run(
            """
            UPDATE passes SET json = json_patch(passes.json, estimate.value)
            FROM (SELECT id, row_number() OVER (ORDER BY at DESC, id DESC) - 1 AS age
                    FROM (SELECT rowid AS id, at FROM passes WHERE machine = $1 AND tool = $2 ORDER BY at DESC, rowid DESC LIMIT $3)) AS newest
                JOIN json_each($4) AS estimate ON estimate.key = newest.age
            WHERE passes.rowid = newest.id AND json_valid(passes.json)
            """,
            machine,
            revised.Tool,
            revised.Passes.Count,
            JsonSerializer.Serialize(revised.Passes.Reverse(), Json.Compact)
        );
        new EdgeBook(database).ForgetNewest(machine, revised.Tool, revised.EdgesReplaced);
        var times = new EdgeTimes(Latest<Pass>(machine, revised.Tool, revised.Passes.Count + 1), now);
        Replace(machine, revised.Tool, revised.EdgesReplaced, revised.Edges.Select(times.Place));
        Replace(machine, revised.Tool, revised.MeasurementsReplaced, revised.Measurements.Select(times.Place));
    }

    private void Replace<T>(string machine, string tool, int newest, IEnumerable<Timed<T>> instead)
        where T : AdvisorEvent
    {
        var table = HistoryTables.OfEvents[typeof(T)];
        database.Run(
            $"DELETE FROM {table} WHERE rowid IN (SELECT rowid FROM {table} WHERE machine = $1 AND tool = $2 ORDER BY rowid DESC LIMIT $3)",
            machine,
            tool,
            newest
        );
        foreach (var (at, happened) in instead)
            Add(machine, at, happened);
    }

    private static long Number(string id) => long.Parse(id, CultureInfo.InvariantCulture);
}
