namespace CncAdvisor.Machining.Solving;

/// <summary>A point or direction in x = ln rpm, y = ln feed.</summary>
public readonly record struct Point(double X, double Y)
{
    public static Point operator +(Point a, Point b) => new(a.X + b.X, a.Y + b.Y);

    public static Point operator -(Point a, Point b) => new(a.X - b.X, a.Y - b.Y);

    public static Point operator *(double k, Point a) => new(k * a.X, k * a.Y);

    public double Dot(Point other) => X * other.X + Y * other.Y;

    public double Cross(Point other) => X * other.Y - Y * other.X;

    /// <summary>This direction as so much of <paramref name="a"/> and so much of <paramref name="b"/>.</summary>
    public (double OfA, double OfB) Split(Point a, Point b) => (Cross(b) / a.Cross(b), a.Cross(this) / a.Cross(b));
}

/// <summary>The logarithm of a product of powers of rpm and feed. As a limit, it holds where it is at most 0.</summary>
public readonly record struct Plane(double C, double X, double Y)
{
    public Point Slope => new(X, Y);

    public static Plane operator +(Plane a, Plane b) => new(a.C + b.C, a.X + b.X, a.Y + b.Y);

    public static Plane operator +(Plane a, double c) => new(a.C + c, a.X, a.Y);

    public static Plane operator -(Plane a, Plane b) => new(a.C - b.C, a.X - b.X, a.Y - b.Y);

    public static Plane operator *(double k, Plane a) => new(k * a.C, k * a.X, k * a.Y);

    public double At(Point p) => C + X * p.X + Y * p.Y;

    /// <summary>Where both are 0; null if they run parallel.</summary>
    public Point? Meet(Plane other) =>
        Slope.Cross(other.Slope) is var det && Math.Abs(det) > 1e-12
            ? new Point((Y * other.C - other.Y * C) / det, (other.X * C - X * other.C) / det)
            : null;
}

/// <summary>A symmetric 2 × 2 matrix of second derivatives.</summary>
public readonly record struct Curvature(double Xx, double Xy, double Yy)
{
    public static Curvature Outer(double k, Point a) => new(k * a.X * a.X, k * a.X * a.Y, k * a.Y * a.Y);

    public static Curvature operator +(Curvature a, Curvature b) => new(a.Xx + b.Xx, a.Xy + b.Xy, a.Yy + b.Yy);

    internal Curvature Times(double k) => new(k * Xx, k * Xy, k * Yy);

    /// <summary>Newton's step against a gradient; a small ridge keeps it finite where the function is flat.</summary>
    public Point Step(Point gradient)
    {
        var ridge = 1e-13 * (Xx + Yy) + 1e-12;
        var xx = Xx + ridge;
        var yy = Yy + ridge;
        return 1
            / (xx * yy - Xy * Xy)
            * new Point(Xy * gradient.Y - yy * gradient.X, Xy * gradient.X - xx * gradient.Y);
    }
}
