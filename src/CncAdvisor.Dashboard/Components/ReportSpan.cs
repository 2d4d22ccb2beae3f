using System.Globalization;
using CncAdvisor.Dashboard.Access;
using CncAdvisor.Machining.Input;
using CncAdvisor.Shop.Reports;
using static System.FormattableString;

namespace CncAdvisor.Dashboard.Components;

/// <summary>The span of a report, as an address holds it and as a page says it.</summary>
internal static class ReportSpan
{
    public const string WantedTime = "Give a date and a time between the years 2000 and 2200.";

    private const int MostDays = 3650;

    /// <summary>A time with no zone is in UTC. Null for text that is no time, or one whose year is half typed.</summary>
    public static DateTimeOffset? TimeIn(string? text) =>
        DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var time)
        && time.Year is >= 2000 and <= 2200
            ? time
            : null;

    /// <summary>A span that ends now ends on the minute, so that what the page says of it is exactly what it covers.</summary>
    public static DateTimeOffset NextMinute()
    {
        var ticks = DateTimeOffset.UtcNow.Ticks;
        return new(ticks - ticks % TimeSpan.TicksPerMinute + TimeSpan.TicksPerMinute, TimeSpan.Zero);
    }

    /// <summary>The days that an address asks for, within reason.</summary>
    public static int DaysOf(int? asked, TimeSpan usual) => Math.Clamp(asked ?? usual.Days, 1, MostDays);

    public static ReportQuery LastDays(int days)
    {
        var now = NextMinute();
        return new(now.AddDays(-days), now);
    }

    /// <summary>Null where the address gives neither end.</summary>
    public static ReportQuery? InAddress(string? from, string? to, TimeSpan usual)
    {
        static DateTimeOffset? End(string? text) =>
            string.IsNullOrEmpty(text)
                ? null
                : TimeIn(text) ?? throw new InputException($"The address has \"{text}\" for a time. {WantedTime}");
        var (start, end) = (End(from), End(to));
        return start > (end ?? DateTimeOffset.UtcNow)
                ? throw new InputException("The span in the address ends before it starts. Choose it anew.")
            : (start ?? end) is null ? null
            : ReportQuery.Of(start, end, usual);
    }

    /// <summary>It stands on the printed page too.</summary>
    public static string InWords(ReportQuery query, Visitor visitor)
    {
        var offset = TimeSpan.FromMinutes(visitor.UtcOffsetMinutes);
        var zone =
            offset == TimeSpan.Zero ? "UTC" : Invariant($"UTC{(offset > TimeSpan.Zero ? '+' : '−')}{offset:h\\:mm}");
        var lathes = string.IsNullOrEmpty(query.Line) ? "every lathe" : $"the line {query.Line}";
        return Invariant(
            $"This covers {lathes}, from {visitor.Local(query.From):d MMM yyyy HH:mm} to {visitor.Local(query.To):d MMM yyyy HH:mm} ({zone})."
        );
    }
}
