using System.Text.Json;
using CncAdvisor.Machining.Input;
using Microsoft.Data.Sqlite;

namespace CncAdvisor.Storage.State;

/// <summary>Reads a column, and throws where it does not hold what was written there.</summary>
internal static class StoredValues
{
    private static readonly JsonSerializerOptions Strict = new(Json.Compact) { RespectNullableAnnotations = true };
    private static readonly long LatestMs = new DateTimeOffset(9000, 1, 1, 0, 0, 0, default).ToUnixTimeMilliseconds();

    public static DateTimeOffset Time(this SqliteDataReader row, int column) =>
        DateTimeOffset.FromUnixTimeMilliseconds((long)row[column]);

    public static DateTimeOffset? TimeOrNull(this SqliteDataReader row, int column) =>
        row.IsDBNull(column) ? null : row.Time(column);

    public static T Parsed<T>(this SqliteDataReader row, int column) =>
        JsonSerializer.Deserialize<T>(row.GetString(column), Strict)
        ?? throw new JsonException($"The stored {typeof(T).Name} is null.");

    /// <summary>By its name alone: a number would pass for any value, such as a role above all others.</summary>
    public static T Named<T>(this SqliteDataReader row, int column)
        where T : struct, Enum =>
        Enum.GetValues<T>()
            .Single(value => value.ToString().Equals(row.GetString(column), StringComparison.OrdinalIgnoreCase));

    /// <summary>Null for anything else, where the row is of use without its time.</summary>
    public static DateTimeOffset? PlausibleTime(this SqliteDataReader row, int column) =>
        row[column] is long ms and > 0 && ms < LatestMs ? row.Time(column) : null;
}
