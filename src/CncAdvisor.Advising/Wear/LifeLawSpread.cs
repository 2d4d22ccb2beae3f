namespace CncAdvisor.Advising.Wear;

/// <summary>The standard deviations of the exponents with which the life used a part answers to each override.</summary>
internal readonly record struct LifeLawSpread(double Spindle, double Feed)
{
    /// <summary>The standard deviation of the logarithm of the life used; nothing at 100%, where the shop's count holds.</summary>
    public double At(double spindlePct, double feedPct) =>
        double.Hypot(Spindle * Math.Log(Math.Max(spindlePct, 1) / 100), Feed * Math.Log(Math.Max(feedPct, 1) / 100));
}
