using CncAdvisor.Machining.Laws;

namespace CncAdvisor.Advising.Guarding.Rules;

/// <summary>
/// The part has been held against the programmed cut with a worn edge, and unless the job states a limit, against no more.
/// No rise takes the feed past half the nose radius.
/// </summary>
internal static class ForceRule
{
    // For a law that nobody has checked, the cautious ends of what has been measured: wear adds little, and feed much.
    private const double UncheckedWearTerm = 0.85;
    private const double UncheckedFeedExponent = 0.85;

    /// <summary>Real forces may be this many times the library's.</summary>
    private const double LibraryMargin = 1.4;

    private static readonly string[] StatedLimits =
    [
        "feedForce",
        "holderStrength",
        "holderDeflection",
        "workpieceDeflection",
    ];

    public static IEnumerable<Ruling> Of(Situation situation)
    {
        if (MostForce(situation) is { } most)
            yield return ForceBound(situation, most);
        if (situation.Job.Tool.NoseRadiusMm is not { } radius)
            yield break;
        var limit = new Limit("noseRadius", Quantity.Feed, Math.Max(radius / 2, situation.MostFeed), "mm/rev");
        yield return new Bound(
            situation.Programmed.Carry(limit, new(Feed: 1), situation.MostFeed),
            "more would pass half the nose radius"
        );
    }

    /// <summary>As a multiple of the programmed cut's with a worn edge; null where the job's own limits and laws decide.</summary>
    private static double? MostForce(Situation situation)
    {
        var job = situation.Job;
        var stated = Limits.Of(job).FindAll(limit => StatedLimits.Contains(limit.Name));
        if (stated is [])
            return 1;
        if (situation.Operation.HasOwnForce)
            return null;
        var worn = situation.Operation.RegimeAt(Overrides.None, job.Tool.WearLimitMm);
        return Math.Max(1, 1 / (LibraryMargin * stated.Max(limit => limit.Use(job, worn))));
    }

    private static Bound ForceBound(Situation situation, double most)
    {
        var force = situation.Job.Model.TangentialForce;
        var isOwn = situation.Operation.HasOwnForce;
        var law = new RegimeLaw(
            isOwn ? force.Speed : 0,
            isOwn ? force.Feed : Math.Max(force.Feed, UncheckedFeedExponent),
            isOwn && force.Wear > 0 ? force.Wear : UncheckedWearTerm
        );
        var limit = new Limit("force", Quantity.Force, 100 * most, "% of the programmed cut's with a worn edge");
        var reason =
            most > 1
                ? "more would come too near the job's force limit for a library's law; give the job a force law of its own"
                : "the force would pass that of the programmed cut with a worn edge";
        return new(situation.Programmed.Carry(limit, law, 100, situation.Job.Tool.WearLimitMm), reason);
    }
}
