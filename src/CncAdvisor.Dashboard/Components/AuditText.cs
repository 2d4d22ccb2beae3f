using System.Text;
using System.Text.Json;
using CncAdvisor.Machining.Input;
using CncAdvisor.Machining.Reports;

namespace CncAdvisor.Dashboard.Components;

/// <summary>The audit log holds a changed setting as JSON, for programs to read. A page says it in words.</summary>
internal static class AuditText
{
    private const string Joint = ": ";

    public static string Of(string detail, Units units)
    {
        for (
            var at = detail.IndexOf(Joint, StringComparison.Ordinal);
            at >= 0;
            at = detail.IndexOf(Joint, at + 1, StringComparison.Ordinal)
        )
        {
            if (ValueAt(detail[(at + Joint.Length)..]) is var (value, remark))
                return Words.In(units, $"{detail[..at]}{Joint}{InWords(value)}{remark}");
        }
        return Words.In(units, detail);
    }

    /// <summary>The JSON value with which a text starts, and the remark that follows it; null if it has none.</summary>
    private static (JsonElement Value, string Remark)? ValueAt(string text)
    {
        // A number at the very end could go on, as far as the reader knows, and a semicolon may not follow one.
        var end = text is ['{' or '[' or '"', ..] ? -1 : text.IndexOf(';');
        var bytes = Encoding.UTF8.GetBytes(end < 0 ? text : text[..end]);
        try
        {
            var reader = new Utf8JsonReader(bytes);
            var value = JsonElement.ParseValue(ref reader);
            var remark =
                Encoding.UTF8.GetString(bytes.AsSpan((int)reader.BytesConsumed)) + (end < 0 ? "" : text[end..]);
            return remark is "" or [';', ..] ? (value, remark) : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private static string InWords(JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.Object => string.Join(", ", value.EnumerateObject().Select(InWords).DefaultIfEmpty("none")),
            JsonValueKind.Array => ListOf([.. value.EnumerateArray()]),
            JsonValueKind.True => "yes",
            JsonValueKind.False => "no",
            JsonValueKind.Number => FormattableString.Invariant($"{value.GetDouble():0.######}"),
            _ => value.ToString() is ['$', '{', ..] ? "hidden" : value.ToString(),
        };

    private static string InWords(JsonProperty key)
    {
        var name = KeyWords.IsKey(key.Name) ? KeyWords.Of(key.Name) : key.Name;
        return key.Value.ValueKind switch
        {
            JsonValueKind.Object => $"{name} ({InWords(key.Value)})",
            JsonValueKind.Number when Measure.OfKey(key.Name) is { } measure =>
                $"{name} {InWords(key.Value)} {measure.Symbol}",
            _ => $"{name} {InWords(key.Value)}",
        };
    }

    /// <summary>Two numbers are a band of overrides.</summary>
    private static string ListOf(JsonElement[] items) =>
        items is [{ ValueKind: JsonValueKind.Number } low, { ValueKind: JsonValueKind.Number } high]
            ? $"{InWords(low)}% to {InWords(high)}%"
            : string.Join("; ", items.Select(InWords));
}
