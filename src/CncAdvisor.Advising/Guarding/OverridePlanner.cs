using CncAdvisor.Advising.Guarding.Reasons;
using CncAdvisor.Advising.Guarding.Rules;
using CncAdvisor.Advising.Tools;
using CncAdvisor.Machining.Jobs;
using CncAdvisor.Machining.Laws;
using CncAdvisor.Machining.Reports;
using CncAdvisor.Machining.Solving;

namespace CncAdvisor.Advising.Guarding;

/// <summary>Chooses overrides among those that the control can take, so that every limit of the job holds on every cut.</summary>
public sealed class OverridePlanner(Operation operation, OverrideBand band, CutHabit? habit = null)
{
    private readonly Job job = operation.Job!;
    private readonly OverrideScale scale = new(operation, band, habit);

    public static Overrides NoCap { get; } = new(1000, 1000);

    internal Job Job => job;

    internal OverrideBand Band => band;

    internal SpindleRange Spindle => scale.Spindle;

    /// <summary>The best overrides at a wear that do not exceed <paramref name="cap"/>; null if none keep the limits.</summary>
    public Overrides? Best(double wearMm, Overrides cap)
    {
        var spindles = Dial.OfSpindle(band)
            .Between(Spindle.LowestPct, Math.Min(Spindle.HighestPct, cap.SpindleOverridePct));
        var feeds = Dial.OfFeed(band).Between(band.FeedPct[0], Math.Min(band.FeedPct[1], cap.FeedOverridePct));
        var grid = new Grid(
            Array.ConvertAll(spindles, scale.RpmAt),
            Array.ConvertAll(feeds, scale.FeedAt),
            Array.ConvertAll(spindles, operation.FeedScale)
        );
        return GridSolver.Solve(job, wearMm, grid) is var (row, column, _)
            ? new Overrides(spindles[row], feeds[column])
            : null;
    }

    public Outcome At(Overrides overrides, double wearMm)
    {
        var (rpm, feed) = scale.At(overrides);
        return Outcome.Of(job, rpm, feed, wearMm);
    }

    internal bool Allows(Overrides overrides, double wearMm) => Limits.Broken(job, At(overrides, wearMm)) is [];

    /// <summary>The limits that leave no overrides: the job's own conflict, or else those that the band cannot reach.</summary>
    public string Obstacle(double wearMm)
    {
        if (Solver.Conflict(job, wearMm) is { Length: > 0 } conflict)
            return $"the limits on {InWords(conflict)} conflict";
        var limits = Limits.Of(job);
        double[] places = [0, 0.25, 0.5, 0.75, 1];
        var tried =
            from across in places
            from up in places
            select At(
                new(
                    double.Lerp(Spindle.LowestPct, Spindle.HighestPct, across),
                    double.Lerp(band.FeedPct[0], band.FeedPct[1], up)
                ),
                wearMm
            );
        var nearest = tried.MinBy(outcome => limits.Excess(job, outcome))!;
        var names = Limits.Broken(job, nearest) is { Length: > 0 } broken
            ? broken
            : Limits.Broken(job, At(Overrides.None, wearMm));
        return $"no overrides within the bands keep the limit on {InWords(names)}";
    }

    /// <summary>Says what keeps feed and speed from being higher.</summary>
    public (string[] Binding, string Reason) Explain(Overrides chosen, double wearMm, Overrides cap)
    {
        var verdict = Verdict.Free.With(new Cap(cap, "rises are limited for now"));
        var explained = CauseFinder.Explain(this, verdict, wearMm, chosen, standing: NoCap);
        return (explained.Binding, Sentences.Of(explained));
    }

    /// <summary>The best overrides at none, half and all of the wear limit, in the dials' steps; null if there are none.</summary>
    public ProcessCard? Card()
    {
        var limitMm = job.Tool.WearLimitMm;
        var rows = new[] { 0, limitMm / 2, limitMm }.Select(RowAt).OfType<CardRow>().ToList();
        return rows is [] ? null : ProcessCard.Of(job, rows);
    }

    private static string InWords(string[] names) => string.Join(" and ", names.Select(LimitWords.Plain));

    private CardRow? RowAt(double wearMm) =>
        Best(wearMm, NoCap) is { } best
            ? new(
                wearMm,
                At(best, wearMm),
                best.SpindleOverridePct,
                best.FeedOverridePct,
                Explain(best, wearMm, NoCap).Binding
            )
            : null;
}
