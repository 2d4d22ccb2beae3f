using CncAdvisor.Machining.Jobs;
using CncAdvisor.Machining.Laws;

namespace CncAdvisor.Machining.Solving;

/// <summary>What the limits that bind are costing.</summary>
public static class Sensitivity
{
    /// <summary>The Lagrange multiplier of each binding limit: the percent of the objective that is gained by relaxing it 1%.</summary>
    public static Dictionary<string, double> Multipliers(Job job, Outcome best)
    {
        var multipliers = Solver.Binding(job, best).ToDictionary(name => name, _ => 0.0);
        if (!Solver.IsConvex(job))
            return BySolvingAgain(share: 0.01);
        // A limit may bind on several cuts at once. Exact solves allow a small step.
        if (job.Cuts is not null)
            return BySolvingAgain(share: 1e-4);

        // At the optimum the objective's gradient is a positive mix of the binding limits' normals; two always suffice.
        var band = Band.Of(job, best.WearMm).First(band => best.FeedMmRev <= band.HighFeed);
        var point = new Point(Math.Log(best.Rpm), Math.Log(best.FeedMmRev));
        var downhill = -1 * new LogObjective(band).Expand(point).Gradient;
        var active = Enumerable.Range(0, band.Planes.Length).Where(i => band.Planes[i].At(point) > -2e-6).ToList();
        var mixes =
            from i in active
            from j in active
            where i <= j
            let a = band.Planes[i].Slope
            let b = band.Planes[j].Slope
            let share = Math.Abs(a.Cross(b)) < 1e-9 ? (OfA: downhill.Dot(a) / a.Dot(a), OfB: 0) : downhill.Split(a, b)
            where share is { OfA: >= 0, OfB: >= 0 }
            let rest = downhill - share.OfA * a - share.OfB * b
            orderby rest.Dot(rest)
            select new[] { (i, share.OfA), (j, share.OfB) };
        foreach (var (index, value) in (mixes.FirstOrDefault() ?? []).Where(entry => entry.Item1 < band.Limits.Count))
            multipliers[band.Limits[index].Name] = multipliers.GetValueOrDefault(band.Limits[index].Name) + value;
        return multipliers;

        Dictionary<string, double> BySolvingAgain(double share) =>
            multipliers.Keys.ToDictionary(
                name => name,
                name => Math.Log(1 + Gain(job, best, name, share)) / Math.Log(1 + share)
            );
    }

    /// <summary>By what share the objective improves (old over new, less 1) when a limit is relaxed by a share. It solves again, so the next limit is respected.</summary>
    public static double Gain(Job job, Outcome best, string name, double share)
    {
        var relaxed = Limits
            .Of(job)
            .ConvertAll(limit =>
                limit.Name == name
                    ? limit with
                    {
                        Bound = limit.Bound * (limit.IsMinimum ? 1 - share : 1 + share),
                    }
                    : limit
            );
        return best.Score(job.Objective) / (Solver.Best(job, best.WearMm, relaxed) ?? best).Score(job.Objective) - 1;
    }
}
