using CncAdvisor.Machining.Jobs;
using CncAdvisor.Machining.Laws;

namespace CncAdvisor.Machining.Solving;

/// <summary>Cost, energy and output together. Output is parts an hour, negated so that less is better in all three.</summary>
public static class Pareto
{
    public static double[] Criteria(Outcome outcome) =>
        [outcome.CostPerPart, outcome.EnergyKwh, -60 / outcome.TimePerPartMin];

    public static bool Dominates(double[] a, double[] b)
    {
        var better = false;
        for (var i = 0; i < a.Length; i++)
        {
            if (a[i] > b[i])
                return false;
            better |= a[i] < b[i];
        }
        return better;
    }

    public static List<Outcome> Undominated(IEnumerable<Outcome> outcomes)
    {
        var all = outcomes
            .DistinctBy(o => ((float)o.Rpm, (float)o.FeedMmRev))
            .Select(o => (Outcome: o, Criteria: Criteria(o)))
            .ToList();
        return
        [
            .. all.Where(one => !all.Exists(other => Dominates(other.Criteria, one.Criteria)))
                .Select(one => one.Outcome)
                .OrderBy(o => o.CostPerPart),
        ];
    }

    /// <summary>
    /// The front by exact solves. Within a band the criteria are convex in logarithms, so every point of the front
    /// minimises some weighted product of them. With networks it is a few numeric solves.
    /// </summary>
    public static List<Outcome> Front(Job job, double wearMm) =>
        Front(job, wearMm, job.Model.Networks is null ? 30 : 5, fillGaps: true);

    /// <summary>Each criterion's range over the front; null when nothing is feasible.</summary>
    public static FrontScale? Scale(Job job, double wearMm) =>
        Front(job, wearMm, job.Model.Networks is null ? 6 : 1, fillGaps: false) is { Count: > 0 } front
            ? new FrontScale(front)
            : null;

    private static List<Outcome> Front(Job job, double wearMm, int divisions, bool fillGaps) =>
        Undominated(
            job.Model.Networks is null
                ? Band.Of(job, wearMm)
                    .SelectMany(band => new WeightSweep(band, divisions).Points(fillGaps).Select(band.OutcomeAt))
                : WeightSweep
                    .Grid(divisions)
                    .Select(at => WeightSweep.WeightsAt(at, divisions))
                    .Select(w =>
                        NumericSolver.Solve(job, wearMm, o =>
                            w.Time * Math.Log(o.TimePerPartMin)
                            + w.Cost * Math.Log(o.CostPerPart + 1e-12)
                            + w.Energy * Math.Log(o.EnergyKwh)
                        )
                    )
                    .OfType<Outcome>()
        );

    /// <summary>The volume that a front dominates, with criteria scaled to 0..1 and measured from the point 1.1, 1.1, 1.1.</summary>
    public static double Hypervolume(IEnumerable<Outcome> front, FrontScale scale)
    {
        const double Corner = 1.1;
        var points = front.Select(scale.Scaled).Where(p => p.Max() < Corner).OrderBy(p => p[2]).ToList();
        var volume = 0.0;
        for (var i = 0; i < points.Count; i++)
        {
            var (area, lowest) = (0.0, Corner);
            foreach (var point in points.Take(i + 1).OrderBy(p => p[0]).Where(p => p[1] < lowest))
            {
                area += (Corner - point[0]) * (lowest - point[1]);
                lowest = point[1];
            }
            volume += area * ((i + 1 < points.Count ? points[i + 1][2] : Corner) - points[i][2]);
        }
        return volume;
    }
}

/// <summary>Scales each criterion from 0 at its best to 1 at its worst on a front.</summary>
public sealed class FrontScale
{
    private readonly double[] ideal = new double[3],
        range = new double[3];

    public FrontScale(IEnumerable<Outcome> front)
    {
        var criteria = front.Select(Pareto.Criteria).ToList();
        for (var i = 0; i < 3; i++)
        {
            ideal[i] = criteria.Min(c => c[i]);
            // Where one regime is best in all three the front is a point, and a tenth of a percent stands in for its range.
            range[i] = Math.Max(criteria.Max(c => c[i]) - ideal[i], 1e-3 * Math.Abs(ideal[i]) + 1e-12);
        }
    }

    public double[] Scaled(Outcome outcome)
    {
        var criteria = Pareto.Criteria(outcome);
        for (var i = 0; i < 3; i++)
            criteria[i] = (criteria[i] - ideal[i]) / range[i];
        return criteria;
    }

    /// <summary>How far a regime is from the ideal; the compromise is the nearest.</summary>
    public double Distance(Outcome outcome) => Math.Sqrt(Scaled(outcome).Sum(x => x * x));
}
