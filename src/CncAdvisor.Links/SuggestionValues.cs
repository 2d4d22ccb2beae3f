using System.Globalization;
using System.Text.RegularExpressions;
using CncAdvisor.Advising.Guarding;
using CncAdvisor.Links.Signals;
using CncAdvisor.Machining.Input;

namespace CncAdvisor.Links;

internal readonly record struct SuggestionValue(Suggestion Field, string Target, SignalValue Value);

/// <summary>Advice as values for a control's variables, each in the variable's own type.</summary>
public static partial class SuggestionValues
{
    public static bool IsPerTool(string target) => ToolMark().IsMatch(target);

    /// <summary>"{tool}" becomes the tool's name, and "{tool+600}" its number plus 600.</summary>
    public static string TargetFor(string target, string tool) =>
        ToolMark().Replace(target, mark => mark.Groups[1].Success ? Sum(tool, mark.Groups[1].Value) : tool);

    /// <summary>In the order of <see cref="Suggestion"/>, so the id and the heartbeat come last.</summary>
    internal static List<SuggestionValue> Of(Advice advice, LinkSettings link) =>
        [
            .. link
                .Suggestions.OrderBy(pair => pair.Key)
                .Select(pair => new SuggestionValue(
                    pair.Key,
                    TargetFor(pair.Value, advice.Tool),
                    pair.Key switch
                    {
                        Suggestion.Program => new(null, advice.Program),
                        Suggestion.Tool => new(null, advice.Tool),
                        Suggestion.SpindleOverridePct => SignalValue.Of(advice.SpindleOverridePct),
                        Suggestion.FeedOverridePct => SignalValue.Of(advice.FeedOverridePct),
                        Suggestion.ChangeTool => SignalValue.Of(advice.ChangeTool ? 1 : 0),
                        Suggestion.WearMm => SignalValue.Of(advice.WearMm ?? 0),
                        Suggestion.ValidForSeconds => SignalValue.Of(advice.ValidForSeconds),
                        Suggestion.Id => new(null, advice.Id),
                        _ => SignalValue.Of(advice.Heartbeat ?? 0),
                    }
                )),
        ];

    /// <summary>A string, bool or double. Integers are rounded down; the id and the heartbeat wrap around; anything else out of range is refused.</summary>
    internal static object Convert(SuggestionValue entry, string type)
    {
        if (type == "String")
            return entry.Value.AsText()!;
        var number = entry.Value.AsNumber() ?? ProgramNumber(entry.Value.Text) ?? throw Refused(entry, type);
        double most = type switch
        {
            "SByte" => sbyte.MaxValue,
            "Byte" => byte.MaxValue,
            "Int16" => short.MaxValue,
            "UInt16" => ushort.MaxValue,
            "Float" => 1 << 24,
            "Int32" or "UInt32" or "Int64" or "UInt64" or "Double" => int.MaxValue,
            "Boolean" when entry.Field is Suggestion.ChangeTool or Suggestion.Heartbeat => 1,
            _ => throw Refused(entry, type),
        };
        if (type == "Boolean")
            return number % 2 == 1;
        if (entry.Field is Suggestion.Id or Suggestion.Heartbeat && number > 0)
            number = (number - 1) % most + 1;
        if (number < 0 || number > most)
            throw Refused(entry, type);
        return type is "Float" or "Double" ? number : Math.Floor(number + 1e-9);
    }

    /// <summary>The number in O1001 or O01001.nc, by which a macro knows its program.</summary>
    public static int? ProgramNumber(string? name)
    {
        var digits = name?.TrimStart('O', 'o').Split('.')[0];
        return int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : null;
    }

    private static string Sum(string tool, string offset) =>
        ushort.TryParse(tool, out var number)
            ? (number + int.Parse(offset, CultureInfo.InvariantCulture)).ToString(CultureInfo.InvariantCulture)
            : throw new LinkException($"tool {tool} is no number, so it has no variable at {{tool+{offset}}}");

    [GeneratedRegex(@"\{tool(?:\+([0-9]{1,6}))?\}")]
    private static partial Regex ToolMark();

    private static LinkException Refused(SuggestionValue entry, string type) =>
        new($"suggestions.{entry.Field.Key()} ({entry.Target}) is {type}, which cannot hold {entry.Value.AsText()}");
}
