using System.Globalization;
using CncAdvisor.Machining.Input;
using Microsoft.Data.Sqlite;

namespace CncAdvisor.Storage.State;

/// <summary>Asks for the newest rows of a span of time, from its start up to just before its end.</summary>
public sealed record Window(int Count)
{
    public DateTimeOffset? From { get; init; }
    public DateTimeOffset? To { get; init; }

    /// <summary>That of an earlier page, to go on with the rows before it.</summary>
    public string? Cursor { get; init; }
}

/// <param name="Older">The cursor for the rows before these; null if there are none.</param>
public sealed record Page<T>(List<T> Rows, string? Older);

/// <summary>Reads a table from its newest row back. A cursor names a row, so rows that are added meanwhile shift nothing.</summary>
/// <param name="Order">The column that rises with each row.</param>
internal sealed record Paging<T>(string Table, string Columns, string Order, Func<SqliteDataReader, T> Read)
{
    /// <summary>Newest first.</summary>
    /// <param name="filter">Its parameters start at $6.</param>
    public Page<T> Newest(Database database, Window window, string filter, params object?[] values)
    {
        var (order, rowId) = window.Cursor is null ? (long.MaxValue, long.MaxValue) : Parse(window.Cursor);
        var found = database.WholeRows(
            Table,
            row => (Row: Read(row), Cursor: $"{row.GetInt64(row.FieldCount - 2)}_{row.GetInt64(row.FieldCount - 1)}"),
            $"""
            SELECT {Columns}, {Order}, rowid FROM {Table}
            WHERE {filter} AND at >= $1 AND +at < $2 AND {Order} <= $3 AND ({Order} < $3 OR rowid < $4)
            ORDER BY {Order} DESC, rowid DESC LIMIT $5
            """,
            [
                window.From ?? DateTimeOffset.MinValue,
                window.To ?? DateTimeOffset.MaxValue,
                // The index by time is entered at the nearer of the two ends.
                Order == "at"
                    ? Math.Min(order, window.To?.ToUnixTimeMilliseconds() ?? order)
                    : order,
                rowId,
                window.Count + 1L,
                .. values,
            ]
        );
        var shown = found.Take(window.Count).ToList();
        var hasOlder = shown.Count > 0 && found.Count > shown.Count;
        return new(shown.ConvertAll(each => each.Row), hasOlder ? shown[^1].Cursor : null);
    }

    /// <summary>Sets aside every row that cannot be read.</summary>
    public void ReadAll(Database database) =>
        database.WholeRows(Table, row => Read(row) is not null, $"SELECT {Columns}, rowid FROM {Table}");

    private static (long Order, long RowId) Parse(string cursor)
    {
        static long? Number(string text) => long.TryParse(text, CultureInfo.InvariantCulture, out var n) ? n : null;
        return Array.ConvertAll(cursor.Split('_'), Number) is [{ } order, { } rowId]
            ? (order, rowId)
            : throw new InputException(
                $"cursor is \"{cursor}\"; give one that an earlier answer named, or leave it out."
            );
    }
}
