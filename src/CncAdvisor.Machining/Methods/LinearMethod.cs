using CncAdvisor.Machining.Solving;

namespace CncAdvisor.Machining.Methods;

/// <summary>
/// The linear programme: maximise x + y, by the dual simplex method. It starts where the top rpm meets the top feed,
/// and swaps the most broken limit into the basis until none is broken.
/// </summary>
internal static class LinearMethod
{
    public static Search? Solve(Band band)
    {
        var (a, b) = (
            band.Planes[band.Limits.FindIndex(limit => limit.Name == "maxRpm")],
            band.Planes[band.Limits.FindIndex(limit => limit.Name == "maxFeed")]
        );
        var path = new List<Point>();
        while (path.Count < 200 && a.Meet(b) is { } corner)
        {
            path.Add(corner);
            var entering = band.Planes.MaxBy(plane => plane.At(corner));
            if (entering.At(corner) <= 1e-11)
                return new(band.OutcomeAt(corner), path.Count, path.ConvertAll(band.OutcomeAt));

            // The ratio test keeps both multipliers positive. If neither limit can leave, the band is infeasible.
            var (multiplierA, multiplierB) = new Point(1, 1).Split(a.Slope, b.Slope);
            var (ofA, ofB) = entering.Slope.Split(a.Slope, b.Slope);
            if (ofA <= 1e-12 && ofB <= 1e-12)
                break;
            if (ofB <= 1e-12 || (ofA > 1e-12 && multiplierA / ofA < multiplierB / ofB))
                a = entering;
            else
                b = entering;
        }
        return null;
    }
}
