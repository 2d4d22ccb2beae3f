using CncAdvisor.Machining.Jobs;
using CncAdvisor.Machining.Laws;
using CncAdvisor.Machining.Solving;

namespace CncAdvisor.Programs.Review;

/// <summary>The best whole percentages at one wear, and what they save against the program. Null where none keeps the limits.</summary>
public sealed record BestOverrides(double WearMm)
{
    /// <summary>A limit that is used to this share is within a step of the overrides.</summary>
    private const double BindingUse = 0.98;

    /// <summary>Leaves the programmed regime just clear of a limit that is set from it.</summary>
    private const double Slack = 1 + 1e-6;

    private static readonly double[] WearLevelsMm = [0, 0.2, 0.4];
    private static readonly string[] OnForce = ["cuttingForce", "feedForce", "holderStrength", "holderDeflection"];

    public double? SpindleOverridePct { get; init; }
    public double? FeedOverridePct { get; init; }
    public double? SecondsSaved { get; init; }
    public double? CostSaved { get; init; }
    public double? CostSavedPct { get; init; }
    public double? EdgesPer100Parts { get; init; }
    public string[] Binding { get; init; } = [];

    public static List<BestOverrides> Of(Job job, ReviewedLathe lathe, bool feedsPerMinute)
    {
        var cautious = Cautious(job);
        // Of speeds that a clamp makes alike the first is taken, which is then the one nearest the program's.
        double[] spindle = [.. WholePercents(lathe.SpindlePct).OrderBy(pct => Math.Abs(pct - 100))];
        var feed = WholePercents(lathe.FeedPct);
        var grid = new Grid(
            Array.ConvertAll(spindle, pct => job.Cut.ProgrammedRpm!.Value * pct / 100),
            Array.ConvertAll(feed, pct => job.Cut.ProgrammedFeedMmRev!.Value * pct / 100),
            Array.ConvertAll(spindle, pct => feedsPerMinute ? 100 / pct : 1)
        );
        return
        [
            .. WearLevelsMm.Select(wear =>
                GridSolver.Solve(cautious, wear, grid) is var (row, column, best)
                    ? Against(cautious, best) with
                    {
                        SpindleOverridePct = spindle[row],
                        FeedOverridePct = feed[column],
                    }
                    : new(wear)
            ),
        ];
    }

    private static double[] WholePercents(double[] band) =>
        [.. Enumerable.Range((int)Math.Ceiling(band[0]), (int)band[1] - (int)Math.Ceiling(band[0]) + 1)];

    private static BestOverrides Against(Job job, Outcome best)
    {
        var programmed = Outcome.Programmed(job, best.WearMm)!;
        return new(best.WearMm)
        {
            SecondsSaved = 60 * (programmed.TimePerPartMin - best.TimePerPartMin),
            CostSaved = programmed.CostPerPart - best.CostPerPart,
            CostSavedPct = 100 * (1 - best.CostPerPart / programmed.CostPerPart),
            EdgesPer100Parts = 100 / best.PartsPerEdge,
            Binding = Limits.UsedTo(job, best, BindingUse),
        };
    }

    /// <summary>
    /// As in live advice, the feed stays within half the nose radius, and force within that of the program with a worn
    /// edge unless a limit on it is stated. No override changes a depth, so the insert's depths are left out.
    /// </summary>
    private static Job Cautious(Job job)
    {
        var rpm = job.Cut.ProgrammedRpm!.Value;
        var feed = job.Cut.ProgrammedFeedMmRev!.Value;
        var mostFeed = job.Cuts!.Max(cut => cut.ProgrammedFeedMmRev!.Value);
        var halfNose = Math.Max(job.Tool.NoseRadiusMm!.Value / 2, Slack * mostFeed);
        List<Limit> rules =
        [
            new("noseRadius", Quantity.Feed, halfNose, "mm/rev", mostFeed / feed) { Law = new(Feed: 1) },
        ];
        if (!Limits.Of(job).Exists(limit => OnForce.Contains(limit.Name)))
        {
            var force = job.Model.TangentialForce;
            var law = new RegimeLaw(force.Speed, force.Feed, force.Wear);
            var worn = law.At(rpm, feed, Math.Max(job.Tool.WearLimitMm, WearLevelsMm[^1]));
            rules.Add(new("force", Quantity.Force, Slack * worn, "") { Law = law });
        }
        return job with
        {
            Tool = job.Tool with { MinDepthMm = null, MaxDepthMm = null },
            Limits = job.Limits with { Ruled = [.. rules] },
        };
    }
}
