using CncAdvisor.Advising.Operations;
using CncAdvisor.Machining.Laws;
using static System.FormattableString;

namespace CncAdvisor.Advising.Guarding.Rules;

/// <summary>An operation's own limits hold on each of its cuts. A program that runs above a highest one is brought under it.</summary>
internal static class OwnLimitsRule
{
    /// <summary>A program that is read as no more than this factor above a limit was written to it.</summary>
    private const double ReadingError = 1.005;

    private const string Remedy = "have an engineer change that limit";

    public static IEnumerable<Ruling?> Of(Situation situation) =>
        [HighestFeed(situation), LowestFeed(situation), HighestSpeed(situation)];

    private static Bound? HighestFeed(Situation situation) =>
        situation.Operation.Own.MaxFeedMmRev is { } most
            ? Highest(
                situation,
                new("maxFeed", Quantity.Feed, most, "mm/rev"),
                new(Feed: 1),
                new(situation.MostFeed, situation.MostFeed),
                "feed"
            )
            : null;

    /// <summary>It forces no rise, and gives way where the coarsest cut has to be brought down.</summary>
    private static Bound? LowestFeed(Situation situation)
    {
        if (situation.Operation.Own is not { MinFeedMmRev: { } least } own)
            return null;

        var neededPct = 100 * ReadingError * own.MaxFeedMmRev / situation.MostFeed ?? 100;
        var pct = Dial.OfFeed(situation.Settings.Overrides).Between(0, Math.Min(neededPct, 100)).LastOrDefault(100);
        var floor = Math.Min(least, situation.LeastFeed * pct / 100);
        var limit = new Limit("minFeed", Quantity.Feed, floor, "mm/rev", IsMinimum: true);
        return new(
            situation.Programmed.Carry(limit, new(Feed: 1), situation.LeastFeed),
            Invariant($"with less, a cut would fall below this operation's lowest feed, {least:0.###} mm/rev")
        );
    }

    private static Ruling? HighestSpeed(Situation situation)
    {
        if (situation.Operation.Own is not { MaxSpeedMMin: { } most } own)
            return null;
        if (own.TopSpeed is { } top)
            return Highest(situation, new("maxSpeed", Quantity.Speed, most, "m/min"), new(Rpm: 1), top, "speed");

        return new Cap(
            OverridePlanner.NoCap with
            {
                SpindleOverridePct = 100,
            },
            Invariant($"the lathe gives no diameter, so the limit of {most:0.###} m/min cannot be checked"),
            "maxSpeed"
        )
        {
            Remedy = "map the signal for the diameter",
        };
    }

    /// <summary>A program that may be above the limit, but is not likely to be, is neither raised nor lowered.</summary>
    private static Bound Highest(Situation situation, Limit limit, RegimeLaw law, ShownFigure programmed, string what)
    {
        var isAbove = programmed.Likely > ReadingError * limit.Bound;
        var figure = isAbove ? programmed.Most : Math.Min(programmed.Most, limit.Bound);
        var highest = Invariant($"this operation's highest {what}, {limit.Bound:0.###} {limit.Unit}");
        var reason = isAbove ? $"the program runs above {highest}" : $"with more, a cut would pass {highest}";
        return new(situation.Programmed.Carry(limit, law, figure), reason) { Remedy = Remedy };
    }
}
