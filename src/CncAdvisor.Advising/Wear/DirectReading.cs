using CncAdvisor.Machining.Input;

namespace CncAdvisor.Advising.Wear;

/// <summary>A regression of wear on load that some model files hold. It is kept so that they open, and is not read.</summary>
public sealed record DirectReading
{
    [Between(0.1, 3)]
    public required double Power { get; init; }

    [Between(0.001, 10)]
    public required double Window { get; init; }

    public bool AllowsForRpm { get; init; }
    public double Constant { get; init; }
    public double Usual { get; init; }

    [NotNegative]
    public double Spindle { get; init; }

    [NotNegative]
    public double Feed { get; init; }
}
