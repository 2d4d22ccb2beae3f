using System.Buffers;
using System.Text.Json;
using CncAdvisor.Advising;
using CncAdvisor.Advising.Guarding;
using CncAdvisor.Links.Signals;
using CncAdvisor.Machining.Input;

namespace CncAdvisor.Links.Mqtt;

/// <summary>What all MQTT dialects share: the size limit, the event topic, advice as JSON, and keeping a quiet lathe alive.</summary>
public abstract class MqttLink(LinkContext context, MqttBus bus) : LatheLink(context)
{
    public const int MostBytes = 256 * 1024;

    /// <summary>For a message that holds everything that a device has.</summary>
    internal const int MostBytesOfAModel = 8 << 20;

    private readonly Lock gate = new();
    private DateTimeOffset? lastStamp;
    private long lastNews;
    private MessageHandler? earlierEvents;

    public override string? Fault => bus.Fault;

    public override long Reconnects => bus.Reconnects;

    /// <summary>The topic filters on which the lathe publishes its signals.</summary>
    protected abstract IEnumerable<string> Sources { get; }

    protected virtual string[] Outputs => [Context.Settings.AdviceTopic ?? $"cnc/{Context.Id}/advice"];

    protected SampleBuilder Builder => field ??= BuilderFor(Context.Settings.Signals);

    protected MqttBus Bus => bus;

    /// <summary>It sends changes only, so that silence need not mean loss.</summary>
    private protected virtual bool ReportsByException => false;

    private protected virtual bool IsKnownAlive => false;

    /// <summary>What samples are made of.</summary>
    private protected virtual SampleBuilder Values => Builder;

    private string EventTopic => $"cnc/{Context.Id}/event";

    private MessageHandler Events => field ??= Guarded((_, payload) => ReadEvent(payload));

    private TimeSpan TickTime => TimeSpan.FromSeconds(Math.Min(1, Context.Silence.TotalSeconds / 4));

    /// <summary>The lathe's sign-in to the embedded broker, which reaches its own topics alone.</summary>
    public BrokerUser? User() =>
        Context.Settings is { Username: { } name, Password: { } password }
            ? new(name, password, [.. Sources, EventTopic], [.. Outputs, "cncadvisor/+/status"])
            : null;

    /// <summary>When this link starts it takes the event topic over, so that no event is lost or heard twice.</summary>
    public void Succeed(MqttLink earlier) => earlierEvents = earlier.Events;

    protected override Task ListenAsync(CancellationToken stop)
    {
        foreach (var filter in Sources)
        {
            if (Context.Settings.HasTypedItems)
                bus.SubscribeToRetained(filter, Guarded((_, payload) => ReadRetained(payload), isCounted: false), stop);
            bus.Subscribe(filter, Guarded((topic, payload) => Read(topic, filter, payload)), stop);
        }
        bus.SubscribeInPlaceOf(earlierEvents, EventTopic, Events, stop);
        earlierEvents = null;
        return ReportsByException ? HoldAsync(stop) : Task.Delay(Timeout.Infinite, stop);
    }

    protected override Task DeliverAsync(Advice advice, CancellationToken stop) =>
        bus.PublishAsync(Outputs[0], JsonSerializer.SerializeToUtf8Bytes(advice, Json.Options), stop);

    /// <summary>Takes one message, or throws if it is malformed.</summary>
    protected abstract void Read(string topic, string filter, ReadOnlySequence<byte> payload);

    protected void PostSample(DateTimeOffset? stamp)
    {
        Context.Stamps.Note(stamp);
        var isOnItsClock = Context.Clock == SampleTime.Machine && (stamp ?? lastStamp) is not null;
        var isNewStamp = stamp is not null && stamp != lastStamp;
        lastStamp = stamp ?? lastStamp;
        if (!ReportsByException)
        {
            Context.Post(isOnItsClock ? Values.Build(lastStamp!.Value) : Values.Build(Context.Time.GetUtcNow(), stamp));
            return;
        }
        if (isNewStamp || !isOnItsClock)
            lastNews = Context.Time.GetTimestamp();
        PostStanding();
    }

    protected static JsonDocument Parse(ReadOnlySequence<byte> payload) =>
        JsonDocument.Parse(payload.FirstSpan.StartsWith("\uFEFF"u8) ? payload.Slice(3) : payload);

    private protected virtual int MostBytesOn(string topic) => MostBytes;

    private protected virtual void ReadRetained(ReadOnlySequence<byte> payload) { }

    private protected virtual void Posted(Sample sample) { }

    /// <summary>Called about once a second while there is a broker, where the lathe reports by exception.</summary>
    private protected virtual void Tick() { }

    private async Task HoldAsync(CancellationToken stop)
    {
        using var timer = new PeriodicTimer(TickTime, Context.Time);
        while (await timer.WaitForNextTickAsync(stop))
        {
            if (bus.Fault is not null)
                continue;
            lock (gate)
            {
                Tick();
                if (IsKnownAlive && Context.Time.GetElapsedTime(lastNews) > TickTime)
                    PostStanding();
            }
        }
    }

    /// <summary>On the machine's clock, time without news runs a tick behind, so that the next stamp is not taken for a late one.</summary>
    private void PostStanding()
    {
        var held = TimeSpan.FromTicks(Math.Max(0, (Context.Time.GetElapsedTime(lastNews) - TickTime).Ticks));
        var time = Context.Clock == SampleTime.Machine ? lastStamp + held : null;
        var sample = time is null ? Values.Build(Context.Time.GetUtcNow(), lastStamp) : Values.Build(time.Value);
        Posted(sample);
        PostUnlessFrozen(sample);
    }

    private MessageHandler Guarded(MessageHandler read, bool isCounted = true) =>
        (topic, payload) =>
        {
            if (payload.Length > MostBytesOn(topic))
            {
                CountOversized();
                return;
            }
            try
            {
                lock (gate)
                    read(topic, payload);
            }
            // Whatever one message does to a parser, the connection that all lathes share must go on.
            catch (Exception e) when (e is not OutOfMemoryException)
            {
                if (isCounted)
                    CountMalformed($"{topic}: {(e is FormatException ? e.Message : "it cannot be parsed")}");
            }
        };

    private void ReadEvent(ReadOnlySequence<byte> payload)
    {
        using var json = Parse(payload);
        new EventReader(json.RootElement, Context.Time.GetUtcNow()).Read(Context.Post);
    }
}
