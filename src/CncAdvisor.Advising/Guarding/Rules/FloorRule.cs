using CncAdvisor.Machining.Jobs;
using CncAdvisor.Machining.Laws;

namespace CncAdvisor.Advising.Guarding.Rules;

/// <summary>A reduction needs no evidence, but feed stays above rubbing and speed above built-up edge. The program is clear of both.</summary>
internal static class FloorRule
{
    private const double RubbingFeed = 0.05;

    // Carbide builds up no edge above the speed. Below it only the program is known to be clear, and so this share of it.
    private const double CleanSpeedMMin = 100;
    private const double LeastSpeedShare = 0.75;

    public static IEnumerable<Ruling> Of(Situation situation)
    {
        var programmed = situation.Programmed;
        var leastFeed = Math.Min(RubbingFeed, situation.LeastFeed);
        var rubbing = new Limit("rubbing", Quantity.Feed, leastFeed, "mm/rev", IsMinimum: true);
        yield return new Bound(
            programmed.Carry(rubbing, new(Feed: 1), situation.LeastFeed),
            FormattableString.Invariant($"below {leastFeed:0.###} mm/rev the edge would rub")
        );

        // A job that states a least speed knows better.
        if (situation.Job.Limits.MinSpeedMMin is not null)
            yield break;
        var slowest = situation.Job.AllCuts.Min(SpeedOf);
        var leastSpeed = Math.Min(CleanSpeedMMin, LeastSpeedShare * slowest);
        var buildUp = new Limit("builtUpEdge", Quantity.Speed, leastSpeed, "m/min", IsMinimum: true);
        yield return new Bound(
            programmed.Carry(buildUp, new(Rpm: 1), slowest),
            FormattableString.Invariant($"less than {leastSpeed:0} m/min would risk a built-up edge")
        );
    }

    private static double SpeedOf(Cut cut) =>
        cut.SpeedAt(Math.Min(cut.CommandedRpm(cut.DiameterMm), cut.ClampRpm ?? double.PositiveInfinity));
}
