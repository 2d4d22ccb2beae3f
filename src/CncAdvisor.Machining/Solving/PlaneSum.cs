namespace CncAdvisor.Machining.Solving;

/// <summary>A sum of products of powers at a point, with its first and second derivatives in logarithms.</summary>
internal readonly record struct SumExpansion(double Value, Point Gradient, Curvature Curvature)
{
    public static SumExpansion operator +(SumExpansion a, SumExpansion b) =>
        new(a.Value + b.Value, a.Gradient + b.Gradient, a.Curvature + b.Curvature);

    public static SumExpansion operator *(double k, SumExpansion a) =>
        new(k * a.Value, k * a.Gradient, a.Curvature.Times(k));

    /// <summary>The same of the sum's logarithm, which is convex.</summary>
    public SumExpansion Log()
    {
        var mean = 1 / Value * Gradient;
        return new(Math.Log(Value), mean, Curvature.Times(1 / Value) + Curvature.Outer(-1, mean));
    }
}

/// <summary>A sum of products of powers of rpm and feed, such as the cutting time of several cuts.</summary>
internal readonly struct PlaneSum
{
    private readonly Plane[] terms;

    public PlaneSum(Plane only) => terms = [only];

    /// <summary>Terms with the same exponents are one, so a job of many cuts still has few.</summary>
    public PlaneSum(IEnumerable<Plane> all) =>
        terms = [
            .. all.GroupBy(term => term.Slope)
                .Select(alike => alike.First() with { C = Math.Log(alike.Sum(term => Math.Exp(term.C))) }),
        ];

    /// <summary>The sum's logarithm, if that is a plane.</summary>
    public Plane? AsPlane => terms is [var only] ? only : null;

    public double At(Point point)
    {
        var sum = 0.0;
        foreach (var term in terms)
            sum += Math.Exp(term.At(point));
        return sum;
    }

    public SumExpansion Expand(Point point)
    {
        var sum = default(SumExpansion);
        foreach (var term in terms)
        {
            var value = Math.Exp(term.At(point));
            sum += new SumExpansion(value, value * term.Slope, Curvature.Outer(value, term.Slope));
        }
        return sum;
    }

    /// <summary>The plane that touches the sum's logarithm at a point, and lies below it everywhere else.</summary>
    public Plane Tangent(Point point)
    {
        var (value, slope, _) = Expand(point).Log();
        return new(value - slope.Dot(point), slope.X, slope.Y);
    }
}
