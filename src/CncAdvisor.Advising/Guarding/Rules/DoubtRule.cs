using CncAdvisor.Advising.Tooling;

namespace CncAdvisor.Advising.Guarding.Rules;

/// <summary>
/// Doubt leads to 100%, never below it. A reduction costs money too, so its reason must hold across the estimate's interval.
/// It judges the solved overrides, so it comes after the other rules.
/// </summary>
internal static class DoubtRule
{
    public const string AsProgrammed =
        "the edge may be worn enough to break a limit, but its wear is not known well; measure it or change it";

    /// <summary>For advice that is solved again at less wear.</summary>
    public static Cap Hold { get; } =
        new(Overrides.None, "the edge's wear is not known well enough to leave the program")
        {
            Remedy = "measure this edge",
        };

    /// <summary>The overrides from which a rise is counted. Lowered ones rested on an age, and end with it.</summary>
    public static Overrides StartFrom(Overrides standing, EdgeWear edge) =>
        edge.Age == EdgeAge.Unknown ? Overrides.None : standing;

    /// <summary>The advice is slower than the program, or there is none, for wear that the edge may well not have.</summary>
    /// <param name="isProgramAllowed">The program itself keeps every limit at the planning wear.</param>
    public static bool SlowsForDoubt(
        Overrides? solved,
        EdgeWear edge,
        double planningWearMm,
        Func<bool> isProgramAllowed
    ) => solved is not { KeepsPace: true } && !edge.IsWellKnownAt(planningWearMm) && !isProgramAllowed();

    /// <summary>
    /// The most wear that an edge is run to, if the program keeps its limits there. The estimate, if it breaks one even at the
    /// low end of the interval. Otherwise null: nothing can be vouched for, and nothing is slowed.
    /// </summary>
    public static double? WearToPlanFor(EdgeWear edge, double mostMm, Func<double, bool> keepsLimits)
    {
        if (mostMm >= edge.Wear.Value && keepsLimits(mostMm))
            return mostMm;
        return keepsLimits(edge.SureWearMm) ? null : edge.Wear.Value;
    }
}
