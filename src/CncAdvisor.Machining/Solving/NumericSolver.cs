using CncAdvisor.Machining.Jobs;
using CncAdvisor.Machining.Laws;

namespace CncAdvisor.Machining.Solving;

/// <summary>
/// For learned models and the compromise, which have no half-plane form: a scan over feed around a scan over speed,
/// each narrowed around its best point. It proves nothing, but needs neither convexity nor derivatives.
/// </summary>
public static class NumericSolver
{
    public static Outcome? Solve(Job job, double wearMm, Func<Outcome, double> score, List<Limit>? limits = null) =>
        Search(job, wearMm, limits ?? Limits.Of(job), score) is (0, _, var best) ? best : null;

    /// <summary>The best regime, or the one that breaks the limits least.</summary>
    internal static Trial Search(Job job, double wearMm, List<Limit> limits, Func<Outcome, double> score)
    {
        var machine = job.Machine;
        var (lowRpm, highRpm) = CutPoints.RpmRange(job);
        var borders = CutPoints
            .FeedBorders(job)
            .Where(feed => feed > machine.MinFeedMmRev && feed < machine.MaxFeedMmRev)
            .ToList();
        var lowFeeds = borders.Select(feed => feed * Band.Open).Prepend(machine.MinFeedMmRev);
        var highFeeds = borders.Append(machine.MaxFeedMmRev);
        return lowFeeds
            .Zip(highFeeds, (low, high) => Narrow(low, high, BestSpeed))
            .MinBy(trial => (trial.Excess, trial.Score));

        Trial BestSpeed(double feed) => Narrow(lowRpm, highRpm, rpm =>
            {
                var outcome = Outcome.Of(job, rpm, feed, wearMm);
                return new Trial(limits.Excess(job, outcome), score(outcome), outcome);
            });
    }

    private static Trial Narrow(double low, double high, Func<double, Trial> attempt)
    {
        const int Scan = 20;
        var step = Math.Log(high / low) / Scan;
        var at = low;
        var best = attempt(low);
        for (var i = 1; i <= Scan; i++)
            Offer(low * Math.Exp(i * step));
        while ((step /= 2) > 1e-7)
        {
            var centre = at;
            Offer(centre * Math.Exp(-step));
            Offer(centre * Math.Exp(step));
        }
        return best;

        void Offer(double value)
        {
            var trial = attempt(value = Math.Clamp(value, low, high));
            if ((trial.Excess, trial.Score).CompareTo((best.Excess, best.Score)) < 0)
            {
                at = value;
                best = trial;
            }
        }
    }

    internal readonly record struct Trial(double Excess, double Score, Outcome Outcome);
}
