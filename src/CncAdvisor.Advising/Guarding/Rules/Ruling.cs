using CncAdvisor.Machining.Laws;

namespace CncAdvisor.Advising.Guarding.Rules;

/// <summary>What a rule demands.</summary>
/// <param name="Reason">A clause that an operator would say, with a figure where there is one.</param>
internal abstract record Ruling(string Reason)
{
    /// <summary>What to do to allow more, as an order: "measure this edge".</summary>
    public string? Remedy { get; init; }

    /// <summary>The measurement that would lift it, or loosen it.</summary>
    public MeasurementKind? LiftedBy { get; init; }
}

/// <summary>The lathe is to run as programmed.</summary>
internal sealed record Withdrawal(string Reason) : Ruling(Reason);

/// <summary>No override is to pass these.</summary>
/// <param name="Name">Stands in the advice's binding where this holds it back.</param>
internal sealed record Cap(Overrides Most, string Reason, string? Name = null) : Ruling(Reason)
{
    /// <summary>It soon passes by itself.</summary>
    public bool IsTemporary { get; init; } = Name is null;

    /// <summary>The edge's life here is not known, so nothing is lowered to save it.</summary>
    public bool DoubtsLife { get; init; }
}

/// <summary>A ceiling or a floor on something that speed, feed and wear make together. It is solved for as the job's own limits are.</summary>
internal sealed record Bound(Limit Limit, string Reason) : Ruling(Reason);

/// <summary>Measured roughness corrects the job's limit on its law, or with null takes its place.</summary>
internal sealed record RoughnessCorrection(double? MaxRoughnessUm, string Reason) : Ruling(Reason);
