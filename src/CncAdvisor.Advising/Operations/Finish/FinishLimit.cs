using CncAdvisor.Machining.Jobs;

namespace CncAdvisor.Advising.Operations;

/// <summary>A job's limit on roughness, in the Ra that a shop measures.</summary>
internal static class FinishLimit
{
    /// <summary>Feed marks alone give 4, and real turned surfaces 4 to 6.</summary>
    public const double RzOverRa = 5;

    public static bool IsStated(Job job) =>
        (TightestRaUm(job) ?? job.Limits.MaxRzUm ?? TightestOfLawUm(job)) is not null;

    /// <summary>The lowest of the limits whose unit is known. The library's laws give Rz; a job's own may give either.</summary>
    public static double? RaUm(Job job)
    {
        var ofLaw = job.Model.HasOwnRoughness ? null : TightestOfLawUm(job);
        return new[] { TightestRaUm(job), job.Limits.MaxRzUm / RzOverRa, ofLaw / RzOverRa }.Min();
    }

    private static double? TightestRaUm(Job job) => job.AllCuts.Min(cut => cut.MaxRaUm ?? job.Limits.MaxRaUm);

    private static double? TightestOfLawUm(Job job) =>
        job.AllCuts.Min(cut => cut.MaxRoughnessUm ?? job.Limits.MaxRoughnessUm);
}
