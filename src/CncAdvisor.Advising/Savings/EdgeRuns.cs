using MathNet.Numerics.Statistics;

namespace CncAdvisor.Advising.Savings;

/// <summary>Sums up an edge that has come out, from its passes. An edge whose whole life was not seen gives nothing.</summary>
public static class EdgeRuns
{
    /// <summary>Passes that account for less of an edge's cutting than this have a gap among them.</summary>
    private const double LeastShareSeen = 0.95;

    /// <summary>So large a share of an edge's passes may run under something else, and it is still of its kind.</summary>
    private const double StrayShare = 0.1;

    /// <summary>A change that only the life counter tells is known one pass late, so one stray is allowed from so many passes on.</summary>
    private const int FewestWithAStray = 4;

    // Time out of the cut counts up to this factor of the usual and so many seconds. The rest was a hold.
    private const double LongestIdleFactor = 2;
    private const double LongestIdleSeconds = 2;

    /// <param name="passes">The tool's, oldest first. Those of the edge must be among them.</param>
    public static List<EdgeRun> Of(Timed<EdgeEnded> ended, IReadOnlyList<Timed<Pass>> passes)
    {
        var own = passes.Where(timed => timed.Event.Edge == ended.Event.Edge).ToList();
        var all = own.ConvertAll(timed => timed.Event);
        if (!IsSeenWhole(ended.Event, all) || KindOf(all) is not { } ranUnder)
            return [];

        var isInTrial = all.TrueForAll(pass => pass.Terms!.TrialArm == ranUnder);
        var cuttingSeconds = all.Sum(pass => pass.CuttingSeconds);
        return
        [
            .. own.GroupBy(timed => (timed.Event.Program, timed.Event.Terms!.Edits))
                .Select(operation => new EdgeRun
                {
                    Program = operation.Key.Program,
                    Tool = ended.Event.Tool,
                    Edits = operation.Key.Edits,
                    EndedAt = ended.At,
                    RanUnder = ranUnder,
                    InTrial = isInTrial,
                    Parts = operation.Count(StartsAPart),
                    Seconds = SecondsOf(operation.Select(timed => timed.Event)),
                    EdgeShare = operation.Sum(timed => timed.Event.CuttingSeconds) / cuttingSeconds,
                    EstimatedSaving = operation.Sum(timed => EstimatedSavingOf(timed.Event)),
                    Made = WhenMade(operation),
                })
                .Where(run => run.Parts > 0),
        ];
    }

    private static bool IsSeenWhole(EdgeEnded ended, List<Pass> passes)
    {
        if (
            ended.IsPartial
            || passes is not [{ Terms.AgeIsKnown: true }, ..]
            || passes.Exists(pass => pass.Terms is null)
        )
            return false;
        var minutes = passes.Sum(pass => pass.CuttingSeconds) / 60;
        return passes.Count == ended.Passes && minutes >= LeastShareSeen * ended.Minutes;
    }

    /// <summary>Null where the operator's own overrides had a hand in it.</summary>
    private static RanUnder? KindOf(List<Pass> passes)
    {
        int Count(RanUnder kind) => passes.Count(pass => pass.Terms!.RanUnder == kind);
        var strays = passes.Count >= FewestWithAStray ? Math.Max(1, StrayShare * passes.Count) : 0;
        if (Count(RanUnder.Operator) > strays)
            return null;
        return Count(RanUnder.Advice) > strays ? RanUnder.Advice : RanUnder.Program;
    }

    private static bool StartsAPart(Timed<Pass> timed) => timed.Event.Terms!.Call == 0;

    private static double EstimatedSavingOf(Pass pass) => pass.Programmed?.Cost - pass.Spent?.Cost ?? 0;

    private static double SecondsOf(IEnumerable<Pass> passes) =>
        passes.GroupBy(pass => pass.Terms!.Call).Sum(call => SecondsWithoutHolds([.. call]));

    private static double SecondsWithoutHolds(List<Pass> alike)
    {
        static double Idle(Pass pass) => pass.Seconds - pass.CuttingSeconds;
        var longestIdle = LongestIdleFactor * alike.Select(Idle).Median() + LongestIdleSeconds;
        return alike.Sum(pass => pass.CuttingSeconds + Math.Min(Idle(pass), longestIdle));
    }

    private static PartsAt[] WhenMade(IEnumerable<Timed<Pass>> passes) =>
        [
            .. passes
                .Where(StartsAPart)
                .CountBy(timed => PartsAt.QuarterOf(timed.At))
                .Select(quarter => new PartsAt(quarter.Key, quarter.Value)),
        ];
}
