using CncAdvisor.Advising.Guarding.Rules;

namespace CncAdvisor.Advising.Guarding.Reasons;

/// <summary>One thing that keeps an override from a better value.</summary>
/// <param name="Name">In the advice's binding; null for what is no limit, or soon passes.</param>
/// <param name="Remedy">What to do to allow more, as an order.</param>
internal sealed record Hindrance(string? Name, string Words, string? Remedy = null)
{
    /// <summary>It allows no rise at all, of either override.</summary>
    public bool HoldsBoth { get; init; }

    public static Hindrance Of(Cap cap) =>
        new(cap.Name, cap.Reason, cap.Remedy) { HoldsBoth = cap.Most == Overrides.None };

    public static Hindrance OfBand(string name, double topPct) =>
        new(name, FormattableString.Invariant($"its band ends at {topPct:0.#}%"), "have an engineer widen the band");
}

/// <summary>Why each override is what it is. Lifting all of either list would change the advice.</summary>
internal sealed record Explanation(Overrides Chosen, Hindrance[] OfFeed, Hindrance[] OfSpeed)
{
    public string[] Binding => [.. OfFeed.Concat(OfSpeed).Select(cause => cause.Name).OfType<string>().Distinct()];
}
