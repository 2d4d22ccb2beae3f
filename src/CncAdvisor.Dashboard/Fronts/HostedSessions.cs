using CncAdvisor.Shop.Replay;

namespace CncAdvisor.Dashboard.Fronts;

/// <summary>Lets the use cases work on an <see cref="IReplayLab"/> that another program supplies.</summary>
internal sealed class HostedSessions(IReplayLab lab) : ISessions
{
    public IEnumerable<RecordedSession> All() =>
        lab.Sessions()
            .Select(entry => new RecordedSession(entry.Name, entry.Machine, entry.Started, entry.Ended, entry.Bytes));

    public ReplayComparison Replay(string session, ReplayChanges changes)
    {
        var result = lab.Replay(
            session,
            new(changes.Objective, changes.FeedPct, changes.SpindlePct, changes.Risk, changes.MaxRoughnessUm)
        );
        return new(result.Comparison, result.Fitted, result.Plots);
    }
}
