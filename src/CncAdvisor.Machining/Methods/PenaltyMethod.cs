using CncAdvisor.Machining.Solving;

namespace CncAdvisor.Machining.Methods;

/// <summary>The objective plus r · Σ 1/slack, both in logarithms. It is infinite on and outside the limits.</summary>
internal sealed class Penalised(Band band, double r)
{
    private readonly LogObjective objective = new(band);

    public double At(Point point) =>
        band.Holds(point, -1e-14)
            ? objective.At(point) - r * band.Planes.Sum(plane => 1 / plane.At(point))
            : double.PositiveInfinity;

    public (Point Gradient, Curvature Curvature) Derivatives(Point point)
    {
        var (_, gradient, curvature) = objective.Expand(point);
        foreach (var plane in band.Planes)
        {
            var slack = -plane.At(point);
            gradient += r / (slack * slack) * plane.Slope;
            curvature += Curvature.Outer(2 * r / (slack * slack * slack), plane.Slope);
        }
        return (gradient, curvature);
    }

    /// <summary>Halves a step until it goes downhill, so that it never leaves the region. Null if no step does.</summary>
    public Point? Downhill(Point point, Point step)
    {
        for (var here = At(point); step.Dot(step) > 1e-26; step = 0.5 * step)
        {
            if (At(point + step) < here - 1e-15)
                return point + step;
        }
        return null;
    }
}

/// <summary>The interior penalty method: descend, lower r, and descend again from there.</summary>
internal static class PenaltyMethod
{
    private static readonly double[] Schedule =
    [
        5,
        3,
        1,
        0.8,
        0.5,
        0.3,
        0.2,
        .. Enumerable.Range(0, 19).Select(i => 0.1 * Math.Pow(0.33, i)),
    ];

    /// <summary>A band that does not hold the given start begins at the middle of its own region.</summary>
    public static Search? Solve(Band band, Point? start, Func<Penalised, Point, IEnumerable<Point>> descend)
    {
        var corners = band.Polygon();
        if (corners.Length == 0)
            return null;
        List<Point> path =
        [
            start is { } given && band.Holds(given, -1e-9)
                ? given
                : 1.0 / corners.Length * corners.Aggregate((a, b) => a + b),
        ];
        if (!band.Holds(path[0], -1e-11))
            return null;
        foreach (var r in Schedule)
            path.AddRange(descend(new Penalised(band, r), path[^1]));
        return new(
            band.OutcomeAt(path[^1]),
            path.Count - 1,
            [.. path.Where((_, i) => i % (path.Count / 200 + 1) == 0).Select(band.OutcomeAt)]
        );
    }
}
