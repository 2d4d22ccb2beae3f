using System.Text.Json.Serialization;
using CncAdvisor.Advising.Guarding;

namespace CncAdvisor.Advising.Operations;

internal enum MeterFault
{
    None,

    /// <summary>It shows the most that it can, so the true load is unknown and no less.</summary>
    Pegged,

    /// <summary>It shows nothing, or the same in metal as while the spindle starts.</summary>
    Dead,
}

/// <summary>The heaviest steady cut of a pass, as it was measured.</summary>
/// <param name="LoadPct">What the meter showed, idle included.</param>
internal sealed record HeaviestCut(double LoadPct, double IdlePct, Overrides Overrides, MeterFault Fault)
{
    public double WearMm { get; init; }

    [JsonIgnore]
    public double NetPct => LoadPct - IdlePct;
}
