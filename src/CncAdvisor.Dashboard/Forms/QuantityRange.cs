namespace CncAdvisor.Dashboard.Forms;

/// <summary>The values that one kind of quantity takes. One outside the usual range is asked about, and one outside the possible range is refused.</summary>
/// <param name="Unit">The metric one, which all four figures are in.</param>
public sealed record QuantityRange(string? Unit, double Least, double UsualLow, double UsualHigh, double Most)
{
    public bool IsWhole { get; init; }

    internal bool IsPossible(double value) => value >= Least && value <= Most;

    internal bool IsUsual(double value) => value >= UsualLow && value <= UsualHigh;
}
