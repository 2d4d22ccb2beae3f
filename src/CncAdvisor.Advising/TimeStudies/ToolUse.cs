namespace CncAdvisor.Advising.TimeStudies;

/// <summary>The seconds of one tool in one program, summed over a run or over many.</summary>
internal sealed class ToolUse(string program, string tool)
{
    /// <summary>Above this, the dials are not turned down.</summary>
    private const double FullPace = 0.995;

    private bool feedDialWorks;

    public string Program => program;

    public string Tool => tool;

    /// <summary>While the lathe ran with it in place.</summary>
    public double Seconds { get; private set; }

    /// <summary>Slow rapids are among these, since only a look at the whole pass tells them.</summary>
    public double FeedingSeconds { get; private set; }

    /// <summary>While the dials, multiplied, stood below 100%.</summary>
    public double TurnedDownSeconds { get; private set; }

    /// <summary>What the dials have added to its feeding, and what they have taken off.</summary>
    public double LostSeconds { get; private set; }
    public double GainedSeconds { get; private set; }

    /// <summary>With the feed's dial at 0, while the lathe says that it runs.</summary>
    public double HeldSeconds { get; private set; }

    public double StoppedSeconds { get; set; }

    /// <summary>Its feeding as it would be at 100%.</summary>
    public double ProgrammedSeconds => FeedingSeconds - LostSeconds + GainedSeconds;

    /// <summary>A dial that reads 0 while the tool feeds is not what it was taken for.</summary>
    public static double PaceOf(Sample sample) =>
        (sample.FeedOverridePct > 0 ? sample.FeedOverridePct.Value / 100 : 1)
        * (sample.SpindleOverridePct > 0 ? sample.SpindleOverridePct.Value / 100 : 1);

    public void Add(Sample running, double seconds)
    {
        var pace = PaceOf(running);
        var isHeldByTheDial = running is { FeedOverridePct: 0, IsFeeding: false } && feedDialWorks;
        feedDialWorks |= running.FeedOverridePct > 0;
        Seconds += seconds;
        TurnedDownSeconds += pace < FullPace || isHeldByTheDial ? seconds : 0;
        HeldSeconds += isHeldByTheDial ? seconds : 0;
        if (!running.IsFeeding)
            return;
        FeedingSeconds += seconds;
        LostSeconds += seconds * Math.Max(0, 1 - pace);
        GainedSeconds += seconds * Math.Max(0, pace - 1);
    }

    public void Add(ToolUse other)
    {
        Seconds += other.Seconds;
        FeedingSeconds += other.FeedingSeconds;
        TurnedDownSeconds += other.TurnedDownSeconds;
        LostSeconds += other.LostSeconds;
        GainedSeconds += other.GainedSeconds;
        HeldSeconds += other.HeldSeconds;
        StoppedSeconds += other.StoppedSeconds;
    }
}
