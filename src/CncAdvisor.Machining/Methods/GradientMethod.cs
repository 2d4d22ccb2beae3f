using CncAdvisor.Machining.Solving;

namespace CncAdvisor.Machining.Methods;

/// <summary>Steps against the gradient. Their length is Barzilai and Borwein's, from the last step, which keeps them from zigzagging along a limit.</summary>
internal static class GradientMethod
{
    public static IEnumerable<Point> Descend(Penalised function, Point point)
    {
        var (gradient, length) = (function.Derivatives(point).Gradient, 0.01);
        for (
            var i = 0;
            i < 300 && gradient.Dot(gradient) > 1e-8 && function.Downhill(point, -length * gradient) is { } next;
            i++
        )
        {
            var (moved, after) = (next - point, function.Derivatives(next).Gradient);
            length = Math.Min(10, moved.Dot(moved) / Math.Max(moved.Dot(after - gradient), 1e-300));
            (point, gradient) = (next, after);
            yield return point;
        }
    }
}
