namespace CncAdvisor.Storage.State;

/// <param name="Lead">How far the host's clock is ahead of the time that is believed.</param>
/// <param name="Doubted">How long the service has run with that lead.</param>
public sealed record ClockState(DateTimeOffset Believed, TimeSpan Lead = default, TimeSpan Doubted = default);

/// <summary>What the database knows of the time, whatever the host's clock says.</summary>
public sealed class ClockRecord(Database database)
{
    /// <summary>Before any was kept, the time of the newest thing stored. Null in a new database.</summary>
    public ClockState? Load()
    {
        var kept = database.WholeRows(
            "clock",
            row => new ClockState(
                row.Time(0),
                TimeSpan.FromMilliseconds(row.GetInt64(1)),
                TimeSpan.FromMilliseconds(row.GetInt64(2))
            ),
            "SELECT believed, lead, doubted, rowid FROM clock"
        );
        string[] tables = ["passes", "audit"];
        var newest = tables.SelectMany(table =>
            database.Query(row => row.PlausibleTime(0), $"SELECT at FROM {table} ORDER BY rowid DESC LIMIT 1")
        );
        return kept.FirstOrDefault() ?? (newest.Max() is { } time ? new(time) : null);
    }

    public void Save(ClockState state) =>
        database.Run(
            "INSERT OR REPLACE INTO clock VALUES (1, $1, $2, $3)",
            state.Believed,
            (long)state.Lead.TotalMilliseconds,
            (long)state.Doubted.TotalMilliseconds
        );

    /// <summary>
    /// Dates back what was stored while the clock was ahead, which would otherwise stay the newest for that long. The audit log
    /// keeps what the clock said.
    /// </summary>
    public void DateBack(TimeSpan lead, DateTimeOffset now)
    {
        var ahead = now + lead / 2;
        var leadMs = (long)lead.TotalMilliseconds;
        database.InTransaction(() =>
        {
            // The totals that are dropped here are summed up again.
            database.Run(
                """
                DELETE FROM hour_totals WHERE hour > (SELECT min(min(at) - $1, $2) - 3600000
                    FROM (SELECT at FROM passes WHERE at > $3 UNION ALL SELECT at FROM cycles WHERE at > $3))
                """,
                leadMs,
                now,
                ahead
            );
            foreach (var table in HistoryTables.OfEvents.Values.Concat(["advice", "edge_runs", "alerts", "notices"]))
                database.Run($"UPDATE {table} SET at = min(at - $1, $2) WHERE at > $3", leadMs, now, ahead);
        });
    }
}
