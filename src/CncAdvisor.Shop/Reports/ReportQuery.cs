namespace CncAdvisor.Shop.Reports;

/// <summary>What a report covers: a span of time, from its start up to just before its end, and some of the lathes.</summary>
public sealed record ReportQuery(DateTimeOffset From, DateTimeOffset To)
{
    public static readonly TimeSpan UsualForShift = TimeSpan.FromHours(8);
    public static readonly TimeSpan UsualForSavings = TimeSpan.FromDays(90);

    /// <summary>Null or empty for all.</summary>
    public string? Line { get; init; }

    /// <summary>Null or empty for all.</summary>
    public string? Machine { get; init; }

    /// <summary>The end is now unless it is given, and the start lies the usual span before the end.</summary>
    public static ReportQuery Of(DateTimeOffset? from, DateTimeOffset? to, TimeSpan usual)
    {
        var end = to ?? DateTimeOffset.UtcNow;
        CheckOrder(from, end);
        return new(from ?? (end > DateTimeOffset.UnixEpoch ? end - usual : end), end);
    }

    internal static void CheckOrder(DateTimeOffset? from, DateTimeOffset? to)
    {
        if (from > to)
            throw new InputException(
                FormattableString.Invariant(
                    $"The span starts at {from?.UtcDateTime:s}Z, after its end at {to?.UtcDateTime:s}Z; give the earlier time as from."
                )
            );
    }
}
