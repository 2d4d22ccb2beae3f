using CncAdvisor.Advising.Motion;

namespace CncAdvisor.Advising.Tooling;

/// <summary>The chance that an edge is changed at an occasion, under each habit, before any load is weighed.</summary>
internal readonly struct ChangePrior(Occasion gap)
{
    /// <summary>An edge younger than this share of a count is not the one that an older request is about.</summary>
    public const double YoungCounts = 0.2;

    // The chances of a change that is due: at a request, at the typed count, and where the last edge was changed.
    private const double OnRequest = 0.5;
    private const double OnRequestAtAStop = 0.85;
    private const double AtTheCount = 0.7;
    private const double AtTheLastCount = 0.5;

    /// <summary>Those who heed requests too keep their count a little less strictly.</summary>
    private const double CountShareOfEither = 0.85;

    // A request is answered within so many turns. A turn is a pass, but no less than this share of a count.
    private const double TurnsToAnswer = 3;
    private const double LeastTurnCounts = 0.02;

    // How many changes there are in a count's worth of parts: out of turn, near the count, and past it.
    private const double OutOfTurn = 0.1;
    private const double NearTheCount = 1;
    private const double PastTheCount = 5;
    private const double NearShare = 0.85;

    // The chances of another edge than is thought: after a break, after a report, and after either kind of set-up.
    private const double AfterABreak = 0.3;
    private const double AfterAReport = 0.02;
    private const double AfterASetUp = 0.2;
    private const double AfterAnUnknownSetUp = 0.5;

    /// <summary>A change that is due is seldom made between two calls of a tool in one cycle.</summary>
    private bool MayBeDue => gap.IsBetweenParts || gap.Stop > Stop.None;

    /// <param name="counts">How long the edge has been in.</param>
    /// <param name="isFromNew">It was surely new as that count began.</param>
    public HabitOdds For(double counts, bool isFromNew)
    {
        if (gap.Kind == OccasionKind.Fitted)
            return HabitOdds.Each(AfterAReport);

        var inOwnTime = Math.Max(AtRate(YoungCounts + Math.Min(counts, 1)), gap.Stop == Stop.Long ? AfterABreak : 0);
        var onRequest = IsRequested(counts, isFromNew) ? Math.Max(ByRequest(), inOwnTime) : AtRate(OutOfTurn);
        var byCount = Math.Max(MayBeDue ? ByCount(counts) : 0, AtRate(isFromNew ? OutOfTurn : NearTheCount));
        var either = Math.Max(onRequest, CountShareOfEither * byCount);
        var usual = new HabitOdds(onRequest, byCount, either, inOwnTime);
        return gap.Kind switch
        {
            OccasionKind.SetUp => usual.AtLeast(AfterASetUp),
            OccasionKind.SetUpOfUnknownInsert => usual.AtLeast(AfterAnUnknownSetUp),
            _ => usual,
        };
    }

    private bool IsRequested(double counts, bool isFromNew)
    {
        var wasFittedInAnswer = isFromNew && counts <= Math.Min(YoungCounts, gap.Habits.CountsAsked + gap.Counts / 2);
        return gap.IsAsked && MayBeDue && !wasFittedInAnswer;
    }

    private double ByRequest()
    {
        var turn = Math.Max(gap.Counts, LeastTurnCounts);
        var overdue = Math.Max(1, gap.Habits.CountsAsked / turn + 1 - TurnsToAnswer);
        var chance = gap.HasUnusualStop ? OnRequestAtAStop : 1 - Math.Pow(1 - OnRequest, gap.Counts / turn);
        return chance / (overdue * overdue);
    }

    private double ByCount(double counts)
    {
        if (Reaches(counts, 1))
            return AtTheCount;
        if (gap.Habits.LastCounts > 0 && Reaches(counts, gap.Habits.LastCounts))
            return AtTheLastCount;
        return counts > 1 ? AtRate(PastTheCount)
            : counts > NearShare ? AtRate(NearTheCount)
            : 0;
    }

    /// <summary>This is the occasion nearest to a count.</summary>
    private bool Reaches(double counts, double count) => Math.Abs(counts - count) <= gap.Counts / 2;

    /// <summary>From changes in a count's worth of parts. However short the count, no change is certain.</summary>
    private double AtRate(double changes) => Math.Min(changes * gap.Counts, OnRequest);
}
