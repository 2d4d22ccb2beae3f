using System.Text.Json.Serialization;

namespace CncAdvisor.Advising.Tooling;

/// <summary>What some stations of a lathe have shown of its people, as what to expect at one more.</summary>
/// <param name="OnRequest">With the next two, the chances of all the habits but the last.</param>
/// <param name="Told">The share of changes that a report or a counter tells.</param>
/// <param name="Quick">The share of changes that take no unusual stop.</param>
internal readonly record struct LatheHabits(float OnRequest, float ByCount, float Either, float Told, float Quick)
{
    /// <summary>A station may be run otherwise than the lathe's others, by this chance.</summary>
    private const double OwnWayChance = 0.1;

    // What is expected of a lathe that has shown nothing. Each counts as one change.
    public const double UsualTold = 0.5;
    private const double UsualQuick = 0.04;

    public static LatheHabits Unknown { get; } = Of([]);

    [JsonIgnore]
    public HabitOdds Odds => new(OnRequest, ByCount, Either, 1 - OnRequest - ByCount - Either);

    public static LatheHabits Of(IEnumerable<StationState> stations)
    {
        var odds = HabitOdds.Even;
        Frequency told = default;
        Frequency quick = default;
        foreach (var station in stations)
        {
            odds = (odds * station.Insert.Possibilities.Habits).Normalised();
            told += station.Habits.Told;
            quick += station.Habits.Quick;
        }

        odds = odds.Loosened(OwnWayChance);
        return new(
            (float)odds.OnRequest,
            (float)odds.ByCount,
            (float)odds.Either,
            (float)told.Share(UsualTold, 1),
            (float)quick.Share(UsualQuick, 1)
        );
    }
}
