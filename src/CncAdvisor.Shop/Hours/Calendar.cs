using CncAdvisor.Advising;
using CncAdvisor.Advising.TimeStudies;
using CncAdvisor.Shop.Plants;

namespace CncAdvisor.Shop.Hours;

internal sealed class StateSeconds
{
    private readonly double[] seconds = new double[(int)RunState.Running + 1];

    public double this[RunState state] => seconds[(int)state];

    public void Add(RunState state, double more) => seconds[(int)state] += more;
}

/// <summary>Sums seconds by state for each lathe, each quarter of an hour and each shift, on the plant's clock.</summary>
internal sealed class Calendar(BookTerms terms) : ICalendar
{
    public const int QuartersADay = 96;

    /// <summary>A longer gap is a lack of logs, and no time offline.</summary>
    private const double LongestOfflineSeconds = 7 * 86_400;
    private const string NoShift = "Outside the shifts";

    /// <summary>They stand in where the plant names none.</summary>
    private static readonly string[] UsualShifts = ["06:00 to 14:00", "14:00 to 22:00", "22:00 to 06:00"];

    private readonly SortedDictionary<DateOnly, StateSeconds[]> days = [];
    private readonly Dictionary<string, StateSeconds> shifts = [];
    private Minute? minute;

    /// <summary>The newest time that the lathe has shown. A log that steps back was not offline on its way forward again.</summary>
    private long reached;

    /// <summary>Of the lathe that is being read.</summary>
    public StateSeconds Lathe { get; private set; } = new();

    public DateTimeOffset? From { get; private set; }
    public DateTimeOffset? To { get; private set; }

    /// <summary>The days that lay in long gaps, and are left out.</summary>
    public double DaysWithoutLogs { get; private set; }

    public IEnumerable<DayHours> Days =>
        days.Select(day => new DayHours(day.Key, StateHours.Of(state => day.Value.Sum(quarter => quarter[state])))
        {
            Quarters = day.Value,
        });

    public IEnumerable<ShiftHours> Shifts =>
        from name in terms.Shifts.Count > 0 ? terms.Shifts.Select(shift => shift.Name).Append(NoShift) : UsualShifts
        where shifts.ContainsKey(name)
        select new ShiftHours(name, StateHours.Of(state => shifts[name][state]));

    public StateHours Total => StateHours.Of(state => shifts.Values.Sum(shift => shift[state]));

    public void BeginLathe()
    {
        Lathe = new();
        reached = 0;
    }

    public bool Book(DateTimeOffset start, double seconds, RunState state)
    {
        if (seconds > LongestOfflineSeconds)
        {
            DaysWithoutLogs += seconds / 86_400;
            return false;
        }
        var at = state == RunState.Unavailable ? Math.Max(start.UtcTicks, reached) : start.UtcTicks;
        var end = start.UtcTicks + (long)(seconds * TimeSpan.TicksPerSecond);
        reached = Math.Max(reached, end);

        var isInShift = true;
        while (at < end)
        {
            if (minute is null || at < minute.Start || at >= minute.End)
                minute = MinuteOf(at);
            var piece = Math.Min(end, minute.End) - at;
            minute.Add(state, (double)piece / TimeSpan.TicksPerSecond);
            Lathe.Add(state, (double)piece / TimeSpan.TicksPerSecond);
            isInShift &= minute.IsInShift;
            at += piece;
        }
        return isInShift;
    }

    private Minute MinuteOf(long ticks)
    {
        var start = new DateTimeOffset(ticks - ticks % TimeSpan.TicksPerMinute, TimeSpan.Zero);
        From = From < start ? From : start;
        To = To > start ? To : start.AddMinutes(1);

        var local = terms.Local(start);
        var date = DateOnly.FromDateTime(local);
        if (!days.TryGetValue(date, out var quarters))
            days[date] = quarters = [.. Enumerable.Range(0, QuartersADay).Select(_ => new StateSeconds())];
        var name = terms.Shifts.Count > 0 ? terms.ShiftAt(start)?.Name : UsualShifts[(local.Hour + 18) % 24 / 8];
        if (!shifts.TryGetValue(name ?? NoShift, out var shift))
            shifts[name ?? NoShift] = shift = new();
        return new(start.UtcTicks, quarters[4 * local.Hour + local.Minute / 15], shift, IsInShift: name is not null);
    }

    private sealed record Minute(long Start, StateSeconds Quarter, StateSeconds Shift, bool IsInShift)
    {
        public long End => Start + TimeSpan.TicksPerMinute;

        public void Add(RunState state, double seconds)
        {
            Quarter.Add(state, seconds);
            Shift.Add(state, seconds);
        }
    }
}
