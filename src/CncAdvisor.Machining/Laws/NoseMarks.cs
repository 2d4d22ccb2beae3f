using CncAdvisor.Machining.Jobs;
using static System.FormattableString;

namespace CncAdvisor.Machining.Laws;

/// <summary>The roughness that the feed marks of a round nose leave. No surface is finer, unless the insert has a wiper.</summary>
public static class NoseMarks
{
    public const double RzOverRa = 4;

    public static double RzUm(double feedMmRev, double radiusMm) => 1000 * feedMmRev * feedMmRev / (8 * radiusMm);

    public static double RaUm(double feedMmRev, double radiusMm) => RzUm(feedMmRev, radiusMm) / RzOverRa;

    /// <summary>The radius that floors a job's roughness. A library's law knows nothing of the nose; a job's own may know better.</summary>
    public static double? FlooringRadiusMm(Job job) =>
        job.Tool.NoseRadiusMm is { } radius && job.Model.HasLibraryRoughness ? radius : null;

    /// <summary>Says so where a job's own law promises a finer surface than its nose leaves.</summary>
    public static string? Warning(Job job, Outcome at)
    {
        if (job.Tool.NoseRadiusMm is not { } radius || !job.Model.HasOwnRoughness)
            return null;
        var coarsest = at.OfEachCut(job).MaxBy(cut => cut.FeedMmRev)!;
        var feed = coarsest.FeedMmRev;
        if (coarsest.RoughnessUm >= RzUm(feed, radius))
            return null;
        var promise = Invariant($"model.roughness promises {coarsest.RoughnessUm:0.##} µm at {feed:0.###} mm/rev");
        var marks = Invariant($"Rz {RzUm(feed, radius):0.#} and Ra {RaUm(feed, radius):0.##} µm");
        return Invariant(
            $"{promise}, but the feed marks of a {radius} mm nose alone leave {marks}. Check the law, or add limits.maxRaUm."
        );
    }
}
