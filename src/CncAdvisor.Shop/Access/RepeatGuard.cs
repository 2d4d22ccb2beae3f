using System.Collections.Concurrent;
using CncAdvisor.Storage.State;
using Microsoft.Data.Sqlite;

namespace CncAdvisor.Shop.Access;

/// <summary>
/// Makes a request that is repeated under one key act once, across a restart too. The key is stored before the request acts.
/// On a full disk the request acts all the same, and its answer is kept in memory.
/// </summary>
public sealed class RepeatGuard(Database database)
{
    private const int LongestKey = 255;
    private static readonly TimeSpan Kept = TimeSpan.FromDays(1);

    private readonly RequestLog log = new(database);
    private readonly ConcurrentDictionary<(string Who, string Key), Task> running = [];
    private readonly ConcurrentDictionary<(string Who, string Key), KeyedRequest> unstored = [];

    /// <summary>Returns the earlier answer if this is a repeat, and otherwise null, having acted.</summary>
    /// <param name="fingerprint">Stands for all that the request asks.</param>
    /// <param name="act">Returns the answer to keep; null if nothing was done, so that a repeat tries again.</param>
    public async Task<string?> OnceAsync(Caller caller, string key, string fingerprint, Func<Task<string?>> act)
    {
        if (key.Length is 0 or > LongestKey)
            throw new InputException($"An idempotency key must have 1 to {LongestKey} characters; a UUID serves well.");

        var request = new KeyedRequest(caller.AuditName, key, DateTimeOffset.UtcNow, fingerprint, Answer: null);
        var turn = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        while (running.GetOrAdd((request.Who, key), turn.Task) is var first && first != turn.Task)
            await first;
        try
        {
            if (Earlier(request) is { } earlier)
                return AnswerOf(earlier, fingerprint);
            Keep(request);
            Keep(request with { Answer = await act() }, hasEnded: true);
            return null;
        }
        finally
        {
            running.TryRemove((request.Who, key), out _);
            turn.SetResult();
        }
    }

    internal void Prune(DateTimeOffset now)
    {
        foreach (var old in unstored.Where(entry => entry.Value.At < now - Kept))
            unstored.TryRemove(old);
        log.Prune(now - Kept);
    }

    private static string AnswerOf(KeyedRequest earlier, string fingerprint)
    {
        if (earlier.Fingerprint != fingerprint)
            throw new InputException("This idempotency key was used for another request; give each request its own.");
        return earlier.Answer
            ?? throw new RejectedException(
                Rejection.Conflict,
                "The first request with this idempotency key was broken off, and may have acted; look at what stands now, and repeat it under a new key if need be."
            );
    }

    private KeyedRequest? Earlier(KeyedRequest request)
    {
        if (unstored.TryGetValue((request.Who, request.Key), out var inMemory))
            return inMemory.Answer is null ? null : inMemory;
        return log.Find(request.Who, request.Key);
    }

    private void Keep(KeyedRequest request, bool hasEnded = false)
    {
        try
        {
            if (hasEnded && request.Answer is null)
                log.Remove(request.Who, request.Key);
            else
                log.Save(request);
            unstored.TryRemove((request.Who, request.Key), out _);
        }
        catch (SqliteException)
        {
            unstored[(request.Who, request.Key)] = request;
        }
    }
}
