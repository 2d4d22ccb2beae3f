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

/// <summary>A way in which a shop keeps its habit less neatly.</summary>
public enum Quirk
{
    None,

    /// <summary>A request is answered up to a third of a count late.</summary>
    SlowToAnswer,

    /// <summary>An edge comes out at its count or when that is asked for, whichever is first.</summary>
    CountOrRequest,

    /// <summary>Each edge comes out up to 20% before or after its count.</summary>
    LooseCount,

    /// <summary>The count that was typed is from 0.6 to 1.6 times the one that is kept.</summary>
    MistypedCount,

    /// <summary>Edges are changed within the loading time, so no stop shows it.</summary>
    NoStop,

    /// <summary>About twice a count, a bar comes from another lot, whose hardness scatters by 5%.</summary>
    BarLots,
}

/// <param name="IsMute">The load meters show no cut.</param>
public sealed record Habit(Changes Changes, Reports Reports, bool IsMute, Quirk Quirk = Quirk.None)
{
    private static readonly bool[] Meters = [false, true];

    private static readonly (Changes, Quirk)[] Quirks =
    [
        (Changes.WhenAsked, Quirk.SlowToAnswer),
        (Changes.WhenAsked, Quirk.NoStop),
        (Changes.WhenAsked, Quirk.BarLots),
        (Changes.ByCount, Quirk.CountOrRequest),
        (Changes.ByCount, Quirk.LooseCount),
        (Changes.ByCount, Quirk.MistypedCount),
        (Changes.ByCount, Quirk.NoStop),
        (Changes.ByCount, Quirk.BarLots),
    ];

    public static IEnumerable<Habit> All =>
        from isMute in Meters
        from changes in Enum.GetValues<Changes>()
        from reports in Enum.GetValues<Reports>()
        select new Habit(changes, reports, isMute);

    /// <summary>None of these shops reports a change.</summary>
    public static IEnumerable<Habit> WithQuirks =>
        from isMute in Meters
        from each in Quirks
        select new Habit(each.Item1, Reports.Never, isMute, each.Item2);
}
