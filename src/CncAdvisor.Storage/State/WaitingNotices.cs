using System.Text.Json;
using System.Text.Json.Serialization;
using CncAdvisor.Machining.Input;
using Microsoft.Data.Sqlite;

namespace CncAdvisor.Storage.State;

/// <summary>An alert as it is sent out. This is a webhook's body.</summary>
/// <param name="Id">The alert's, so that a receiver can tell a repeat.</param>
public sealed record Notice(
    string Id,
    DateTimeOffset At,
    string Machine,
    string? Line,
    string? Tool,
    string Kind,
    string Message
)
{
    /// <summary>An HTML file that goes with a mail. A webhook does not get it.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Page { get; init; }
}

/// <summary>The notices that have not reached their receivers yet. A receiver is known by a hash, since its address may be a secret.</summary>
public sealed class WaitingNotices(Database database)
{
    public void Add(string receiver, Notice notice) =>
        database.Run(
            "INSERT OR IGNORE INTO notices VALUES ($1, $2, $3, $4, 0)",
            notice.Id,
            receiver,
            notice.At,
            JsonSerializer.Serialize(notice, Json.Compact)
        );

    /// <summary>The oldest of those tried least, so that one that is always refused holds up no other.</summary>
    public Notice? Next(string receiver) =>
        database
            .WholeRows(
                "notices",
                NoticeIn,
                "SELECT json, rowid FROM notices WHERE receiver = $1 ORDER BY tries, rowid LIMIT 1",
                receiver
            )
            .FirstOrDefault();

    public int Waiting(string receiver) =>
        database.Query(row => row.GetInt32(0), "SELECT count(*) FROM notices WHERE receiver = $1", receiver)[0];

    public void Remove(string receiver, string id) =>
        database.Run("DELETE FROM notices WHERE receiver = $1 AND id = $2", receiver, id);

    public void CountRefusal(string receiver, string id) =>
        database.Run("UPDATE notices SET tries = tries + 1 WHERE receiver = $1 AND id = $2", receiver, id);

    /// <summary>Returns how many were given up.</summary>
    public int GiveUpOlderThan(DateTimeOffset time) => database.Run("DELETE FROM notices WHERE at < $1", time);

    /// <summary>Sets aside every row that cannot be read.</summary>
    public void ReadAll() => database.WholeRows("notices", NoticeIn, "SELECT json, rowid FROM notices");

    private static Notice NoticeIn(SqliteDataReader row) =>
        row.Parsed<Notice>(0) is { Id: not null } whole ? whole : throw new InvalidDataException();
}
