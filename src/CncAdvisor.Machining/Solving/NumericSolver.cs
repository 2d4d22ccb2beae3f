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
        var borders = job
            .Model.ToolLife.Select(band => band.UpToFeedMmRev ?? 0)
            .Where(feed => feed > machine.MinFeedMmRev && feed < machine.MaxFeedMmRev)
            .ToList();
        return borders
            .Select(feed => feed * (1 + 1e-10))
            .Prepend(machine.MinFeedMmRev)
            .Zip(borders.Append(machine.MaxFeedMmRev), (low, high) =>
                Narrow(low, high, feed => Narrow(machine.MinRpm, machine.MaxRpm, rpm =>
                    {
                        var outcome = Outcome.Of(job, rpm, feed, wearMm);
                        return new Trial(limits.Excess(job, outcome), score(outcome), outcome);
                    }))
            )
            .MinBy(trial => (trial.Excess, trial.Score));
    }

    private static Trial Narrow(double low, double high, Func<double, Trial> attempt)
    {
        const int Scan = 20;
        var step = Math.Log(high / low) / Scan;
        var (at, best) = (low, attempt(low));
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
                (at, best) = (value, trial);
        }
    }

    internal readonly record struct Trial(double Excess, double Score, Outcome Outcome);
}
