namespace CncAdvisor.Advising.Wear;

/// <summary>A figure and its 90% interval.</summary>
public sealed record Interval(double Value, double Low, double High)
{
    internal double HalfWidth => (High - Low) / 2;

    internal Interval Times(double factor, int digits) =>
        new(Math.Round(Value * factor, digits), Math.Round(Low * factor, digits), Math.Round(High * factor, digits));

    /// <summary>How far off a true value is: 1 at either end of the interval.</summary>
    internal double Miss(double truth) =>
        Math.Abs(truth - Value) / Math.Max(truth > Value || Low == 0 ? High - Value : Value - Low, 1e-6);
}
