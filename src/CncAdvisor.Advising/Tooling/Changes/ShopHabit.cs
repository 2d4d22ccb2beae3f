namespace CncAdvisor.Advising.Tooling;

/// <summary>What advice may rely on of how edges are changed, at one station or on a whole lathe.</summary>
/// <param name="Answers">The changes on the lathe that were seen to be made while a request stood.</param>
internal readonly record struct ShopHabit(HabitOdds Odds, int Answers)
{
    // From these chances up, a habit is taken to be the shop's. Trusting requests wrongly costs parts, so that takes more.
    private const double SureOfRequests = 0.85;
    private const double Sure = 0.75;

    /// <summary>An edge comes out when that is asked for. The odds alone do not show this, since a lack of stops favours it too.</summary>
    public bool FollowsRequests => Answers > 0 && Odds.OnRequest + Odds.Either >= SureOfRequests;

    /// <summary>An edge comes out at the shop's count, if it is still in by then.</summary>
    public bool KeepsACount => Odds.ByCount + Odds.Either >= Sure;

    public bool KeepsItsOwnTime => Odds.Other >= Sure;

    /// <summary>Where requests are followed: an edge that is spared would stay in beyond the count.</summary>
    public bool UsesALongerLife => Odds.OnRequest >= Odds.Either;
}
