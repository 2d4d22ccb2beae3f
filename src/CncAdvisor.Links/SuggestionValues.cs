using CncAdvisor.Advising.Guarding;
using CncAdvisor.Links.Signals;
using CncAdvisor.Machining.Input;

namespace CncAdvisor.Links;

internal readonly record struct SuggestionValue(Suggestion Field, string Target, SignalValue Value);

/// <summary>Advice as values for a control's variables, each in the variable's own type.</summary>
internal static class SuggestionValues
{
    public const string ToolMark = "{tool}";

    /// <summary>In the order of <see cref="Suggestion"/>, so the id and the heartbeat come last.</summary>
    public static List<SuggestionValue> Of(Advice advice, LinkSettings link) =>
        [
            .. link
                .Suggestions.OrderBy(pair => pair.Key)
                .Select(pair => new SuggestionValue(
                    pair.Key,
                    pair.Value.Replace(ToolMark, advice.Tool, StringComparison.Ordinal),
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
    public static object Convert(SuggestionValue entry, string type)
    {
        if (type == "String")
            return entry.Value.AsText()!;
        var number = entry.Value.AsNumber() ?? throw Refused(entry, type);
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
        return number < 0 || number > most ? throw Refused(entry, type)
            : type is "Float" or "Double" ? number
            : Math.Floor(number + 1e-9);
    }

    private static LinkException Refused(SuggestionValue entry, string type) =>
        new($"suggestions.{entry.Field.Key()} ({entry.Target}) is {type}, which cannot hold {entry.Value.AsText()}");
}
