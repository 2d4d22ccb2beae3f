namespace CncAdvisor.Advising.Motion;

/// <summary>A sample, and how it follows the one before.</summary>
/// <param name="IsGap">Data was lost between the two.</param>
/// <param name="WasCutOff">The link or the control was reported down between the two.</param>
internal readonly record struct SampleStep(Sample? Before, Sample Now, double Seconds, bool IsGap, bool WasCutOff)
{
    public const double ShortDropoutSeconds = 300;

    /// <summary>Nothing was lost since the sample before, or so little that a cycle is not voided.</summary>
    public bool IsBridged => Before is not null && (!IsGap || Seconds <= ShortDropoutSeconds);

    public bool CountedAPart => Now.PartCount > Before?.PartCount;

    /// <summary>Whether a cycle that runs now was seen from its start.</summary>
    public bool ShowsAStart
    {
        get
        {
            var wasListening = Before is not null && !WasCutOff;
            var cameInMidCut = IsGap && Now.IsFeeding;
            return wasListening && !cameInMidCut;
        }
    }
}
