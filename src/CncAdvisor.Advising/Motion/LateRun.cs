using System.Text.Json.Serialization;

namespace CncAdvisor.Advising.Motion;

/// <summary>Samples from before the newest one that follow one another: old ones sent again, or new ones under a clock that was set back.</summary>
internal sealed record LateRun(DateTimeOffset First, DateTimeOffset Last)
{
    // How long they must go on to be new: with a higher part count, with no counter, and with the same count.
    private const double SecondsIfCounted = 2;
    private const double SecondsWithoutCounter = 30;
    private const double SecondsIfUncounted = 120;

    [JsonIgnore]
    public double Seconds => (Last - First).TotalSeconds;

    public static LateRun With(LateRun? run, DateTimeOffset time, double silenceSeconds)
    {
        var step = (time - run?.Last)?.TotalSeconds;
        return step >= 0 && step <= silenceSeconds ? run! with { Last = time } : new(time, time);
    }

    /// <param name="partsSince">The part count against that of the newest sample; old samples have a lower one.</param>
    public bool IsNewData(double? partsSince) =>
        partsSince switch
        {
            null => Seconds >= SecondsWithoutCounter,
            > 0 => Seconds >= SecondsIfCounted,
            0 => Seconds >= SecondsIfUncounted,
            _ => false,
        };

    /// <summary>A run that was sent again ends by repeating the newest sample. One that runs on past it was new, and its time was lost.</summary>
    public double SecondsIfItLeadsTo(Sample next, double usualStepSeconds)
    {
        var leadsOn = (next.Time - Last).TotalSeconds <= 1.5 * usualStepSeconds;
        return leadsOn && Seconds >= SecondsIfCounted ? Seconds + 2 * usualStepSeconds : 0;
    }
}
