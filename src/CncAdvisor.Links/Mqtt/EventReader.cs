using System.Text.Json;
using CncAdvisor.Advising;
using CncAdvisor.Links.Signals;

namespace CncAdvisor.Links.Mqtt;

/// <summary>Reads one message of a lathe's event topic.</summary>
internal sealed class EventReader(JsonElement message, DateTimeOffset now)
{
    private const int LongestTool = 200;

    private string Tool =>
        Field("tool").AsText() is { Length: > 0 and <= LongestTool } tool
            ? tool
            : throw new FormatException("the event names no tool");

    private double? WearMm =>
        Field("measuredWearMm").AsNumber() is >= 0 and <= WearMeasured.MostMm and var mm ? mm : null;

    private static FormatException BadWear => new($"measuredWearMm must be from 0 to {WearMeasured.MostMm}");

    /// <summary>Throws if the message is malformed.</summary>
    public void Read(Action<AdvisorInput> post)
    {
        var input = Input() with { Time = now, PartsAgo = Count("partsAgo"), At = At() };
        post(input);
        // The edge was changed even if its measurement is nonsense.
        if (input is EdgeChanged { MeasuredWearMm: null } && Field("measuredWearMm") != default)
            throw BadWear;
    }

    private ToolInput Input() =>
        Field("type").Text switch
        {
            "edgeChanged" => new EdgeChanged(Tool, WearMm, IsTrue("confirms")) { PartUsed = IsTrue("partUsed") },
            "wearMeasured" => new WearMeasured(Tool, WearMm ?? throw BadWear),
            "roughnessMeasured" => new RoughnessMeasured(Tool, RaUm()),
            "sizeMeasured" => new SizeMeasured(
                Tool,
                Field("sizeMm").AsNumber() ?? throw new FormatException("sizeMm must be a number")
            ),
            "undo" => new EntryUndone(Tool, Count("entry")),
            "confirm" => new EntryConfirmed(Tool, Count("entry")),
            "redate" => new EntryRedated(Tool, Count("entry")),
            _ => throw new FormatException(
                "the event's type is none of edgeChanged, wearMeasured, roughnessMeasured, sizeMeasured, undo, confirm and redate"
            ),
        };

    private double RaUm() =>
        Field("raUm").AsNumber() is >= RoughnessMeasured.LeastUm and <= RoughnessMeasured.MostUm and var um
            ? um
            : throw new FormatException(
                FormattableString.Invariant(
                    $"raUm must be from {RoughnessMeasured.LeastUm} to {RoughnessMeasured.MostUm}"
                )
            );

    private int? Count(string key)
    {
        if (!Has(key))
            return null;
        return Field(key).AsNumber() is >= 0 and <= int.MaxValue and var number && double.IsInteger(number)
            ? (int)number
            : throw new FormatException($"{key} must be a whole number, 0 or more");
    }

    private DateTimeOffset? At() =>
        Has("at") ? Field("at").AsTime() ?? throw new FormatException("at is not a plausible ISO 8601 time") : null;

    private bool IsTrue(string key) => Field(key) is { Text: "true" } or { Number: 1 };

    private bool Has(string key) => message.TryGetProperty(key, out var value) && value.ValueKind != JsonValueKind.Null;

    private SignalValue Field(string key) =>
        message.TryGetProperty(key, out var value) ? SignalValue.Of(value) : default;
}
