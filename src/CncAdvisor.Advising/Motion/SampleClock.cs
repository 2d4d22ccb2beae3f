using System.Text.Json.Serialization;
using CncAdvisor.Advising.Motion;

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

    /// <summary>The samples that have been dropped in a row, if they follow one another.</summary>
    [JsonInclude]
    internal LateRun? Late { get; set; }

    /// <summary>The last step showed that the gap before it was one stray stamp.</summary>
    internal bool TookBackAGap { get; private set; }

    /// <summary>The seconds since the sample before, and whether data was lost in them. Null for a repeated or late sample.</summary>
    public (double Seconds, bool IsGap)? Step(Sample sample, Sample? before, double silenceSeconds)
    {
        if (IsLateByItsStamp(sample))
            return null;
        var seconds = (sample.Time - (Newest ?? sample.Time)).TotalSeconds;
        var sinceStray = seconds < 0 ? SinceBeforeStray(sample, silenceSeconds) : null;
        TookBackAGap = sinceStray is not null;
        seconds = sinceStray ?? seconds;
        if (seconds == 0 && sample == before)
        {
            Late = null;
            return null;
        }
        if (seconds is < 0 and > -ResetSeconds)
            return StepBehind(sample, before, silenceSeconds);

        var dropped = Late?.SecondsIfItLeadsTo(sample, UsualStepSeconds) ?? 0;
        var isGap = seconds < 0 || seconds > Math.Max(silenceSeconds, StepsInAGap * UsualStepSeconds);
        MoveTo(sample, isGap);
        var longestUsual = Math.Max(silenceSeconds, 2 * UsualStepSeconds);
        if (seconds > 0)
            UsualStepSeconds += StepWeight * (Math.Min(seconds, longestUsual) - UsualStepSeconds);
        return (Math.Max(seconds, 0) + dropped, isGap || dropped > 0);
    }

    /// <summary>Late samples are dropped until they show that the clock was set back. Their time is then a gap.</summary>
    private (double Seconds, bool IsGap)? StepBehind(Sample sample, Sample? before, double silenceSeconds)
    {
        var late = Late = LateRun.With(Late, sample.Time, silenceSeconds);
        if (!late.IsNewData(sample.PartCount - before?.PartCount))
            return null;
        MoveTo(sample, isGap: false);
        return (late.Seconds + UsualStepSeconds, true);
    }

    private void MoveTo(Sample sample, bool isGap)
    {
        BeforeJump = isGap ? Newest : null;
        Newest = sample.Time;
        Late = null;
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
