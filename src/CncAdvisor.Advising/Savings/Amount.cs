namespace CncAdvisor.Advising.Savings;

/// <summary>A measured figure, and how far its interval reaches to either side.</summary>
public readonly record struct Amount(double Value, double Margin)
{
    public double Low => Value - Margin;
    public double High => Value + Margin;

    /// <summary>The two were measured on different edges, so their errors are independent.</summary>
    public static Amount operator +(Amount a, Amount b) => new(a.Value + b.Value, double.Hypot(a.Margin, b.Margin));

    public static Amount Sum(IEnumerable<Amount> amounts) =>
        amounts.Aggregate(default(Amount), (sum, amount) => sum + amount);
}
