using static System.FormattableString;

namespace CncAdvisor.Advising.Guarding.Reasons;

/// <summary>Puts a reason into one or two sentences: what to set, why, and what would allow more.</summary>
internal static class Sentences
{
    /// <summary>Opens a cause that foretells what a higher override would do.</summary>
    public const string WithMore = "with more, ";

    /// <summary>Any further cause stands only in the advice's binding.</summary>
    private const int MostCauses = 2;

    /// <summary>With a capital, for the start of a sentence or a label.</summary>
    public static string Capital(string words) => words is "" ? "" : char.ToUpperInvariant(words[0]) + words[1..];

    public static string Withdrawal(string reason) => $"Run as programmed: {reason}.";

    /// <param name="wearMm">The wear that the next part may reach; null where the edge's age is not known.</param>
    public static string ChangeRequest(double? wearMm) =>
        wearMm is null
            ? "Change the edge, which is due by the count."
            : Invariant($"Change the edge, whose wear may reach {wearMm:0.00} mm in the next part.");

    public static string Of(Explanation explained) =>
        string.Join(' ', Clauses(explained).Select(clause => Capital($"{Why(clause)}{Remedy(clause.Causes)}.")));

    /// <summary>One sentence, to follow a request for a new edge. That is what matters most, so it gives one cause each and no other remedy.</summary>
    public static string UntilTheChange(Explanation explained)
    {
        var brief = explained with { OfFeed = explained.OfFeed[..1], OfSpeed = explained.OfSpeed[..1] };
        return $"Until then, {string.Join("; ", Clauses(brief).Select(Why))}.";
    }

    private static Clause[] Clauses(Explanation explained)
    {
        var feed = Invariant($"feed {explained.Chosen.FeedOverridePct:0.#}%");
        var speed = Invariant($"speed {explained.Chosen.SpindleOverridePct:0.#}%");
        return explained.OfFeed.SequenceEqual(explained.OfSpeed)
            ? [new($"{feed} and {speed}", explained.OfFeed)]
            : [new(feed, explained.OfFeed), new(speed, explained.OfSpeed)];
    }

    private static string Why(Clause clause)
    {
        var causes = clause.Causes.Take(MostCauses).Select(cause => cause.Words).ToList();
        if (causes is [var first, var second] && first.StartsWith(WithMore, StringComparison.Ordinal))
            causes[1] = second.Replace(WithMore, "", StringComparison.Ordinal);
        return $"{clause.Setting}: {string.Join(", and ", causes)}";
    }

    /// <summary>Only where each cause has one, since any one that is left would hold the override as it is.</summary>
    private static string Remedy(Hindrance[] causes)
    {
        var remedies = causes.Select(cause => cause.Remedy).Distinct().ToList();
        return remedies.Contains(null) || causes.Length > MostCauses
            ? ""
            : $"; to allow more, {string.Join(", and ", remedies)}";
    }

    private sealed record Clause(string Setting, Hindrance[] Causes);
}
