using CncAdvisor.Machining.Solving;

namespace CncAdvisor.Machining.Methods;

internal static class NewtonMethod
{
    public static IEnumerable<Point> Descend(Penalised function, Point point)
    {
        for (var i = 0; i < 100; i++)
        {
            var (gradient, curvature) = function.Derivatives(point);
            var step = curvature.Step(gradient);
            if (-gradient.Dot(step) < 1e-9 || function.Downhill(point, step) is not { } next)
                yield break;
            yield return point = next;
        }
    }
}
