namespace CncAdvisor.Advising.Guarding;

/// <summary>Where the lathe is as advice is worked out.</summary>
/// <param name="Last">Its newest sample.</param>
/// <param name="Cycle">Its count of cycles.</param>
internal readonly record struct LatheNow(Sample? Last, int Cycle)
{
    /// <summary>The tool whose pass has just ended, if the lathe stopped after that pass began to cut.</summary>
    public string? StoppedAfter { get; init; }

    public string? Program => Last?.Program;
}
