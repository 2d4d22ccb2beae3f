using CncAdvisor.Machining.Laws;

namespace CncAdvisor.Advising.Guarding.Rules;

/// <summary>
/// The part has been held against the programmed cut with a worn edge, and unless the job states a limit, against no more.
/// No rise takes the feed past half the nose radius.
/// </summary>
internal static class ForceRule
{
    /// <summary>A figure that nobody has checked is taken so many of its standard deviations to the cautious side.</summary>
    private const double CautiousDeviations = 1;

    /// <summary>Less for the wear term that load has shown, since the planning wear beside it is on the cautious side already.</summary>
    private const double WearTermDeviations = 0.5;

    /// <summary>The library's forces are those of its highest source, and real ones may be this many deviations above.</summary>
    private const double LibraryDeviations = 2;

    /// <summary>Until load has shown otherwise, a millimetre of wear adds no more than this share.</summary>
    private const double UnseenWearTerm = 0.85;

    private static readonly string[] StatedLimits =
    [
        "cuttingForce",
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
        var reason = FormattableString.Invariant(
            $"no rise takes the feed past half the nose radius, {radius / 2:0.###} mm/rev"
        );
        yield return new Bound(situation.Programmed.Carry(limit, new(Feed: 1), situation.MostFeed), reason)
        {
            Remedy = "fit an insert with a larger nose",
        };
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
        var margin = Math.Exp(LibraryDeviations * situation.Operation.LibraryMaterial.SpecificForce.RelativeSpread);
        return Math.Max(1, 1 / (margin * stated.Max(limit => limit.Use(job, worn))));
    }

    /// <summary>The cautious side is where wear adds little and feed much: a sharp edge then earns least.</summary>
    private static RegimeLaw LawOf(Situation situation)
    {
        var force = situation.Job.Model.TangentialForce;
        var wearTerm = situation.Calibration.WearTerm(-WearTermDeviations) ?? UnseenWearTerm;
        if (situation.Operation.HasOwnForce)
            return new(force.Speed, force.Feed, force.Wear > 0 ? force.Wear : wearTerm);
        return new(0, force.Feed + CautiousDeviations * situation.Operation.LibraryMaterial.Mc.Spread, wearTerm);
    }

    private static Bound ForceBound(Situation situation, double most)
    {
        var limit = new Limit("force", Quantity.Force, 100 * most, "% of the programmed cut's with a worn edge");
        var carried = situation.Programmed.Carry(limit, LawOf(situation), 100, situation.Job.Tool.WearLimitMm);
        if (most > 1)
            return new(carried, "with more, the force would come too near the job's limit for a library's law")
            {
                Remedy = "give the job a force law of its own",
            };
        return new(carried, "with more, the force would pass that of the programmed cut with a worn edge")
        {
            Remedy = "state a force limit in a job",
        };
    }
}
