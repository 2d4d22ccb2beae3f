namespace CncAdvisor.Advising.Motion;

/// <summary>Which positions a lathe gives.</summary>
internal readonly record struct Axes(bool HasX, bool HasZ);

/// <summary>The highest and the lowest Z at which something was cut.</summary>
internal readonly record struct Reach(double Front, double Back)
{
    public Reach With(Reach? other) =>
        other is var (front, back) ? new(Math.Max(Front, front), Math.Min(Back, back)) : this;
}
