namespace CncAdvisor.Advising.Passes;

/// <summary>Turns stamps that repeat, come late or jump into time that only moves forward.</summary>
public sealed class SampleClock
{
    /// <summary>A step back of more than this is a clock that was set, not a late sample.</summary>
    private const double ResetSeconds = 600;

    public DateTimeOffset? Newest { get; set; }
    public DateTimeOffset? BeforeJump { get; set; }
    public DateTimeOffset? NewestStamp { get; set; }
    public int LateInARow { get; set; }
    public double UsualStepSeconds { get; set; }

    /// <summary>The seconds since the sample before, and whether data was lost in them. Null for a repeated or late sample.</summary>
    public (double Seconds, bool IsGap)? Step(Sample sample, Sample? before, double silenceSeconds)
    {
        if (IsLateByItsStamp(sample))
            return null;
        var seconds = (sample.Time - (Newest ?? sample.Time)).TotalSeconds;
        if (
            seconds < 0
            && BeforeJump is { } earlier
            && (sample.Time - earlier).TotalSeconds is > 0 and var since
            && since <= silenceSeconds
        )
            seconds = since; // The stamp before this one was a lone stray.
        else if (seconds is < 0 and > -ResetSeconds || (seconds == 0 && sample == before))
            return null;

        var isGap = seconds < 0 || seconds > Math.Max(silenceSeconds, 3 * UsualStepSeconds);
        (BeforeJump, Newest) = (isGap ? Newest : null, sample.Time);
        if (seconds > 0)
            UsualStepSeconds +=
                0.1 * (Math.Min(seconds, Math.Max(silenceSeconds, 2 * UsualStepSeconds)) - UsualStepSeconds);
        return (Math.Max(seconds, 0), isGap);
    }

    /// <summary>On the arrival clock a stamp only tells order, and is no longer believed once it keeps running behind.</summary>
    private bool IsLateByItsStamp(Sample sample)
    {
        if (sample.Stamp < NewestStamp && ++LateInARow <= 3)
            return true;
        if (sample.Stamp > NewestStamp)
            LateInARow = 0;
        NewestStamp = sample.Stamp;
        return false;
    }
}
