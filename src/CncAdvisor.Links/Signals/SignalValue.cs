using System.Globalization;
using System.Text.Json;

namespace CncAdvisor.Links.Signals;

/// <summary>A value as a control gave it: a number, a text, or neither when it is unavailable.</summary>
public readonly record struct SignalValue(double? Number, string? Text)
{
    public static SignalValue Of(double number) => new(number, null);

    public static SignalValue Of(bool flag) => new(null, flag ? "true" : "false");

    public static SignalValue Of(string? text) =>
        text is null || text.Equals("UNAVAILABLE", StringComparison.OrdinalIgnoreCase) ? default : new(null, text);

    public static SignalValue Of(JsonElement json) =>
        json.ValueKind switch
        {
            JsonValueKind.Number => json.TryGetDouble(out var number) ? Of(number) : default,
            JsonValueKind.String => Of(json.GetString()),
            JsonValueKind.True or JsonValueKind.False => Of(json.GetBoolean()),
            _ => default,
        };

    public double? AsNumber() =>
        (
            Number
            ?? (double.TryParse(Text, NumberStyles.Float, CultureInfo.InvariantCulture, out var parsed) ? parsed : null)
        )
            is { } number
        && double.IsFinite(number)
            ? number
            : null;

    public string? AsText() => Text ?? Number?.ToString(CultureInfo.InvariantCulture);

    /// <summary>ISO 8601 (UTC unless it says otherwise), or Unix seconds or milliseconds.</summary>
    public DateTimeOffset? AsTime() =>
        Plausible(
            AsNumber() is { } unix
                ? unix is > 0 and < 1e13
                    ? DateTimeOffset.UnixEpoch.AddMilliseconds(unix < 1e11 ? Math.Round(unix * 1000) : unix)
                    : null
                : DateTimeOffset.TryParse(
                    Text,
                    CultureInfo.InvariantCulture,
                    DateTimeStyles.AssumeUniversal,
                    out var time
                )
                    ? time
                    : null
        );

    /// <summary>OPC UA's null time is in 1601, and a clock that was never set is no better.</summary>
    public static DateTimeOffset? Plausible(DateTimeOffset? time) =>
        time?.Year is >= 1970 and < 2200 ? time.Value.ToUniversalTime() : null;
}
