using System.Buffers;
using System.Text.Json;
using CncAdvisor.Advising.Guarding;
using CncAdvisor.Links.Signals;
using CncAdvisor.Machining.Input;

namespace CncAdvisor.Links.Mqtt;

/// <summary>What all MQTT dialects share: the size limit, the event topic, and advice as JSON.</summary>
public abstract class MqttLink(LinkContext context, MqttBus bus) : LatheLink(context)
{
    public const int MostBytes = 256 * 1024;

    private readonly Lock gate = new();
    private DateTimeOffset? lastStamp;

    public override string? Fault => bus.Fault;

    public override long Reconnects => bus.Reconnects;

    /// <summary>The topic filters on which the lathe publishes its signals.</summary>
    protected abstract IEnumerable<string> Sources { get; }

    protected virtual string[] Outputs => [Context.Settings.AdviceTopic ?? $"cnc/{Context.Id}/advice"];

    protected SampleBuilder Builder { get; } = new(context.Settings.Signals);

    protected MqttBus Bus => bus;

    private string EventTopic => $"cnc/{Context.Id}/event";

    /// <summary>The lathe's sign-in to the embedded broker, which reaches its own topics alone.</summary>
    public BrokerUser? User() =>
        Context.Settings is { Username: { } name, Password: { } password }
            ? new(name, password, [.. Sources, EventTopic], [.. Outputs, "cncadvisor/+/status"])
            : null;

    protected override Task ListenAsync(CancellationToken stop)
    {
        foreach (var filter in Sources)
            bus.Subscribe(filter, (topic, payload) => Guarded(topic, payload, filter), stop);
        bus.Subscribe(EventTopic, (topic, payload) => Guarded(topic, payload, null), stop);
        return Task.Delay(Timeout.Infinite, stop);
    }

    protected override Task DeliverAsync(Advice advice, CancellationToken stop) =>
        bus.PublishAsync(Outputs[0], JsonSerializer.SerializeToUtf8Bytes(advice, Json.Options), stop);

    /// <summary>Takes one message, or throws if it is malformed.</summary>
    protected abstract void Read(string topic, string filter, ReadOnlySequence<byte> payload);

    protected void PostSample(DateTimeOffset? stamp) =>
        Context.Post(
            Context.Clock == SampleTime.Machine && (lastStamp = stamp ?? lastStamp) is { } time
                ? Builder.Build(time)
                : Builder.Build(Context.Time.GetUtcNow(), stamp)
        );

    protected static JsonDocument Parse(ReadOnlySequence<byte> payload) =>
        JsonDocument.Parse(payload.FirstSpan.StartsWith("\uFEFF"u8) ? payload.Slice(3) : payload);

    private void Guarded(string topic, ReadOnlySequence<byte> payload, string? filter)
    {
        if (payload.Length > MostBytes)
        {
            CountOversized();
            return;
        }
        lock (gate)
        {
            try
            {
                if (filter is null)
                    ReadEvent(payload);
                else
                    Read(topic, filter, payload);
            }
            // Whatever one message does to a parser, the connection that all lathes share must go on.
            catch (Exception e) when (e is not OutOfMemoryException)
            {
                CountMalformed($"{topic}: {(e is FormatException ? e.Message : "it cannot be parsed")}");
            }
        }
    }

    private void ReadEvent(ReadOnlySequence<byte> payload)
    {
        using var json = Parse(payload);
        new EventReader(json.RootElement, Context.Time.GetUtcNow()).Read(Context.Post);
    }
}
