using CncAdvisor.Machining.Jobs;
using CncAdvisor.Machining.Laws;
using CncAdvisor.Machining.Reports;
using CncAdvisor.Machining.Solving;

namespace CncAdvisor.Machining.Planning;

/// <summary>
/// A stock taken off the outside in equal passes, each at its own diameter. They share one surface speed and one feed, as
/// the passes of a roughing cycle do.
/// </summary>
/// <param name="Job">Programmed at its best, if it has one.</param>
public sealed record PassSplit(int Passes, Job Job, Outcome? Best)
{
    /// <summary>The search ends when so many counts in a row are no better than the best.</summary>
    private const int WorseCounts = 3;

    // Any regime will do to start from, since the solver chooses overrides of it.
    private const double SeedSpeedMMin = 100;
    private const double SeedFeedMmRev = 0.1;

    private const int Decimals = 9;

    public double DepthMm => Job.Cut.DepthMm;

    /// <summary>From the fewest passes that the insert allows, up to a few past the best. Never empty.</summary>
    /// <param name="job">Its one cut gives the diameter before the first pass, and the length of each.</param>
    public static List<PassSplit> Candidates(Job job, double stockMm, double wearMm)
    {
        var fewest = (int)
            Math.Clamp(Math.Ceiling(stockMm / job.Tool.MaxDepthMm - Limit.Tolerance ?? 1), 1, Job.MostCuts);
        var most = (int)
            Math.Clamp(
                Math.Floor(stockMm / job.Tool.MinDepthMm + Limit.Tolerance ?? Job.MostCuts),
                fewest,
                Job.MostCuts
            );
        var tried = new List<PassSplit>();
        for (var passes = fewest; passes <= most && !(passes - BestOf(tried)?.Passes > WorseCounts); passes++)
            tried.Add(Of(job, stockMm, passes, wearMm));
        return tried;
    }

    /// <summary>Null if none has a regime.</summary>
    public static PassSplit? BestOf(List<PassSplit> splits) =>
        splits.Where(split => split.Best is not null).MinBy(split => split.Best!.Score(split.Job.Objective));

    public static Sheet ToSheet(List<PassSplit> splits, double wearMm)
    {
        var best = BestOf(splits);
        string[] headers = ["Passes", "t, mm", "v, m/min", "s, mm/rev", "Time, min", "Cost", "Limits"];
        var shown = splits.Where(split => split.Passes >= best?.Passes - WorseCounts);
        return new(
            $"The best split is {best?.Passes} pass(es)",
            headers,
            [.. shown.Select(split => split.Row(wearMm))]
        );
    }

    private static PassSplit Of(Job job, double stockMm, int passes, double wearMm)
    {
        var depth = Math.Round(stockMm / passes, Decimals);
        var cuts = Enumerable
            .Range(0, passes)
            .Select(done => new Cut
            {
                DiameterMm = Math.Round(job.Cut.DiameterMm - 2 * done * depth, Decimals),
                LengthMm = job.Cut.LengthMm,
                DepthMm = depth,
            })
            .ToArray();
        var first = job with { Cut = cuts[0] };
        var last = job with { Cut = cuts[^1] };
        // One pass is far quicker to solve than all, and mostly shows why there is no regime.
        foreach (var alone in passes > 1 ? [first, last] : Array.Empty<Job>())
        {
            if (Solver.Best(alone, wearMm) is null)
                return new(passes, alone, null);
        }
        var whole = passes == 1 ? first : AtSurfaceSpeed(job, cuts, SeedSpeedMMin, SeedFeedMmRev);
        return Solver.Best(whole, wearMm) is { } best
            ? new(passes, Programmed(whole, best), best)
            : new(passes, whole, null);
    }

    private static Job AtSurfaceSpeed(Job job, Cut[] cuts, double speedMMin, double feedMmRev) =>
        job with
        {
            Cut = null!,
            Cuts = Array.ConvertAll(cuts, cut =>
                cut with
                {
                    ProgrammedSpeedMMin = speedMMin,
                    ProgrammedFeedMmRev = feedMmRev,
                }
            ),
        };

    /// <summary>Rounded down, to the side on which most limits hold.</summary>
    private static Job Programmed(Job job, Outcome best)
    {
        var feed = Down(best.FeedMmRev, decimals: 4);
        return job.Cuts is { } cuts
            ? AtSurfaceSpeed(job, cuts, Down(cuts[0].SpeedAt(best.Rpm), decimals: 2), feed)
            : job with
            {
                Cut = job.Cut with { ProgrammedRpm = Down(best.Rpm, decimals: 1), ProgrammedFeedMmRev = feed },
            };
    }

    private static double Down(double value, int decimals) =>
        Math.Round(value * (1 + Limit.Tolerance), decimals, MidpointRounding.ToZero);

    private object?[] Row(double wearMm)
    {
        var limits = Best is null ? Solver.Conflict(Job, wearMm) : Solver.Binding(Job, Best);
        return
        [
            Passes,
            DepthMm,
            Best?.SpeedMMin,
            Best?.FeedMmRev,
            Best?.TimePerPartMin,
            Best?.CostPerPart,
            (Best is null ? "no regime: " : "") + string.Join(" ", limits),
        ];
    }
}
