namespace CncAdvisor.Advising.Passes;

/// <summary>Turns stamps that repeat, come late or jump into time that only moves forward.</summary>
public sealed class SampleClock
{
    /// <summary>A step back of more than this is a clock that was set, not a late sample.</summary>
    private const double ResetSeconds = 600;

    private const int StepsInAGap = 3;
    private const int MostLateInARow = 3;

    /// <summary>How far each step moves the usual one.</summary>
    private const double StepWeight = 0.1;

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
        var isRepeat = seconds == 0 && sample == before;
        if (seconds < 0 && SinceBeforeStray(sample, silenceSeconds) is { } since)
            seconds = since;
        else if (isRepeat || seconds is < 0 and > -ResetSeconds)
            return null;

        var isGap = seconds < 0 || seconds > Math.Max(silenceSeconds, StepsInAGap * UsualStepSeconds);
        BeforeJump = isGap ? Newest : null;
        Newest = sample.Time;
        var longestUsual = Math.Max(silenceSeconds, 2 * UsualStepSeconds);
        if (seconds > 0)
            UsualStepSeconds += StepWeight * (Math.Min(seconds, longestUsual) - UsualStepSeconds);
        return (Math.Max(seconds, 0), isGap);
    }

    /// <summary>Where a sample follows on from before a jump, the jump was one stray stamp. Null otherwise.</summary>
    private double? SinceBeforeStray(Sample sample, double silenceSeconds)
    {
        var since = (sample.Time - BeforeJump)?.TotalSeconds;
        return since > 0 && since <= silenceSeconds ? since : null;
    }

    /// <summary>On the arrival clock a stamp only tells order, and is no longer believed once it keeps running behind.</summary>
    private bool IsLateByItsStamp(Sample sample)
    {
        if (sample.Stamp < NewestStamp && ++LateInARow <= MostLateInARow)
            return true;
        if (sample.Stamp > NewestStamp)
            LateInARow = 0;
        NewestStamp = sample.Stamp;
        return false;
    }
}
