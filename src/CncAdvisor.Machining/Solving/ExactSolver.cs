using CncAdvisor.Machining.Jobs;
using CncAdvisor.Machining.Laws;

namespace CncAdvisor.Machining.Solving;

/// <summary>
/// The provable optimum. In each band the region is a convex polygon and the objective is convex, so the best point is
/// a corner, the one minimum along a side, or the one stationary point inside. The best band wins.
/// </summary>
public static class ExactSolver
{
    /// <summary>Objectives that differ by less, in logarithms, are equal.</summary>
    private const double Tie = 1e-11;

    /// <summary>Each tangent takes about three quarters off the error, so far fewer than this reach the tolerance.</summary>
    private const int MostTangents = 100;
    private const double CurveTolerance = 1e-10;

    public static Outcome? Solve(Job job, double wearMm, List<Limit>? limits = null)
    {
        var weights = Weights.Of(job.Objective);
        (Band? Band, Point Point, double Value) best = (null, default, double.PositiveInfinity);
        foreach (var band in Band.Of(job, wearMm, limits))
        {
            // Of equal speeds at a clamp, the one that the program commands is the plainest.
            var bonus = band.SettledRpm is null ? 0 : Tie;
            if (Minimum(band, weights) is var (point, value) && value - bonus < best.Value)
                best = (band, point, value);
        }
        return best.Band?.OutcomeAt(best.Point);
    }

    /// <summary>A curved limit is met by cutting the polygon along its tangent at each optimum that breaks it.</summary>
    public static (Point Point, double Value)? Minimum(Band band, Weights weights)
    {
        var planes = band.Planes;
        for (var tangents = 0; tangents < MostTangents; tangents++)
        {
            var best = MinimumWithin(planes, band, new LogObjective(band, weights));
            if (best is not var (point, _) || band.CurveAt(point) <= CurveTolerance)
                return best;
            planes = [.. planes, band.CurveTangent(point)];
        }
        return null;
    }

    private static (Point Point, double Value)? MinimumWithin(Plane[] planes, Band band, LogObjective objective)
    {
        var corners = Band.Polygon(planes);
        if (corners.Length == 0)
            return null;
        var best = corners[0];
        var least = double.PositiveInfinity;
        for (var i = 0; i < corners.Length; i++)
        {
            Offer(corners[i]);
            if (
                !objective.IsLinear
                && AlongSide(objective, corners[i], corners[(i + 1) % corners.Length]) is { } between
            )
                Offer(between);
        }
        if (objective.IsLinear)
            return (best, least);
        var inner = Stationary(objective, best);
        if (Array.TrueForAll(planes, plane => plane.At(inner) <= 0))
            Offer(inner);
        return (best, least);

        // Where a whole side is equally good, as under a feed-rate limit, the point that spares the edge wins.
        void Offer(Point point)
        {
            var value = objective.At(point);
            var isAsGoodAndGentler = value < least + Tie && band.Totals.Edges.At(point) < band.Totals.Edges.At(best);
            if (!(value < least - Tie || isAsGoodAndGentler))
                return;
            best = point;
            least = value;
        }
    }

    /// <summary>The minimum strictly between two corners, by bisection on the slope.</summary>
    private static Point? AlongSide(LogObjective objective, Point from, Point to)
    {
        var side = to - from;
        if (objective.Expand(from).Gradient.Dot(side) >= 0 || objective.Expand(to).Gradient.Dot(side) <= 0)
            return null;
        var low = 0.0;
        var high = 1.0;
        while (high - low > 1e-12)
        {
            var middle = (low + high) / 2;
            if (objective.Expand(from + middle * side).Gradient.Dot(side) < 0)
                low = middle;
            else
                high = middle;
        }
        return from + low * side;
    }

    /// <summary>Damped Newton steps that ignore the limits. Without a stationary point they run far outside the region.</summary>
    private static Point Stationary(LogObjective objective, Point start)
    {
        var point = start;
        for (var i = 0; i < 60 && (point - start).Dot(point - start) < 400; i++)
        {
            var (value, gradient, curvature) = objective.Expand(point);
            var step = curvature.Step(gradient);
            step = Math.Min(1, 2 / Math.Sqrt(step.Dot(step))) * step;
            while (step.Dot(step) > 1e-22 && !(objective.At(point + step) < value))
                step = 0.5 * step;
            if (!(step.Dot(step) > 1e-22))
                break;
            point += step;
        }
        return point;
    }
}
