using CncAdvisor.Machining.Jobs;
using CncAdvisor.Machining.Reports;

namespace CncAdvisor.Dashboard;

/// <summary>The service's recordings, and replays of them against the simulator.</summary>
public interface IReplayLab
{
    /// <summary>Newest first.</summary>
    IReadOnlyList<SessionEntry> Sessions();

    WhatIfResult Replay(string session, WhatIfChanges changes);
}

/// <param name="Name">Such as lathe-1/20260331T060000.000Z.</param>
public sealed record SessionEntry(
    string Name,
    string Machine,
    DateTimeOffset Started,
    DateTimeOffset Ended,
    long Bytes
);

/// <summary>What is null stays as it was, and so does an end of a band that is 0.</summary>
public sealed record WhatIfChanges(
    Objective? Objective = null,
    double[]? FeedPct = null,
    double[]? SpindlePct = null,
    double? Risk = null,
    double? MaxRoughnessUm = null
);

/// <param name="Plots">SVG.</param>
public sealed record WhatIfResult(Sheet Comparison, Sheet Fitted, IReadOnlyList<string> Plots)
{
    /// <summary>What the changes come to, in a sentence.</summary>
    internal string? Finding { get; init; }

    /// <summary>The comparison with a column for each run.</summary>
    internal Sheet? SideBySide { get; init; }

    /// <summary>The plots again, with the session and the simulation apart.</summary>
    internal Func<Units, IReadOnlyList<(string Happened, string WouldHave)>> PairsIn { get; init; } = _ => [];

    public string ToPage() =>
        Sheet.Page("Replay against the simulator", [Comparison.ToHtml(), Fitted.ToHtml(), .. Plots]);
}
