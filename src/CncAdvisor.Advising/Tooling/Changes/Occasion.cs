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
    // The chances of a change that is due: at a request, at the typed count, and where the last edge was changed.
    private const double OnRequest = 0.5;
    private const double OnRequestAtAStop = 0.85;
    private const double AtTheCount = 0.7;
    private const double AtTheLastCount = 0.5;

    private const double TurnsToAnswer = 2;
    private const double LeastTurnCounts = 0.02;

    // How many changes there are in a count's worth of parts: out of turn, near the count, and past it.
    private const double OutOfTurn = 0.1;
    private const double NearTheCount = 1;
    private const double PastTheCount = 5;
    private const double NearShare = 0.85;

    /// <summary>An edge younger than this share of a count is not the one that a request is about.</summary>
    public const double YoungCounts = 0.2;

    // The chances of another edge than is thought: after a break, after a report, and after either kind of set-up.
    private const double AfterABreak = 0.3;
    private const double AfterAReport = 0.02;
    private const double AfterASetUp = 0.2;
    private const double AfterAnUnknownSetUp = 0.5;

    private const double LeastToAnswer = 0.15;

    /// <summary>Where the lathe stands long in every cycle, at least this share of changes adds nothing to that.</summary>
    private const double QuickInAUsualStop = 0.4;

    // What the lathe's other stations have shown counts as so many changes here. Stops are expected so often, for so many passes.
    private const double LatheWeight = 2;
    private const double UsualStopShare = 0.15;
    private const double StopsWeight = 5;

    /// <summary>It is the first call of the tool in a cycle. A change that is due is seldom made between two others.</summary>
    public bool IsBetweenParts { get; init; } = true;

    public bool HasUnusualStop => Stop >= Stop.Unusual;

    /// <summary>A request that stood here may well have been answered without a word.</summary>
    public bool MayAnswerARequest => IfChanged >= LeastToAnswer;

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
            return Kind != OccasionKind.Ordinary ? 1
                : HasUnusualStop ? stops
                : 1 - stops;
        }
    }

    /// <summary>The same if it was changed, and that nobody told.</summary>
    public double IfChanged =>
        Kind switch
        {
            OccasionKind.Fitted => 1,
            OccasionKind.Ordinary when HasUnusualStop => UntoldShare * (1 - QuickShare),
            OccasionKind.Ordinary when Stop == Stop.Usual => UntoldShare * Math.Max(QuickShare, QuickInAUsualStop),
            OccasionKind.Ordinary => UntoldShare * QuickShare,
            _ => UntoldShare,
        };

    private double UntoldShare => 1 - Habits.Told.Share(Lathe.Told, LatheWeight);
    private double QuickShare => Habits.Quick.Share(Lathe.Quick, LatheWeight);

    /// <summary>The chance that an edge is changed here, under each habit.</summary>
    /// <param name="counts">How long the edge has been in.</param>
    /// <param name="isFromNew">It was surely new as that count began.</param>
    public HabitOdds ChanceOfChange(double counts, bool isFromNew)
    {
        if (Kind == OccasionKind.Fitted)
            return HabitOdds.Each(AfterAReport);

        var mayBeDue = IsBetweenParts || Stop > Stop.None;
        var isRequested = IsAsked && mayBeDue && (counts > YoungCounts || !isFromNew);
        var inOwnTime = Math.Max(AtRate(YoungCounts + Math.Min(counts, 1)), Stop == Stop.Long ? AfterABreak : 0);
        var usual = new HabitOdds(
            isRequested ? Math.Max(ByRequest(), inOwnTime) : AtRate(OutOfTurn),
            Math.Max(mayBeDue ? ByCount(counts) : 0, AtRate(isFromNew ? OutOfTurn : NearTheCount)),
            inOwnTime
        );
        return Kind switch
        {
            OccasionKind.SetUp => usual.AtLeast(AfterASetUp),
            OccasionKind.SetUpOfUnknownInsert => usual.AtLeast(AfterAnUnknownSetUp),
            _ => usual,
        };
    }

    /// <summary>Those who follow requests do so within a few parts, or for a long count within a few hundredths of it.</summary>
    private double ByRequest()
    {
        var turn = Math.Max(Counts, LeastTurnCounts);
        var overdue = Math.Max(1, Habits.CountsAsked / turn + 1 - TurnsToAnswer);
        return (HasUnusualStop ? OnRequestAtAStop : OnRequest * Counts / turn) / (overdue * overdue);
    }

    private double ByCount(double counts)
    {
        if (Reaches(counts, 1))
            return AtTheCount;
        if (Habits.LastCounts > 0 && Reaches(counts, Habits.LastCounts))
            return AtTheLastCount;
        return counts > 1 ? AtRate(PastTheCount)
            : counts > NearShare ? AtRate(NearTheCount)
            : 0;
    }

    /// <summary>This is the occasion nearest to a count.</summary>
    private bool Reaches(double counts, double count) => Math.Abs(counts - count) <= Counts / 2;

    /// <summary>From changes in a count's worth of parts. However short the count, no change is certain.</summary>
    private double AtRate(double changes) => Math.Min(changes * Counts, OnRequest);
}
