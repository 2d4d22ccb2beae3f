using CncAdvisor.Advising.Tooling;

namespace CncAdvisor.Advising.Guarding.Rules;

/// <summary>Decides when an edge change is asked for. People act on a request, so a needless one costs an edge.</summary>
/// <param name="partUse">The life that the next part takes as programmed.</param>
/// <param name="risk">The one that the plant accepts.</param>
/// <param name="spendsLife">Otherwise a shop that would answer a request will change the edge at its count anyway.</param>
internal sealed class RequestRule(
    EdgeWear edge,
    double partUse,
    double limitMm,
    double risk,
    ShopHabit shop,
    bool spendsLife
)
{
    /// <summary>Once a change has been asked for, the planning wear must fall to this share of the limit to take that back.</summary>
    private const double TakeBackShare = 0.85;

    // A change is asked for before the count if the next part passes the limit with this chance: on the followed edge, or on an unknown one.
    private const double RiskBeforeTheCount = 0.2;
    private const double RiskOfUnknownEdge = 0.4;

    /// <summary>The plant's risk may be passed this many times for the sake of its count. At the default, that is about the count's own risk.</summary>
    private const double RiskFactorOfACount = 1.7;

    private ChangeHabits Habits => edge.Station.Now.Habits;

    private bool RestsOnWear => edge.IsSettled && !MayHaveBeenAnswered;

    private bool MayHaveBeenAnswered => Habits.HasLapsed && !WentUnanswered;

    /// <summary>The old edge is seen to be in, or its change would have been reported.</summary>
    private bool WentUnanswered => IsSeenToBeIn || Habits.AreMostlyTold;

    /// <summary>By a load or a reading. Neither would show a fresh edge past its limit.</summary>
    private bool IsSeenToBeIn => edge.IsShownToBeIn || edge.SureWearMm > limitMm;

    private bool IsShortOfTheCount => edge.Age != EdgeAge.Unknown && !ChangeHabits.IsACount(edge.Edge.Used.Counts);

    /// <summary>
    /// Time alone is no reason to ask before the count. But a shop is asked a little sooner until it is known to follow requests,
    /// because a change at the count would not show whether it does.
    /// </summary>
    private bool WaitsForTheCount =>
        shop.FollowsRequests && !edge.Station.ChangeAsked && edge.StaysWithinAnUncheckedCount(partUse);

    /// <param name="planningWearMm">The wear that the next part may reach.</param>
    public bool IsDue(double planningWearMm)
    {
        if (!edge.IsInPlace)
            return false;
        if (!RestsOnWear)
            return IsDueByThePlainCounter();
        if (shop.FollowsRequests && !spendsLife && IsShortOfTheCount)
            return PassesTheLimit(RiskBeforeTheCount);
        if (WaitsForTheCount && !PassesTheLimit(RiskFactorOfACount * risk))
            return false;

        var isUsed = edge.Edge.Used.Passes > 0 || edge.Wear.Low > 0;
        return isUsed && planningWearMm > (edge.Station.ChangeAsked ? TakeBackShare : 1) * limitMm;
    }

    private bool PassesTheLimit(double chance) => edge.Filter.WearAfter(partUse, chance) > limitMm;

    /// <summary>Once each count, and the first time sooner if whichever edge is in is likely to pass its limit.</summary>
    private bool IsDueByThePlainCounter()
    {
        if (ChangeHabits.IsACount(Habits.CountsRun))
            return true;

        var mayBeSooner = Habits is { HasLapsed: false, CountsRun: > ChangePrior.YoungCounts };
        return mayBeSooner && edge.OverAllEdges().WearAfter(partUse, RiskOfUnknownEdge) > limitMm;
    }
}
