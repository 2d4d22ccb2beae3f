namespace CncAdvisor.Machining.Solving;

/// <summary>One band's optima over all weightings of cost, energy and time. A weighting is a point: so many divisions of cost and of energy.</summary>
internal sealed class WeightSweep(Band band, int divisions)
{
    private const int PointsAcross = 60;

    public static IEnumerable<Point> Grid(int divisions) =>
        from cost in Enumerable.Range(0, divisions + 1)
        from energy in Enumerable.Range(0, divisions + 1 - cost)
        select new Point(cost, energy);

    public static Weights WeightsAt(Point at, int divisions) =>
        new(Time: divisions - at.X - at.Y + 1e-6, Cost: at.X + 1e-6, Energy: at.Y + 1e-6);

    /// <param name="fillGaps">Also solves between neighbouring weightings whose optima lie far apart.</param>
    public IEnumerable<Point> Points(bool fillGaps)
    {
        if (!band.IsFeasible)
            return [];
        var optima = Grid(divisions).ToDictionary(at => at, Optimum);
        if (!fillGaps)
            return optima.Values;

        var gap =
            double.Hypot(
                optima.Values.Max(p => p.X) - optima.Values.Min(p => p.X),
                optima.Values.Max(p => p.Y) - optima.Values.Min(p => p.Y)
            ) / PointsAcross
            + 1e-7;
        var between =
            from at in optima.Keys
            from next in new[] { at + new Point(1, 0), at + new Point(0, 1), at + new Point(1, -1) }
            where optima.ContainsKey(next)
            from point in Between(at, optima[at], next, optima[next], gap)
            select point;
        Point[] ends = [optima[default], optima[new(divisions, 0)], optima[new(0, divisions)]];
        return ends.Concat(optima.Values)
            .Concat(between)
            .DistinctBy(p => (Math.Round(2 * p.X / gap), Math.Round(2 * p.Y / gap)))
            .Concat(ends);
    }

    private Point Optimum(Point at) => ExactSolver.Minimum(band, WeightsAt(at, divisions))!.Value.Point;

    /// <summary>Where one weighting has two optima, convexity makes every point between them optimal too.</summary>
    private IEnumerable<Point> Between(Point a, Point ofA, Point b, Point ofB, double gap)
    {
        if ((ofB - ofA).Dot(ofB - ofA) <= gap * gap)
            return [];
        var middle = 0.5 * (a + b);
        var point = (b - a).Dot(b - a) < 1e-12 ? 0.5 * (ofA + ofB) : Optimum(middle);
        return [.. Between(a, ofA, middle, point, gap), point, .. Between(middle, point, b, ofB, gap)];
    }
}
