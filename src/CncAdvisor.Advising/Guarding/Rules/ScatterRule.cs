using CncAdvisor.Advising.Operations;
using static System.FormattableString;

namespace CncAdvisor.Advising.Guarding.Rules;

/// <summary>
/// Load that scatters far more than usual takes a rise back. It may be chatter or a chip nest, and samples this slow cannot
/// say which. A nest goes away, so the rise is tried once more. The second time leaves a ceiling, a step below.
/// </summary>
internal static class ScatterRule
{
    private const string Name = "loadScatter";

    public static IEnumerable<Ruling> Of(Situation situation)
    {
        var scatter = situation.Habit?.AllCalls.Select(call => call.Scatter).MaxBy(each => each.CalmPassesAwaited);
        if (scatter is { CalmPassesAwaited: > 0 and var passes })
            yield return new Cap(Overrides.None, $"{InWords(scatter)}, which may be chatter or a chip nest", Name)
            {
                Remedy = passes == 1 ? "run one more calm pass" : $"run {passes} calm passes",
                IsTemporary = true,
            };
        if (situation.Proof?.Ceiling is { Cause: CeilingCause.LoadScatter } ceiling)
            yield return new Cap(
                ceiling.Most,
                $"the load scattered again at {ceiling.Seen.InWords()}, which may be chatter",
                Name
            )
            {
                Remedy = "have a supervisor lift the ceiling",
            };
    }

    public static string InWords(LoadScatter scatter) =>
        Invariant($"the load scattered by {scatter.HighPoints:0.#} points where {scatter.UsualPoints:0.#} is usual");
}
