using CncAdvisor.Machining.Jobs;
using CncAdvisor.Machining.Reports;
using static System.Net.WebUtility;

namespace CncAdvisor.Shop.Replay;

/// <summary>What is null stays as it was, and so does an end of a band that is 0.</summary>
public sealed record ReplayChanges(
    Objective? Objective = null,
    double[]? FeedPct = null,
    double[]? SpindlePct = null,
    double? Risk = null,
    double? MaxRoughnessUm = null
);

/// <summary>A session beside the simulator's runs of it.</summary>
/// <param name="Plots">SVG.</param>
public sealed record ReplayComparison(Sheet Comparison, Sheet Fitted, IReadOnlyList<string> Plots)
{
    /// <summary>What the changes come to, in a sentence.</summary>
    public string? Finding { get; init; }

    /// <summary>The lathe, the span and the settings that it is of, a sentence each.</summary>
    public IReadOnlyList<string> Context { get; init; } = [];

    /// <summary>The comparison with a column for each run.</summary>
    public Sheet? SideBySide { get; init; }

    /// <summary>The plots again, with the session and the simulation apart.</summary>
    public Func<Units, IReadOnlyList<(string Happened, string WouldHave)>> PairsIn { get; init; } = _ => [];

    public string ToPage() =>
        Sheet.Page(
            "Replay against the simulator",
            [
                $"<h2>{HtmlEncode(Finding)}</h2>\n",
                .. Context.Select(sentence => $"<p class=\"note\">{HtmlEncode(sentence)}</p>\n"),
                Comparison.ToHtml(),
                Fitted.ToHtml(),
                .. Plots,
            ]
        );
}
