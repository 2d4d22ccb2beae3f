using System.Buffers;
using System.Text;
using System.Text.Json;
using CncAdvisor.Links.Signals;
using CncAdvisor.Machining.Input;

namespace CncAdvisor.Links.Mqtt;

/// <summary>CncAdvisor's own dialect. It is the busiest path of the service, so it reads tokens rather than documents.</summary>
public sealed class NativeLink(LinkContext context, MqttBus bus) : MqttLink(context, bus)
{
    private static readonly byte[][] Keys =
    [
        .. Enum.GetValues<Signal>().Select(signal => Encoding.UTF8.GetBytes(signal.Key())),
    ];

    private readonly List<(Signal Signal, SignalValue Value)> values = [];

    protected override IEnumerable<string> Sources => [TopicOf(Context.Id)];

    public static string TopicOf(string machine) => $"cnc/{machine}/telemetry";

    protected override void Read(string topic, string filter, ReadOnlySequence<byte> payload)
    {
        var json = new Utf8JsonReader(payload.FirstSpan.StartsWith("\uFEFF"u8) ? payload.Slice(3) : payload);
        if (!json.Read() || json.TokenType != JsonTokenType.StartObject)
            throw new FormatException("it is not a JSON object");
        values.Clear();
        DateTimeOffset? stamp = null;
        var index = -1;
        var known = false;
        while (json.Read() && json.TokenType == JsonTokenType.PropertyName)
        {
            index = IndexOf(ref json, index + 1);
            json.Read();
            known |= index >= 0;
            if (index < 0)
                json.Skip();
            else if ((Signal)index == Signal.Time)
                stamp = ReadTime(ref json);
            else if (ReadValue(ref json, (Signal)index) is { } value)
                values.Add(((Signal)index, value));
        }
        if (json.Read() || !known)
            throw new FormatException("it holds no telemetry key");

        // Only now, so that a message that fails half way changes nothing.
        foreach (var (signal, value) in values)
            Builder.Set(signal, value);
        PostSample(stamp);
    }

    /// <summary>Keys mostly come in order, so the search starts after the last one.</summary>
    private static int IndexOf(ref Utf8JsonReader json, int from)
    {
        for (var i = 0; i < Keys.Length; i++)
        {
            if (json.ValueTextEquals(Keys[(from + i) % Keys.Length]))
                return (from + i) % Keys.Length;
        }
        return -1;
    }

    private DateTimeOffset? ReadTime(ref Utf8JsonReader json)
    {
        var endsInAZone = json.ValueSpan is [.., (byte)'Z'] or [.., (byte)'+' or (byte)'-', _, _, (byte)':', _, _];
        var mayBeIso = json.TokenType == JsonTokenType.String && endsInAZone;
        var time =
            mayBeIso && json.TryGetDateTimeOffset(out var iso)
                ? SignalValue.Plausible(iso)
                : ReadValue(ref json, Signal.Time)?.AsTime();
        return time is null && Context.Clock == SampleTime.Machine
            ? throw new FormatException("time is not a plausible ISO 8601 time")
            : time;
    }

    /// <summary>Null for a text that has not changed.</summary>
    private SignalValue? ReadValue(ref Utf8JsonReader json, Signal signal)
    {
        var last = json.TokenType == JsonTokenType.String ? Builder.TextOf(signal) : null;
        if (last is not null && json.ValueTextEquals(last))
            return null;
        var value = json.TokenType switch
        {
            JsonTokenType.Number => SignalValue.Of(PlainNumber.Read(json.ValueSpan) ?? json.GetDouble()),
            JsonTokenType.String => SignalValue.Of(json.GetString()),
            JsonTokenType.True or JsonTokenType.False => SignalValue.Of(json.GetBoolean()),
            JsonTokenType.Null => default,
            _ => throw new FormatException($"{signal.Key()} is not a plain value"),
        };
        if (value == default || signal == Signal.Time)
            return value;
        if (signal == Signal.State && SampleBuilder.StateOf(value.Text) is null)
            throw new FormatException("state is not running, paused, ready or unavailable");
        return SampleBuilder.IsText(signal) || value.AsNumber() is not null
            ? value
            : throw new FormatException($"{signal.Key()} is not a number");
    }
}
