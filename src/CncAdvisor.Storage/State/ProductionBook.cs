using CncAdvisor.Advising;
using Microsoft.Data.Sqlite;

namespace CncAdvisor.Storage.State;

/// <summary>What a lathe made in a span of time, and what that took by its jobs' laws.</summary>
/// <param name="Parts">Finished cycles.</param>
/// <param name="Programmed">What the programmed regime would have taken.</param>
public sealed record Production(int Parts, int Edges, Spending Spent, Spending Programmed)
{
    public double SavedCost() => Programmed.Cost - Spent.Cost;

    public static Production Sum(IReadOnlyCollection<Production> all) =>
        new(
            all.Sum(each => each.Parts),
            all.Sum(each => each.Edges),
            Sum([.. all.Select(each => each.Spent)]),
            Sum([.. all.Select(each => each.Programmed)])
        );

    private static Spending Sum(Spending[] all) =>
        new(all.Sum(each => each.Minutes), all.Sum(each => each.Cost), all.Sum(each => each.EnergyKwh));
}

/// <summary>
/// Sums up production over any span. Hours that are over are summed once, into hour_totals, so a year reads as few rows as a
/// busy day. A trigger drops the totals from any hour on into which a row is added later.
/// </summary>
public sealed class ProductionBook(Database database)
{
    private const long HourMs = 3_600_000;

    private const string Totals = """
        total(parts), total(spent_minutes), total(spent_cost), total(spent_kwh),
        total(programmed_minutes), total(programmed_cost), total(programmed_kwh)
        """;

    /// <summary>From its start up to just before its end.</summary>
    public Production Between(string machine, DateTimeOffset from, DateTimeOffset to) =>
        database.Query(
            ProductionIn,
            $"""
            WITH summed AS MATERIALIZED (
                SELECT coalesce(min(hour), $3) AS first, coalesce(max(hour) + {HourMs}, $3) AS after
                FROM hour_totals WHERE machine = $1 AND hour >= $2 AND hour <= $3 - {HourMs})
            SELECT {Totals}, (SELECT count(*) FROM edges WHERE machine = $1 AND at >= $2 AND at < $3) FROM (
                {RowsBetween("$2", "(SELECT first FROM summed)")}
                UNION ALL SELECT parts, spent_minutes, spent_cost, spent_kwh, programmed_minutes, programmed_cost, programmed_kwh
                    FROM hour_totals WHERE machine = $1 AND hour >= $2 AND hour <= $3 - {HourMs}
                UNION ALL {RowsBetween("(SELECT after FROM summed)", "$3")})
            """,
            machine,
            from,
            to
        )[0];

    /// <summary>Sums up the lathe's oldest hour that is over and has no total yet. False if there is none.</summary>
    public bool SumUpNextHour(string machine, DateTimeOffset now)
    {
        if (NextHour(machine) is not { } hour || hour + HourMs > now.ToUnixTimeMilliseconds())
            return false;

        foreach (var table in new[] { "passes", "cycles" })
        {
            var sql = $"SELECT rowid FROM {table} WHERE machine = $1 AND at >= $2 AND at < $3 AND NOT json_valid(json)";
            if (database.Query(row => row.GetInt64(0), sql, machine, hour, hour + HourMs) is [_, ..] damaged)
                database.TrySetAside(table, damaged);
        }

        // A row may have been added to an earlier hour meanwhile, and that hour must then come first.
        database.Run(
            $"""
            INSERT INTO hour_totals SELECT $1, $2, {Totals} FROM ({RowsBetween("$2", $"$2 + {HourMs}")})
            HAVING ({FirstUnsummed}) - $2 BETWEEN 0 AND {HourMs - 1}
            """,
            machine,
            hour
        );
        return true;
    }

    /// <summary>The time of the oldest row that no total covers.</summary>
    private static string FirstUnsummed
    {
        get
        {
            var after = $"(SELECT coalesce(max(hour) + {HourMs}, 0) FROM hour_totals WHERE machine = $1)";
            string Oldest(string table) =>
                $"SELECT min(at) AS at FROM {table} WHERE machine = $1 AND at >= {after} AND typeof(at) = 'integer'";
            return $"SELECT min(at) FROM ({Oldest("passes")} UNION ALL {Oldest("cycles")})";
        }
    }

    private static string RowsBetween(string from, string to) =>
        $"""
            SELECT 0 AS parts, json ->> '$.spent.minutes' AS spent_minutes, json ->> '$.spent.cost' AS spent_cost,
                json ->> '$.spent.energyKwh' AS spent_kwh, json ->> '$.programmed.minutes' AS programmed_minutes,
                json ->> '$.programmed.cost' AS programmed_cost, json ->> '$.programmed.energyKwh' AS programmed_kwh
                FROM passes WHERE machine = $1 AND at >= {from} AND at < {to} AND json_valid(json)
            UNION ALL SELECT coalesce(json ->> '$.finished', json ->> '$.complete'), 0, 0, 0, 0, 0, 0
                FROM cycles WHERE machine = $1 AND at >= {from} AND at < {to} AND json_valid(json)
            """;

    private static Production ProductionIn(SqliteDataReader row)
    {
        Spending From(int column) => new(row.GetDouble(column), row.GetDouble(column + 1), row.GetDouble(column + 2));
        return new(Parts: row.GetInt32(0), Edges: row.GetInt32(7), Spent: From(1), Programmed: From(4));
    }

    private long? NextHour(string machine) =>
        database.Query(row => row[0] as long?, FirstUnsummed, machine)[0] / HourMs * HourMs;
}
