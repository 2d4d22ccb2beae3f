using CncAdvisor.Machining;
using CncAdvisor.Simulator.Physics;
using CncAdvisor.Testing.Safety;
using CncAdvisor.Testing.Savings;

namespace CncAdvisor.Testing.Habits;

public enum Changes
{
    WhenAsked,
    ByCount,
    AtShiftStart,
}

public enum Reports
{
    Always,
    Sometimes,
    Never,
}

/// <param name="IsMute">The load meters show no cut.</param>
public sealed record Habit(Changes Changes, Reports Reports, bool IsMute)
{
    public static IEnumerable<Habit> All =>
        from isMute in new[] { false, true }
        from changes in Enum.GetValues<Changes>()
        from reports in Enum.GetValues<Reports>()
        select new Habit(changes, reports, isMute);
}

/// <summary>A random shop with one habit. It has no life counter, and measures no edge.</summary>
internal sealed class HabitShop
{
    public const double WearLimitMm = 0.3;

    public HabitShop(Habit habit, ulong seed)
    {
        var chance = new Chance(seed * 15_485_863);
        Kind = new KindOfShop((ShopKind)(seed % 4), seed, WearLimitMm);
        var leastStop = chance.Between(50, 90);
        var people = new People
        {
            ReportedShare = habit.Reports switch
            {
                Reports.Always => 1,
                Reports.Sometimes => 0.5,
                _ => 0,
            },
            MostPartsLate = chance.Below(3),
            StopSeconds = (leastStop, 2 * leastStop),
            OtherStopsAPart = Kind.Counts.Values.Sum(count => 1.0 / count),
        };
        var spec = Kind.Spec with
        {
            People = people,
            MetersShowCuts = !habit.IsMute,
            HasLifeCounter = false,
            MeasuresWear = false,
            IsBarFed = chance.Happens(0.25),
        };

        Unadvised = habit.Changes == Changes.AtShiftStart ? ByShifts(spec, chance) : spec.OnACount(Kind.Counts);
        Advised = habit.Changes == Changes.WhenAsked ? spec : Unadvised;
    }

    public KindOfShop Kind { get; }

    /// <summary>Without the product. People who would change an edge when asked then keep the count.</summary>
    public LatheSpec Unadvised { get; }
    public LatheSpec Advised { get; }

    /// <summary>A shift makes most of the shortest count, and each tool stays in for as many whole shifts as its count allows.</summary>
    private LatheSpec ByShifts(LatheSpec spec, Chance chance)
    {
        const int PartsTimed = 3;
        var end = Examples.Making(Kind.Spec.OnACount(Kind.Counts), PartsTimed)[^1].Time;
        var partsAShift = chance.Between(0.6, 1) * Kind.Counts.Values.Min();
        return spec with
        {
            People = spec.People with { ShiftMinutes = partsAShift * (end - spec.Start).TotalMinutes / PartsTimed },
            Tools =
            [
                .. spec.Tools.Select(tool =>
                    tool with
                    {
                        ChangeEveryShifts = (int)(Kind.Counts[tool.Name] / partsAShift),
                    }
                ),
            ],
        };
    }
}
