using CncAdvisor.Machining.Jobs;
using CncAdvisor.Machining.Laws;
using CncAdvisor.Programs.Operations;

namespace CncAdvisor.Programs.Review;

/// <summary>A limit that the program breaks, at its worst on one line.</summary>
/// <param name="WearMm">0 if even a sharp edge breaks it, and otherwise the wear limit.</param>
public sealed record BrokenLimit(
    string File,
    int Line,
    string Limit,
    double Value,
    double Bound,
    string Unit,
    double WearMm
)
{
    /// <summary>Rounding in the program's own numbers breaks nothing.</summary>
    private const double LeastUse = 1 + 1e-6;

    public static List<BrokenLimit> In(Job job, ProgramOperation operation, Outcome sharp, Outcome worn)
    {
        var found =
            from limit in Limits.Of(job)
            let cut = limit.Point is { } point
                ? operation.Cuts[point.CutIndex]
                : operation.Cuts.MaxBy(each => each.Seconds)
            let at = limit.Use(job, sharp) > LeastUse ? sharp : worn
            where Holds(limit, limit.Point is null ? operation.Kind : cut.Kind) && limit.Use(job, at) > LeastUse
            orderby at.WearMm, limit.Use(job, at) descending
            select new BrokenLimit(
                cut.File,
                cut.Line,
                limit.Name,
                limit.Value(job, at),
                limit.Bound,
                limit.Unit,
                at.WearMm
            );
        return [.. found.DistinctBy(each => (each.File, each.Line, each.Limit)).OrderBy(each => each.Line)];
    }

    /// <summary>Only the lathe's own limits hold for what is not turning.</summary>
    private static bool Holds(Limit limit, OperationKind kind) =>
        kind switch
        {
            OperationKind.Turning => true,
            OperationKind.Threading => limit.Name is "maxRpm" or "maxFeedRate",
            _ => limit.Name is "maxRpm" or "maxFeedRate" or "power" or "torque" or "cuttingForce",
        };
}
