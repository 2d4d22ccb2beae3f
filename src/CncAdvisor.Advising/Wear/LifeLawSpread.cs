using CncAdvisor.Machining.Jobs;

namespace CncAdvisor.Advising.Wear;

/// <summary>The standard deviations of the exponents with which the life used a part answers to each override.</summary>
internal readonly record struct LifeLawSpread(double Spindle, double Feed)
{
    /// <summary>Life used a part goes as x^(1/n − 1) · y^(feed/n − 1), so the spreads of n and feed carry over to first order.</summary>
    public static LifeLawSpread Of(Material material)
    {
        var n = material.Life.Value;
        var ofInverse = material.Life.Spread / (n * n);
        return new(ofInverse, double.Hypot(material.Feed.Spread / n, material.Feed.Value * ofInverse));
    }
}
