namespace CncAdvisor.Advising.Guarding;

public readonly record struct Overrides(double SpindleOverridePct, double FeedOverridePct)
{
    public static Overrides None { get; } = new(100, 100);

    /// <summary>A part takes no longer than as programmed.</summary>
    internal bool KeepsPace => SpindleOverridePct * FeedOverridePct >= 100 * 100;

    public bool Exceeds(Overrides other) =>
        SpindleOverridePct > other.SpindleOverridePct || FeedOverridePct > other.FeedOverridePct;

    /// <summary>Each override, or the other's where that is lower.</summary>
    internal Overrides AtMost(Overrides other) =>
        new(Math.Min(SpindleOverridePct, other.SpindleOverridePct), Math.Min(FeedOverridePct, other.FeedOverridePct));

    public bool IsNear(Overrides other, double tolerance) =>
        Math.Abs(SpindleOverridePct - other.SpindleOverridePct) <= tolerance
        && Math.Abs(FeedOverridePct - other.FeedOverridePct) <= tolerance;
}
