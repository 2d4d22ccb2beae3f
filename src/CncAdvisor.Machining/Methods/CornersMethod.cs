using CncAdvisor.Machining.Solving;

namespace CncAdvisor.Machining.Methods;

/// <summary>The engineer's method: intersect the limits' level lines and keep the best feasible point. It misses an optimum that lies along a side.</summary>
internal static class CornersMethod
{
    public static Search? Solve(Band band)
    {
        var crossings = band
            .Planes.SelectMany((plane, i) => band.Planes.Skip(i + 1).Select(plane.Meet))
            .OfType<Point>()
            .ToList();
        var corners = crossings
            .Where(point => band.Holds(point, 1e-11))
            .Select(band.OutcomeAt)
            .OrderByDescending(outcome => outcome.Score(band.Job.Objective))
            .ToList();
        return corners.Count == 0 ? null : new(corners[^1], crossings.Count, corners);
    }
}
