using CncAdvisor.Dashboard;
using CncAdvisor.Storage.Sessions;

namespace CncAdvisor.Replay;

/// <summary>The dashboard's way to the recordings. It takes only names that it listed itself, never a path.</summary>
internal sealed class ReplayLab(string dataFolder) : IReplayLab
{
    private readonly Lock oneAtATime = new();

    public IReadOnlyList<SessionEntry> Sessions() =>
        [
            .. Enumerable
                .Reverse(Recording.List(dataFolder))
                .Select(file => new SessionEntry(NameOf(file), file.Machine, file.Started, file.Ended, file.Bytes)),
        ];

    public WhatIfResult Replay(string session, WhatIfChanges changes)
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
