using CncAdvisor.Machining.Jobs;
using CncAdvisor.Machining.Reports;
using CncAdvisor.Shop.Replay;

namespace CncAdvisor.Dashboard;

/// <summary>Recordings and replays of them, as a program that hosts the dashboard itself supplies them.</summary>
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
    public string? Finding { get; init; }

    /// <summary>The lathe, the span and the settings that it is of.</summary>
    public IReadOnlyList<string> Context { get; init; } = [];

    public string ToPage() =>
        new ReplayComparison(Comparison, Fitted, Plots) { Finding = Finding, Context = Context }.ToPage();
}
