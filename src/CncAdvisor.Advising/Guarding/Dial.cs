namespace CncAdvisor.Advising.Guarding;

/// <summary>The values that one override can take: the marks of a dial, or even steps from 100.</summary>
/// <param name="Marks">Rising; null for even steps.</param>
internal readonly record struct Dial(double[]? Marks, double StepPct)
{
    private const double Rounding = 1e-9;
    private const double Millionths = 1e6;

    public static Dial OfFeed(OverrideBand band) => new(band.FeedDial, band.StepPct);

    public static Dial OfSpindle(OverrideBand band) => new(band.SpindleDial, band.StepPct);

    public double[] Between(double low, double high)
    {
        if (Marks is not null)
            return Array.FindAll(Marks, mark => mark >= low - Rounding && mark <= high + Rounding);
        var first = (int)Math.Ceiling((low - 100) / StepPct - Rounding);
        var last = (int)Math.Floor((high - 100) / StepPct + Rounding);
        var steps = new double[Math.Max(0, last - first + 1)];
        for (var i = 0; i < steps.Length; i++)
            steps[i] = Math.Round((100 + (first + i) * StepPct) * Millionths) / Millionths;
        return steps;
    }

    /// <summary>The next value down, which is above 0.</summary>
    public double Below(double pct) =>
        Math.Max(1, Marks?.LastOrDefault(mark => mark < pct, pct - StepPct) ?? pct - StepPct);

    /// <summary>The next value up.</summary>
    public double Above(double pct) => Marks?.FirstOrDefault(mark => mark > pct, pct + StepPct) ?? pct + StepPct;
}
