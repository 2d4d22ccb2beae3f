using CncAdvisor.Advising.Motion;

namespace CncAdvisor.Advising.Tooling;

internal enum OccasionKind
{
    /// <summary>The station goes on with its job.</summary>
    Ordinary,

    /// <summary>The edge has just been said to be new.</summary>
    Fitted,

    /// <summary>A job was set up that names the insert which is in the station, or which has been put back.</summary>
    SetUp,

    /// <summary>A job was set up, and nothing says whether it uses the insert that was in the station.</summary>
    SetUpOfUnknownInsert,
}

/// <summary>The time between two passes of a station, as a chance to change its edge.</summary>
/// <param name="Counts">The pass that follows, as a share of the shop's count.</param>
internal sealed record Occasion(
    OccasionKind Kind,
    double Counts,
    bool IsAsked,
    Stop Stop,
    ChangeHabits Habits,
    LatheHabits Lathe
)
{
    private const double LeastToAnswer = 0.15;

    /// <summary>How often an offset lands on zero with the edge left in, against how often it does with a new one.</summary>
    private const double ChanceResetShare = 0.15;

    /// <summary>Where stops cannot tell, at least this share of changes shows in none.</summary>
    private const double QuickWhereNoStopTells = 0.4;

    // What the lathe's other stations have shown counts as so many changes here. Stops are expected so often, for so many passes.
    private const double LatheWeight = 2;
    private const double UsualStopShare = 0.15;
    private const double StopsWeight = 5;

    /// <summary>What follows is the first call of the tool in a cycle, and was seen.</summary>
    public bool IsBetweenParts { get; init; } = true;

    public bool HasLifeCounter { get; init; }

    /// <summary>The wear offset went back to zero here, but a cold start, a set-up or one correction may explain that.</summary>
    public bool IsOffsetReset { get; init; }

    /// <summary>The chance of the wear offset that was seen here, if the edge was changed.</summary>
    public double OffsetIfChanged { get; init; } = 1;

    public bool HasUnusualStop => Stop >= Stop.Unusual;

    /// <summary>A request stood here, and may well have been answered without a word.</summary>
    public bool MayAnswerARequest => IsAsked && IfChanged >= LeastToAnswer;

    /// <summary>Neither a stop nor a word has ever shown an answer to a request. If it stood on, it might be answered after every part.</summary>
    public bool EndsARequest => IsAsked && IsPlainLoading && ShowsNoAnswers;

    /// <summary>Of the edges that may have been fitted untold, the share that had cut before.</summary>
    public double UsedShare =>
        Kind switch
        {
            OccasionKind.Fitted => 1,
            OccasionKind.SetUpOfUnknownInsert => 0.5,
            _ => 0,
        };

    /// <summary>The chance of what was seen here, a stop or none, if the edge stayed in.</summary>
    public double IfKept
    {
        get
        {
            var stops = Habits.Stops.Share(UsualStopShare, StopsWeight);
            var ofStop =
                IsForAnotherReason ? 1
                : HasUnusualStop ? stops
                : 1 - stops;
            return IsOffsetReset ? ChanceResetShare * ofStop : ofStop;
        }
    }

    /// <summary>The same if it was changed, and that nobody told.</summary>
    public double IfChanged =>
        OffsetIfChanged
        * this switch
        {
            { Kind: OccasionKind.Fitted } => 1,
            { IsForAnotherReason: true } => UntoldShare,
            { HasUnusualStop: true } => UntoldShare * (1 - QuickShare),
            { MayHideAChange: true } => UntoldShare * Math.Max(QuickShare, QuickWhereNoStopTells),
            _ => UntoldShare * QuickShare,
        };

    /// <summary>Nobody sets a job up or goes home in order to change an edge, so such a stop is a chance for a change and no sign of one.</summary>
    private bool IsForAnotherReason => Kind != OccasionKind.Ordinary || Stop == Stop.Long;

    private bool MayHideAChange => Stop == Stop.Usual || EndsARequest;

    private bool IsPlainLoading => IsBetweenParts && Stop == Stop.None;
    private bool ShowsNoAnswers => Habits.Stops.Yes == 0 && !MayBeTold;
    private bool MayBeTold => HasLifeCounter || UntoldShare < 1 - LatheHabits.UsualTold;

    /// <summary>A shop that resets its offsets tells its changes by that, so a reset is no untold change.</summary>
    private double UntoldShare =>
        IsOffsetReset ? 1 : (1 - Habits.Told.Share(Lathe.Told, LatheWeight)) / (1 + OddsThatAllAreTold);

    /// <summary>Some shops tell every change, as when the control does it. Each that is told speaks for that, and one that was not refutes it.</summary>
    private double OddsThatAllAreTold => Habits.Told.Yes * Math.Max(0, 1 - (Habits.Told.All - Habits.Told.Yes));
    private double QuickShare => Habits.Quick.Share(Lathe.Quick, LatheWeight);
}
