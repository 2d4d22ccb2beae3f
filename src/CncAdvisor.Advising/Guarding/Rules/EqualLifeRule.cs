using CncAdvisor.Advising.Tooling;
using CncAdvisor.Machining.Laws;

namespace CncAdvisor.Advising.Guarding.Rules;

/// <summary>
/// Edge life is spent only where changes follow our requests. Elsewhere the edge must last as long as it does at 100%, so
/// speed is only traded for feed.
/// </summary>
internal static class EqualLifeRule
{
    public const string Name = "equalLife";

    /// <summary>A count is not typed more exactly than this. On a station's first edge it leaves room for one step of feed.</summary>
    private const double FirstEdgePct = 105;

    private const string Reason =
        "the edge must last as long as it does at 100%; changing edges when they are asked for allows more";

    /// <summary>A request can only be timed for an edge whose age is known.</summary>
    public static bool SpendsLife(HabitOdds habits, EdgeWear edge) =>
        habits.OnRequest >= HabitOdds.Sure && edge.Age != EdgeAge.Unknown;

    public static IEnumerable<Ruling> Of(Situation situation)
    {
        if (SpendsLife(situation.Habits, situation.Edge))
            yield break;

        var taylor = situation.Job.Model.BandAt(situation.Programmed.FeedMmRev);
        var aMinute = new RegimeLaw(Rpm: 1 / taylor.Life, Feed: taylor.Feed / taylor.Life);
        var aPart = new RegimeLaw(aMinute.Rpm - 1, aMinute.Feed - 1);
        var habits = situation.Habits;
        var hasShownNothing =
            situation.Station.Now.Habits.Told.All == 0 && Math.Max(habits.ByCount, habits.Other) < HabitOdds.Sure;
        yield return AtMost(hasShownNothing ? FirstEdgePct : 100, situation, aPart, "% of the program's wear a part");

        // A shop that changes edges by the clock would put the parts that are gained on the same edge.
        if (!hasShownNothing && habits.ByCount < HabitOdds.Sure)
            yield return AtMost(100, situation, aMinute, "% of the program's wear a minute");
    }

    private static Bound AtMost(double pct, Situation situation, RegimeLaw law, string unit) =>
        new(situation.Programmed.Carry(new(Name, Quantity.Wear, pct, unit), law, 100), Reason);
}
