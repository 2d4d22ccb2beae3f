using CncAdvisor.Advising.Motion;

namespace CncAdvisor.Advising.Tools;

/// <summary>How a tool usually cuts in one program.</summary>
public sealed class CutHabit
{
    private const double UsualTravelSpread = 0.3;
    private const int OddPassesToBecomeUsual = 3;

    public DateTimeOffset LastSeen { get; set; }
    public SignalVerdict Signal { get; set; }

    /// <summary>Millimetres of steady cutting. A pass with another length cut something else, and is not compared.</summary>
    public double Travel { get; set; }
    public int OddPasses { get; set; }
    public double NetLoad { get; set; }
    public bool IdleWasAssumed { get; set; }
    public double FeedLoadInAir { get; set; }
    public double LifeUsed { get; set; }
    public double CuttingSeconds { get; set; }

    /// <summary>The life that a pass really takes over what the job's one cut would take at the same overrides.</summary>
    public double UseFactor { get; set; } = 1;
    public double Rpm { get; set; }
    public double FeedMmRev { get; set; }
    public double SpindlePct { get; set; } = 100;
    public double FeedPct { get; set; } = 100;

    /// <summary>The highest rpm of a pass, as it would be without an override.</summary>
    public double TopRpm { get; set; }
    public bool TouchesClamp { get; set; }

    /// <summary>The spindle override has no sure effect here: the cut runs at the clamp, or the feed may be per minute.</summary>
    public bool AtClamp { get; set; }
    public bool MayFeedPerMinute { get; set; }

    /// <summary>How the program differs from the job, if it does.</summary>
    public string? Mismatch { get; set; }
    public Ceiling SpindleCeiling { get; init; } = new();
    public Ceiling FeedCeiling { get; init; } = new();

    /// <summary>The means of the last pass.</summary>
    internal PassRegime LastRegime
    {
        get => new(Rpm, FeedMmRev, SpindlePct, FeedPct);
        set
        {
            Rpm = value.Rpm;
            FeedMmRev = value.FeedMmRev;
            SpindlePct = value.SpindlePct;
            FeedPct = value.FeedPct;
        }
    }

    /// <summary>Takes a pass's length, and says whether it is the usual one. A length that stays becomes the usual one.</summary>
    internal bool NoteTravel(double travel)
    {
        var isAlike = Travel == 0 || Math.Abs(travel / Travel - 1) <= UsualTravelSpread;
        // An interrupted pass is short, never long, so a longer one is believed sooner.
        var passesNeeded = travel > Travel ? OddPassesToBecomeUsual - 1 : OddPassesToBecomeUsual;
        var isUsual = isAlike || OddPasses + 1 >= passesNeeded;
        OddPasses = isUsual ? 0 : OddPasses + 1;
        if (isUsual)
            Travel = travel;
        return isUsual;
    }

    internal void NoteFeedLoadInAir(double? load)
    {
        if (load is { } air)
            FeedLoadInAir = FeedLoadInAir == 0 ? air : (FeedLoadInAir + air) / 2;
    }
}
