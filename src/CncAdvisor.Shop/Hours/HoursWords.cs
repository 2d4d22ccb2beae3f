using CncAdvisor.Advising.TimeStudies;
using static System.FormattableString;

namespace CncAdvisor.Shop.Hours;

/// <summary>The sentences of the report on hours, alike on a page, on a terminal and in a notice.</summary>
public static class HoursWords
{
    public const string Title = "Where the hours go";

    /// <summary>A range whose ends lie closer than this share is given as one figure.</summary>
    private const double NarrowShare = 0.05;
    private const int MostLathesNamed = 4;

    public static string Headline(HoursReport report) =>
        report.Hours.On == 0 ? "No lathe was heard in this time." : $"{Use(report)} {Standing(report)} {Gain(report)}";

    public static string Use(HoursReport report)
    {
        var (subject, wasOn) = report.Lathes.Count > 1 ? ("The lathes", "they were on") : ("The lathe", "it was on");
        var hours = report.Hours;
        return Invariant(
            $"{subject} ran for {Of(hours.Running)} of the {Of(hours.On)} that {wasOn}, or {100 * hours.RunningShare:0}%."
        );
    }

    public static string Standing(HoursReport report) =>
        (report.Hours.Paused, report.Hours.Ready) switch
        {
            (0, 0) => "No standstill was seen.",
            (0, var ready) => $"The other {Of(ready)} went to waiting for a start.",
            (var paused, 0) => $"The other {Of(paused)} went to standing paused.",
            var (paused, ready) =>
                $"The rest went to standing paused, {Of(paused)}, and to waiting for a start, {Of(ready)}.",
        };

    /// <summary>The opportunities do not overlap, so they can be added up.</summary>
    public static string Gain(HoursReport report)
    {
        if (report.Opportunities is not [var first, ..] all)
            return "No loss stands out against the programs' own good cycles.";
        var rates = report.Lathes.Select(lathe => lathe.RatePerMin).Distinct().ToList();
        var rate = rates is [var only] ? $" at {report.Terms.Money(only)} a minute" : "";
        var regimes = all.Where(each => each.Kind == OpportunityKind.Regime).ToList();
        var share = regimes switch
        {
            [] when report.HasCounts => " No gain was found in other speeds and feeds.",
            [] => " Other speeds and feeds show no gain, but might if each tool's duty and parts per edge were given.",
            _ when regimes.Count == all.Count => "",
            _ => $" Other speeds and feeds account for {HoursOf(regimes)} of the total.",
        };
        return $"{HoursOf(all)} could be won back, worth {MoneyOf(all, report)}{rate}. The largest item is {Subject(first, report)}.{share}";
    }

    /// <summary>The lathes and the span.</summary>
    public static string Covers(HoursReport report)
    {
        var names = report.Lathes.Select(lathe => lathe.Machine ?? "one lathe").ToList();
        var lathes = names.Count > MostLathesNamed ? $"{names.Count} lathes" : string.Join(", ", names);
        return (report.From, report.To) is ({ } from, { } to)
            ? Invariant(
                $"This covers {lathes}, from {report.Terms.Local(from):d MMM yyyy HH:mm} to {report.Terms.Local(to):d MMM yyyy HH:mm} ({report.TimeZone})."
            )
            : "";
    }

    public static string Heading(Opportunity opportunity, HoursReport report) =>
        Subject(opportunity, report) is [var first, .. var rest] ? char.ToUpperInvariant(first) + rest : "";

    public static string Worth(Opportunity opportunity, HoursReport report) =>
        opportunity.HighHours < 0
            ? $"{MoneyOf([opportunity], report)} in edges, for {Of(-opportunity.Hours)} more"
            : $"{HoursOf([opportunity])}, worth {MoneyOf([opportunity], report)}";

    /// <summary>The first opportunities as plain lines.</summary>
    public static IEnumerable<string> Ranked(HoursReport report, int most) =>
        report
            .Opportunities.Take(most)
            .Select(
                (each, rank) =>
                    $"{rank + 1}. {Heading(each, report)}: {Worth(each, report)}.\n   {each.Evidence}\n   To do: {each.Action}"
            )
            .Concat(Rest(report, most) is { } rest ? [rest] : []);

    /// <summary>Null if there are no more than were shown.</summary>
    public static string? Rest(HoursReport report, int shown) =>
        report.Opportunities.Skip(shown).ToList() is [_, ..] rest
            ? $"The smaller items, {rest.Count} in all, come to {HoursOf(rest)}, worth {MoneyOf(rest, report)}."
            : null;

    public static string NameOf(string program) => program == "" ? "(no name)" : program;

    internal static string Of(double hours) => Durations.InWords(Durations.HourSeconds * hours);

    private static string Subject(Opportunity opportunity, HoursReport report)
    {
        var what = opportunity.Kind switch
        {
            OpportunityKind.Stops => "long stops",
            OpportunityKind.Waiting => "waiting between parts",
            OpportunityKind.Dials => "dials turned down",
            OpportunityKind.Air => $"tool {opportunity.Tool} feeding through air",
            _ => $"the speed and feed of tool {opportunity.Tool}",
        };
        var lathe = report.Lathes.Count > 1 && opportunity.Machine is { } machine ? $" on {machine}" : "";
        return $"{what} in program {NameOf(opportunity.Program)}{lathe}";
    }

    private static string HoursOf(IReadOnlyList<Opportunity> items) =>
        Range(items.Sum(each => Math.Max(0, each.LowHours)), items.Sum(each => Math.Max(0, each.HighHours)), Of);

    private static string MoneyOf(IReadOnlyList<Opportunity> items, HoursReport report)
    {
        var range = Range(items.Sum(each => each.LowMoney), items.Sum(each => each.HighMoney), sum =>
            Invariant($"{sum:#,0}")
        );
        return $"{range} {report.Currency}".TrimEnd();
    }

    private static string Range(double low, double high, Func<double, string> text) =>
        high - low <= NarrowShare * high || text(low) == text(high)
            ? text((low + high) / 2)
            : $"{(low == 0 ? "0" : text(low))} to {text(high)}";
}
