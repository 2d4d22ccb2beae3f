namespace CncAdvisor.Storage.State;

/// <summary>A request that carried an idempotency key.</summary>
/// <param name="Fingerprint">Stands for all that it asked.</param>
/// <param name="Answer">Null until it has ended.</param>
public sealed record KeyedRequest(string Who, string Key, DateTimeOffset At, string Fingerprint, string? Answer);

/// <summary>The requests that must not act again, with their answers.</summary>
public sealed class RequestLog(Database database)
{
    public KeyedRequest? Find(string who, string key) =>
        database
            .WholeRows(
                "requests",
                row => new KeyedRequest(who, key, row.Time(0), row.GetString(1), row[2] as string),
                "SELECT at, fingerprint, answer, rowid FROM requests WHERE who = $1 AND key = $2",
                who,
                key
            )
            .FirstOrDefault();

    public void Save(KeyedRequest request) =>
        database.Run(
            "INSERT OR REPLACE INTO requests VALUES ($1, $2, $3, $4, $5)",
            request.Who,
            request.Key,
            request.At,
            request.Fingerprint,
            request.Answer
        );

    public void Remove(string who, string key) =>
        database.Run("DELETE FROM requests WHERE who = $1 AND key = $2", who, key);

    public void Prune(DateTimeOffset before) => database.Run("DELETE FROM requests WHERE at < $1", before);
}
