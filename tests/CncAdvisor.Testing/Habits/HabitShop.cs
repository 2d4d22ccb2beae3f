using CncAdvisor.Advising;
using CncAdvisor.Machining;
using CncAdvisor.Simulator.Physics;
using CncAdvisor.Testing.Safety;
using CncAdvisor.Testing.Savings;

namespace CncAdvisor.Testing.Habits;

/// <summary>A random shop with one habit. It has no life counter, and measures no edge.</summary>
internal sealed class HabitShop
{
    public const double WearLimitMm = 0.3;

    private const double LotScatter = 0.05;

    private readonly Quirk quirk;

    public HabitShop(Habit habit, ulong seed)
    {
        quirk = habit.Quirk;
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
            People = WithQuirk(people),
            MetersShowCuts = !habit.IsMute,
            HasLifeCounter = false,
            MeasuresWear = false,
            IsBarFed = chance.Happens(0.25),
        };

        Unadvised = habit.Changes == Changes.AtShiftStart ? ByShifts(spec, chance) : spec.OnACount(Kind.Counts);
        Advised = habit.Changes == Changes.WhenAsked ? spec : Unadvised;

        var typedFactor = quirk == Quirk.MistypedCount ? chance.Between(0.6, 1.6) : 1;
        Settings = Kind.Jobs.Listing(
            Kind.Counts.ToDictionary(count => count.Key, count => (int)Math.Round(typedFactor * count.Value))
        );
    }

    public KindOfShop Kind { get; }

    /// <summary>Without the product. People who would change an edge when asked then keep the count.</summary>
    public LatheSpec Unadvised { get; }
    public LatheSpec Advised { get; }

    public AdvisorSettings Settings { get; }

    private int RoughingCount => Kind.Counts[RandomPart.Rougher];

    /// <summary>Each lathe of this shop meets the same bars.</summary>
    public Lathe Start(LatheSpec spec)
    {
        var lathe = new Lathe(spec);
        if (quirk != Quirk.BarLots)
            return lathe;

        var lots = new Chance(spec.Seed ^ 0x1075);
        lathe.PassEnded += pass =>
        {
            if (pass.Tool.Name == RandomPart.Rougher && lots.Happens(2.0 / RoughingCount))
                lathe.BarHardness = Math.Exp(LotScatter * lots.Normal());
        };
        return lathe;
    }

    private People WithQuirk(People people) =>
        quirk switch
        {
            Quirk.SlowToAnswer => people with { MostPartsLate = Kind.Counts.Values.Min() / 3 },
            Quirk.CountOrRequest => people with { AlsoHeedRequests = true },
            Quirk.LooseCount => people with { CountSlack = 0.2 },
            Quirk.NoStop => people with { StopSeconds = default },
            _ => people,
        };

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
