using System.Text.Json.Serialization;

namespace CncAdvisor.Advising.Motion;

/// <summary>How someone at the control stepped into a pass, as a setter does who is proving a program out.</summary>
internal enum Interruption
{
    None,
    DialTurnedDown,
    FeedHold,
    SingleBlocks,
}

/// <summary>
/// Counts the interruptions of one pass. A program stop to clear chips or to turn the part is none: the tool leaves the cut
/// before it, and many programs stop in every cycle.
/// </summary>
internal sealed class Interruptions
{
    /// <summary>A pause is a feed hold if the lathe runs for no longer than this between the feeding before it and after it.</summary>
    private const double MostSecondsOutOfCut = 3;

    private const int FewestSingleBlocks = 3;
    private const double LeastTurnedDownSeconds = 2;

    /// <summary>The pauses after which the tool fed, and those since it last did.</summary>
    public int Pauses { get; set; }
    public int PausesSinceFeeding { get; set; }
    public bool IsPaused { get; set; }

    /// <summary>Of running since the tool last fed; null until it has.</summary>
    public double? SecondsSinceFeeding { get; set; }
    public bool WasHeldInCut { get; set; }

    /// <summary>Of cutting with a dial that the operator has set below 100%.</summary>
    public double TurnedDownSeconds { get; set; }

    [JsonIgnore]
    public Interruption Kind =>
        this switch
        {
            { Pauses: >= FewestSingleBlocks } => Interruption.SingleBlocks,
            { WasHeldInCut: true } => Interruption.FeedHold,
            { TurnedDownSeconds: >= LeastTurnedDownSeconds } => Interruption.DialTurnedDown,
            _ => Interruption.None,
        };

    public void Add(Sample sample, double seconds)
    {
        var isPaused = sample is { State: RunState.Paused } or { FeedOverridePct: 0, IsFeeding: false };
        PausesSinceFeeding += isPaused && !IsPaused ? 1 : 0;
        IsPaused = isPaused;
        if (!sample.IsFeeding)
        {
            SecondsSinceFeeding += isPaused ? 0 : seconds;
            return;
        }

        WasHeldInCut |= PausesSinceFeeding > 0 && SecondsSinceFeeding <= MostSecondsOutOfCut;
        Pauses += PausesSinceFeeding;
        PausesSinceFeeding = 0;
        SecondsSinceFeeding = 0;
    }
}
