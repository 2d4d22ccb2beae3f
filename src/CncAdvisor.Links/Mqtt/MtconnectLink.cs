using System.Buffers;
using System.Text.Json;
using CncAdvisor.Links.Signals;

namespace CncAdvisor.Links.Mqtt;

/// <summary>
/// An MTConnect agent's JSON. Versions 1 and 2 and the single-observation form nest differently, but in each an
/// observation is an object with a dataItemId, so the document is simply searched for those.
/// </summary>
internal sealed class MtconnectLink(LinkContext context, MqttBus bus) : MqttLink(context, bus)
{
    private readonly ILookup<string, Signal> bySource = context.Settings.Signals.ToLookup(
        pair => pair.Value.Source!,
        pair => pair.Key
    );
    private readonly Dictionary<Signal, double> sequences = [];
    private string? instance;
    private DateTimeOffset? newest;

    protected override IEnumerable<string> Sources => [Context.Settings.Topic!];

    protected override void Read(string topic, string filter, ReadOnlySequence<byte> payload)
    {
        using var json = Parse(payload);
        var objects = Objects(json.RootElement).ToList();
        var header = objects.Select(o => Field(o, "instanceId").AsText()).FirstOrDefault(id => id is not null);
        var observations = objects.FindAll(o => Field(o, "dataItemId") != default);
        if (header is null && observations.Count == 0)
            throw new FormatException("it is not an MTConnect streams document");
        if (header is not null && header != instance)
        {
            (instance, newest) = (header, null);
            sequences.Clear();
            Builder.Clear();
        }

        // Agents group observations by component, and repeat them in the next "current" document.
        var (changed, posted) = (false, false);
        foreach (var observation in observations.OrderBy(o => Field(o, "sequence").AsNumber()))
        {
            var (sequence, time) = (
                Field(observation, "sequence").AsNumber(),
                Field(observation, "timestamp").AsTime()
            );
            if (time > newest && changed && sequences.Count == Context.Settings.Signals.Count)
            {
                PostSample(newest);
                (changed, posted) = (false, true);
            }
            if (!(time <= newest))
                newest = time ?? newest;
            foreach (
                var signal in bySource[Field(observation, "name").AsText() ?? ""]
                    .Union(bySource[Field(observation, "dataItemId").AsText()!])
            )
            {
                if (sequences.TryGetValue(signal, out var last) && sequence <= last)
                    continue;
                sequences[signal] = sequence ?? 0;
                Builder.Set(
                    signal,
                    observation.TryGetProperty("value", out var value)
                        ? SignalValue.Of(value)
                        : Field(observation, "result")
                );
                changed = true;
            }
        }
        if (changed || !posted)
            PostSample(newest);
    }

    private static SignalValue Field(JsonElement json, string key) =>
        json.TryGetProperty(key, out var value) ? SignalValue.Of(value) : default;

    private static IEnumerable<JsonElement> Objects(JsonElement json) =>
        json.ValueKind switch
        {
            JsonValueKind.Object => json.EnumerateObject()
                .SelectMany(property => Objects(property.Value))
                .Prepend(json),
            JsonValueKind.Array => json.EnumerateArray().SelectMany(Objects),
            _ => [],
        };
}
