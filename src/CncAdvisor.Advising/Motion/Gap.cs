namespace CncAdvisor.Advising.Motion;

/// <summary>A time in which nothing was heard, and the cycles that probably ran in it.</summary>
/// <param name="PeriodSeconds">The usual time from one cycle's start to the next, 0 if unknown.</param>
internal sealed record Gap(Sample Before, Sample After, double Seconds, double PeriodSeconds)
{
    /// <summary>Without a counter, no more cycles than this are assumed; the lathe may as well have stood still.</summary>
    private const double MostGuessedCycles = 3;

    /// <summary>The parts that the counter vouches for; null if there is none, or it was reset.</summary>
    private double? Parts =>
        After.PartCount - Before.PartCount is >= 0 and var rise && After.PartCount > 0 ? rise : null;

    private double CyclesByTime => PeriodSeconds > 0 ? Seconds / PeriodSeconds : 0;

    private bool RanBefore => Before.State == RunState.Running;

    private bool RunsAfter => After.State == RunState.Running;

    public double Cycles => Parts is { } parts ? CountedCycles(parts) : GuessedCycles();

    /// <summary>The relative error of <see cref="Cycles"/>.</summary>
    public double Doubt => Parts is null ? 0.5 : 0.15;

    /// <summary>More may have been cut than is counted.</summary>
    public bool LostCutting => Parts is null && GuessIsShort;

    private bool GuessIsShort => RanBefore && CyclesByTime > MostGuessedCycles;

    /// <summary>The cycles at either end were seen in part, so time decides within what the counter allows.</summary>
    private double CountedCycles(double parts)
    {
        var wholeParts = Math.Max(0, RanBefore ? parts - 1 : parts);
        var begun = RanBefore ? 1 : 0.5;
        return Math.Clamp(CyclesByTime, Math.Min(wholeParts, 2 * CyclesByTime), RunsAfter ? parts + begun : parts);
    }

    private double GuessedCycles() => RanBefore ? Math.Min(CyclesByTime, RunsAfter ? MostGuessedCycles : 0.5) : 0;
}
