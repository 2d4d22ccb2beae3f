using CncAdvisor.Shop.Access;
using CncAdvisor.Storage.Sessions;
using CncAdvisor.Storage.State;

namespace CncAdvisor.Shop.Replay;

/// <param name="Name">Such as lathe-1/20260331T060000.000Z.</param>
public sealed record RecordedSession(
    string Name,
    string Machine,
    DateTimeOffset Started,
    DateTimeOffset Ended,
    long Bytes
);

/// <summary>Recordings, and replays of them against the simulator: a service's own, or those of another host.</summary>
public interface ISessions
{
    /// <summary>Newest first.</summary>
    IEnumerable<RecordedSession> All();

    ReplayComparison Replay(string session, ReplayChanges changes);
}

/// <summary>Lets an engineer replay what the service has recorded.</summary>
public sealed class ReplayLab(ISessions sessions, Authority authority)
{
    /// <summary>Newest first.</summary>
    public IEnumerable<RecordedSession> Sessions(Caller who)
    {
        authority.Require(who, Role.Engineer);
        return sessions.All();
    }

    public ReplayComparison Replay(Caller who, string session, ReplayChanges changes)
    {
        authority.Require(who, Role.Engineer);
        return sessions.Replay(session, changes);
    }
}

/// <summary>The recordings of a data folder. It takes only names that it listed itself, never a path.</summary>
internal sealed class FolderSessions(string dataFolder) : ISessions
{
    private readonly Lock oneAtATime = new();

    public string Folder => dataFolder;

    public IEnumerable<RecordedSession> All() =>
        Enumerable
            .Reverse(Recording.List(dataFolder))
            .Select(file => new RecordedSession(NameOf(file), file.Machine, file.Started, file.Ended, file.Bytes));

    public ReplayComparison Replay(string session, ReplayChanges changes)
    {
        using var opened = new Session(
            Recording.List(dataFolder).Find(file => NameOf(file) == session)?.Path
                ?? throw new InputException($"There is no session \"{session}\"; choose one from the list.")
        );
        lock (oneAtATime)
            return WhatIf.Run(new Replayer(opened), changes).Result;
    }

    private static string NameOf(RecordingFile file) =>
        $"{file.Machine}/{Path.GetFileName(file.Path)[..^Recording.Extension.Length]}";
}
