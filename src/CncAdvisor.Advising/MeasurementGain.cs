namespace CncAdvisor.Advising;

public enum MeasurementKind
{
    /// <summary>Ra of the next part.</summary>
    Roughness,

    /// <summary>The wear of the edge that is in the turret.</summary>
    EdgeInUse,

    /// <summary>The wear of that edge when it comes out.</summary>
    EdgeTakenOut,
}

/// <summary>The one measurement that would gain most for an operation.</summary>
/// <param name="UpToPct">What the job's objective would gain, by its laws, if the reading turns out well.</param>
public sealed record MeasurementGain(MeasurementKind Measure, double UpToPct);
