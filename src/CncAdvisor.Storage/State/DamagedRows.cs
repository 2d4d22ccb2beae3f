using System.Text.Json;
using Microsoft.Data.Sqlite;

namespace CncAdvisor.Storage.State;

/// <summary>The rows of one table and lathe that were set aside.</summary>
/// <param name="Machine">Null for rows that are of no lathe.</param>
public sealed record SetAsideRows(string Table, string? Machine, int Count, long FirstRow)
{
    public string Place()
    {
        var rows = Count == 1 ? $"row {FirstRow}" : $"{Count} rows, from row {FirstRow} on,";
        return $"{rows} of the table {Table}{(Machine is null ? "" : $" ({Machine})")}";
    }

    public string InWords() => $"Damaged data was set aside: {Place()}.";
}

/// <summary>A row that cannot be read is moved to the table set_aside, so that it fails nothing again and is not lost.</summary>
public static class DamagedRows
{
    /// <summary>The rows of one table that can be read. The query's last column is the rowid.</summary>
    public static List<T> WholeRows<T>(
        this Database database,
        string table,
        Func<SqliteDataReader, T> read,
        string sql,
        params object?[] values
    )
    {
        var whole = new List<T>();
        var damaged = new List<long>();
        database.ForEach(Take, sql, values);

        // Those that were set aside have taken the places of others, where the query has a limit.
        return damaged.Count > 0 && database.TrySetAside(table, damaged)
            ? database.WholeRows(table, read, sql, values)
            : whole;

        void Take(SqliteDataReader row)
        {
            try
            {
                whole.Add(read(row));
            }
            catch (Exception failure) when (ShowsDamage(failure))
            {
                damaged.Add(row.GetInt64(row.FieldCount - 1));
            }
        }
    }

    /// <summary>Stored bytes that are not what was written can make a reader fail in any way.</summary>
    public static bool ShowsDamage(Exception failure) =>
        failure is not (SqliteException or OutOfMemoryException or ObjectDisposedException);

    /// <summary>False if none was moved, as on a full disk. The rows are then only passed over.</summary>
    public static bool TrySetAside(this Database database, string table, IEnumerable<long> rows)
    {
        var moved = 0;
        try
        {
            database.InTransaction(() => moved = rows.Sum(row => database.SetAside(table, row)));
            return moved > 0;
        }
        catch (SqliteException)
        {
            return false;
        }
    }

    /// <summary>Belongs inside a transaction. Returns 1, or 0 if the row has gone meanwhile.</summary>
    public static int SetAside(this Database database, string table, long row)
    {
        var found = database.Query(ColumnsOf, $"SELECT * FROM {table} WHERE rowid = $1", row);
        if (found is not [var columns] || database.Run($"DELETE FROM {table} WHERE rowid = $1", row) == 0)
            return 0;
        return database.Run(
            "INSERT INTO set_aside VALUES ($1, $2, $3, $4, $5)",
            DateTimeOffset.UtcNow,
            table,
            row,
            columns.GetValueOrDefault("machine") as string,
            JsonSerializer.Serialize(columns)
        );
    }

    public static List<SetAsideRows> SetAsideRows(this Database database, DateTimeOffset since) =>
        database.Query(
            row => new SetAsideRows($"{row[0]}", row[1] as string, row.GetInt32(2), row.GetInt64(3)),
            "SELECT source, machine, count(*), min(source_row) FROM set_aside WHERE at >= $1 GROUP BY source, machine",
            since
        );

    private static Dictionary<string, object?> ColumnsOf(SqliteDataReader row) =>
        Enumerable.Range(0, row.FieldCount).ToDictionary(row.GetName, i => row.IsDBNull(i) ? null : row[i]);
}
