using System.Globalization;

namespace CncAdvisor.Shop.Plants;

/// <summary>How the plant counts its money and its time.</summary>
public sealed record BookTerms(string? Currency, TimeZoneInfo Zone, IReadOnlyList<Shift> Shifts)
{
    /// <summary>Below this, a sum is shown with its cents.</summary>
    private const double SmallSum = 100;

    public static BookTerms Usual { get; } = new(null, TimeZoneInfo.Local, []);

    public DateTime Local(DateTimeOffset time) => TimeZoneInfo.ConvertTime(time, Zone).DateTime;

    public Shift? ShiftAt(DateTimeOffset time)
    {
        var clock = TimeOnly.FromDateTime(Local(time));
        return Shifts.FirstOrDefault(shift => shift.Covers(clock));
    }

    /// <summary>The Monday of its week.</summary>
    public DateOnly WeekOf(DateTimeOffset time) => MondayOf(DateOnly.FromDateTime(Local(time)));

    internal static DateOnly MondayOf(DateOnly day) => day.AddDays(-(((int)day.DayOfWeek + 6) % 7));

    internal DateTimeOffset StartOf(DateOnly day) => Instant(day.ToDateTime(TimeOnly.MinValue));

    /// <summary>The newest run of a shift that has begun.</summary>
    public (DateTimeOffset From, DateTimeOffset To) Latest(Shift shift, DateTimeOffset now)
    {
        var local = Local(now);
        var today = local.Date + shift.Start.ToTimeSpan();
        var start = today <= local ? today : today.AddDays(-1);
        return (Instant(start), Instant(start + shift.Length));
    }

    /// <summary>A heading with the currency, where there is one.</summary>
    public string Heading(string words) => Currency is null ? words : $"{words}, {Currency}";

    public string Money(double sum) => $"{Figure(sum)} {Currency}".TrimEnd();

    public static string Figure(double sum) =>
        sum.ToString(Math.Abs(sum) < SmallSum ? "0.00" : "#,0", CultureInfo.InvariantCulture);

    private DateTimeOffset Instant(DateTime local) => new(local, Zone.GetUtcOffset(local));
}
