using CncAdvisor.Machining.Laws;

namespace CncAdvisor.Advising.Guarding.Rules;

/// <summary>What a rule demands, with its reason in shop words and, where there is one, the remedy.</summary>
internal abstract record Ruling(string Reason)
{
    /// <summary>The measurement that would lift it, or loosen it.</summary>
    public MeasurementKind? LiftedBy { get; init; }
}

/// <summary>The lathe is to run as programmed.</summary>
internal sealed record Withdrawal(string Reason) : Ruling(Reason);

/// <summary>No override is to pass these.</summary>
/// <param name="Name">Stands in the advice's binding where this holds it back; null for a cap that soon passes by itself.</param>
internal sealed record Cap(Overrides Most, string Reason, string? Name = null) : Ruling(Reason);

/// <summary>A ceiling or a floor on something that speed, feed and wear make together. It is solved for as the job's own limits are.</summary>
internal sealed record Bound(Limit Limit, string Reason) : Ruling(Reason);

/// <summary>Measured roughness corrects the job's limit on its law, or with null takes its place.</summary>
internal sealed record RoughnessCorrection(double? MaxRoughnessUm, string Reason) : Ruling(Reason);
