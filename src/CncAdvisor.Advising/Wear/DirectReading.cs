using CncAdvisor.Machining.Input;

namespace CncAdvisor.Advising.Wear;

/// <summary>
/// For wear logs: wear read straight from how high the loads stand, as a regression would. The filter goes by how they
/// have moved, and may put a lasting rise down to the bar; the two err in different ways, so their mean beats either.
/// In millimetres, wear = constant + use^power · (usual + spindle · ln spindle load + feed · ln feed load),
/// where each load is a median over the newest <see cref="Window"/> of a life, against a sharp edge's.
/// </summary>
public sealed record DirectReading
{
    [Between(0.1, 3)]
    public required double Power { get; init; }

    [Between(0.001, 10)]
    public required double Window { get; init; }

    /// <summary>The loads are corrected for rpm, as they are for the filter.</summary>
    public bool AllowsForRpm { get; init; }
    public double Constant { get; init; }
    public double Usual { get; init; }

    [NotNegative]
    public double Spindle { get; init; }

    [NotNegative]
    public double Feed { get; init; }

    /// <summary>Null where a load that it needs has not been read.</summary>
    internal double? WearMm(double use, double? spindle, double? feed) =>
        Constant
        + Math.Pow(use, Power) * (Usual + (Spindle > 0 ? Spindle * spindle : 0) + (Feed > 0 ? Feed * feed : 0));
}
