namespace CncAdvisor.Programs.Paths;

/// <summary>A place or a step in the plane of turning, in mm. Z runs out of the chuck, and R is half the diameter.</summary>
public readonly record struct Position(double Z, double R)
{
    /// <summary>Lengths that differ by less are the same.</summary>
    public const double Tolerance = 1e-6;

    public double Length => Math.Sqrt(Z * Z + R * R);

    public double Angle => Math.Atan2(R, Z);

    public static Position operator +(Position a, Position b) => new(a.Z + b.Z, a.R + b.R);

    public static Position operator -(Position a, Position b) => new(a.Z - b.Z, a.R - b.R);

    public static Position operator *(double factor, Position a) => new(factor * a.Z, factor * a.R);

    public static Position Towards(double angle) => new(Math.Cos(angle), Math.Sin(angle));

    public Position Unit() => 1 / Length * this;

    /// <summary>A quarter turn anticlockwise, with Z to the right and R up.</summary>
    public Position Left() => new(-R, Z);

    public double Dot(Position other) => Z * other.Z + R * other.R;

    public double Cross(Position other) => Z * other.R - R * other.Z;

    public bool IsAt(Position other) => Math.Abs(Z - other.Z) < Tolerance && Math.Abs(R - other.R) < Tolerance;
}
