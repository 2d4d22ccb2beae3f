using System.Text.Json.Serialization;
using CncAdvisor.Advising.Passes;

namespace CncAdvisor.Advising.Motion;

/// <summary>The cycles that probably ran while nothing was heard.</summary>
/// <param name="IsGuess">No part counter vouches for them.</param>
/// <param name="LastCycle">The lathe's count of cycles as the gap began.</param>
public sealed record UnseenCycles(double Cycles, bool IsGuess, double Seconds, DateTimeOffset EndedAt, int LastCycle)
{
    /// <summary>After so long, a lathe's rhythm says little of what it has done.</summary>
    public const double LongGapSeconds = 3600;

    /// <summary>A guess of more cycles than this is worth a look at the edges.</summary>
    private const double FewCycles = 3;

    /// <summary>The relative error of <see cref="Cycles"/>.</summary>
    [JsonIgnore]
    public double Doubt => IsGuess ? 0.4 : 0.15;

    [JsonIgnore]
    public bool IsRoughGuess => IsGuess && Cycles > FewCycles;

    [JsonIgnore]
    public bool LosesTrack => IsRoughGuess && Seconds > LongGapSeconds;
}

/// <summary>A time in which nothing was heard.</summary>
/// <param name="rhythm">The lathe's cycles, as they stood before it.</param>
internal sealed class Gap(Sample before, SampleStep step, CycleTracker rhythm)
{
    /// <summary>A lathe that has started no cycle for this many periods has stopped.</summary>
    private const double PeriodsToStop = 2;

    private const double HourSeconds = 3600;

    /// <summary>The parts that the counter vouches for; null if there is none, or it was reset.</summary>
    private double? Parts =>
        step.Now.PartCount - before.PartCount is >= 0 and var rise && step.Now.PartCount > 0 ? rise : null;

    private double CyclesByTime => rhythm.PeriodSeconds > 0 ? step.Seconds / rhythm.PeriodSeconds : 0;

    private bool RanBefore => before.State == RunState.Running;

    private bool RunsAfter => step.Now.State == RunState.Running;

    /// <summary>It was cutting, or between two parts.</summary>
    private bool WasInProduction =>
        RanBefore
        || (before.State == RunState.Ready && rhythm.SecondsSinceStart <= PeriodsToStop * rhythm.PeriodSeconds);

    /// <summary>An hour to the sample, with no word of silence, is summer time.</summary>
    private bool IsClockChange => !step.WasCutOff && step.Seconds - HourSeconds is >= 0 and <= 5;

    /// <summary>Null if nothing was cut.</summary>
    public UnseenCycles? Unseen()
    {
        var cycles = Parts is { } parts ? CountedCycles(parts) : CyclesByTime * ShareAtWork();
        return cycles > 0 ? new(cycles, Parts is null, step.Seconds, step.Now.Time, rhythm.Count) : null;
    }

    /// <summary>The cycles at either end were seen in part, so time decides within what the counter allows.</summary>
    private double CountedCycles(double parts)
    {
        var wholeParts = Math.Max(0, RanBefore ? parts - 1 : parts);
        var begun = RanBefore ? 1 : 0.5;
        return Math.Clamp(CyclesByTime, Math.Min(wholeParts, 2 * CyclesByTime), RunsAfter ? parts + begun : parts);
    }

    /// <summary>A lathe that started or stopped somewhere in the gap worked for half of it. One that is idle either side of a long gap was off.</summary>
    private double ShareAtWork()
    {
        if (IsClockChange)
            return 0;
        var isShort = step.Seconds <= UnseenCycles.LongGapSeconds;
        var workedBefore = isShort ? WasInProduction : RanBefore;
        var worksAfter = RunsAfter || (isShort && workedBefore);
        return (workedBefore ? 0.5 : 0) + (worksAfter ? 0.5 : 0);
    }
}
