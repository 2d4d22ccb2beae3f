using CncAdvisor.Advising;
using CncAdvisor.Links;
using CncAdvisor.Machining.Jobs;
using CncAdvisor.Machining.Laws;
using CncAdvisor.Machining.Reports;
using static System.FormattableString;

namespace CncAdvisor.Dashboard.Components;

/// <summary>The short phrases that several pages share.</summary>
internal static class Words
{
    public static string Join(params string?[] parts) =>
        string.Join(" · ", parts.Where(part => !string.IsNullOrEmpty(part)));

    public static string Capital(string words) =>
        string.Concat(words.Take(1).Select(char.ToUpperInvariant)) + string.Concat(words.Skip(1));

    public static string Span(double minutes) =>
        minutes switch
        {
            < 1.5 => Invariant($"{minutes * 60:0} s"),
            < 90 => Invariant($"{minutes:0} min"),
            _ => Invariant($"{minutes / 60:0.#} h"),
        };

    public static string Count(int count, string thing) => Invariant($"{count:#,0} {thing}{(count == 1 ? "" : "s")}");

    public static string Of(Objective objective) =>
        objective switch
        {
            Objective.Cost => "Least cost",
            Objective.FeedRate => "Highest feed rate",
            Objective.Throughput => "Most parts an hour",
            Objective.Energy => "Least energy",
            Objective.Balanced => "Cost and time, balanced",
            _ => "Cost, energy and output, a compromise",
        };

    public static string Link(LatheView lathe) =>
        Join(NameOf(lathe.Link), HealthOf(lathe), lathe.Mode == AdviceMode.Monitor ? "monitor only" : null);

    public static string Why(ToolView tool) =>
        tool.Advice switch
        {
            null => tool.WhyNoAdvice ?? "",
            { Withdrawn: true } advice => advice.Reason.Split(". ")[^1].TrimEnd('.'),
            var advice => Join(
                advice.Binding.Length > 0
                    ? $"Limited by {List([.. advice.Binding.Select(LimitWords.Plain)])}"
                    : "No limit binds",
                tool.Signal == SignalVerdict.Weak ? "weak signal" : null
            ),
        };

    public static string Measure(MeasurementGain gain)
    {
        var what = gain.Measure switch
        {
            MeasurementKind.Roughness => "Ra of the next part",
            MeasurementKind.EdgeInUse => "the wear of this edge, now",
            _ => "the wear of this edge when it comes out",
        };
        return Invariant($"{what}. A good reading may gain up to {Math.Ceiling(gain.UpToPct)}% on this operation.");
    }

    /// <summary>A sentence of the service's, as a page says it.</summary>
    public static string In(Units units, string sentence) => KeyWords.In(sentence, units);

    private static string List(string[] items) =>
        items is [.. var others, var last] && others is not []
            ? $"{string.Join(", ", others)} and {last}"
            : string.Concat(items);

    private static string NameOf(LinkType link) =>
        link switch
        {
            LinkType.Opcua => "OPC UA",
            LinkType.Mtconnect => "MTConnect",
            LinkType.Shdr => "SHDR",
            LinkType.Haas => "Haas",
            _ => "MQTT",
        };

    private static string HealthOf(LatheView lathe)
    {
        if (lathe.Status != LatheStatus.Offline)
            return lathe.Problems.Count > 0 ? "link has problems" : "live";
        return lathe.SecondsSinceData is { } age ? $"silent for {Span(age / 60)}" : "nothing heard yet";
    }
}
