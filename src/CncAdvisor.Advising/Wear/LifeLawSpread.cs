namespace CncAdvisor.Advising.Wear;

/// <summary>The standard deviations of the exponents with which the life used a part answers to each override.</summary>
internal readonly record struct LifeLawSpread(double Spindle, double Feed)
{
    /// <summary>As for steel, whose Taylor exponents are 0.25 ± 0.03 and 0.3 ± 0.08.</summary>
    public static LifeLawSpread OfLibrary { get; } = new(0.5, 0.35);

    /// <summary>The standard deviation of the logarithm of the life used; nothing at 100%, where the shop's count holds.</summary>
    public double At(double spindlePct, double feedPct) =>
        double.Hypot(Spindle * Math.Log(Math.Max(spindlePct, 1) / 100), Feed * Math.Log(Math.Max(feedPct, 1) / 100));
}
