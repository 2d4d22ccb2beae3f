namespace CncAdvisor.Machining.Input;

/// <summary>The numbers that a key takes, both ends included.</summary>
[AttributeUsage(AttributeTargets.Property)]
public class BetweenAttribute(double low, double high) : Attribute
{
    public double Low { get; } = low;

    public double High { get; } = high;

    public virtual string Remedy => FormattableString.Invariant($"give a number from {Low} to {High}");
}

[AttributeUsage(AttributeTargets.Property)]
public sealed class PositiveAttribute() : BetweenAttribute(1e-9, 1e12)
{
    public override string Remedy => "give a number above 0 (and below 1e12)";
}

[AttributeUsage(AttributeTargets.Property)]
public sealed class NotNegativeAttribute() : BetweenAttribute(0, 1e12)
{
    public override string Remedy => "give 0 or more (and less than 1e12)";
}
