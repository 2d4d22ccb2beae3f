using System.Buffers;
using System.Collections.Immutable;
using System.Security.Cryptography.X509Certificates;
using Microsoft.Extensions.Logging;
using MQTTnet;

namespace CncAdvisor.Links.Mqtt;

/// <summary>Must return quickly: one thread serves every lathe of a connection.</summary>
public delegate void MessageHandler(string topic, ReadOnlySequence<byte> payload);

/// <summary>The service's one way to a broker, shared by its MQTT lathes.</summary>
public abstract class MqttBus(string? statusTopic)
{
    private readonly Lock gate = new();
    private Dictionary<string, MessageHandler> exact = [];
    private ImmutableArray<(string Filter, MessageHandler Handler)> wild = [];
    private ImmutableArray<(string Filter, MessageHandler Handler)> retained = [];

    /// <summary>Why the broker cannot be used; null while it can.</summary>
    public string? Fault { get; protected set; } = "connecting to the broker";

    public long Reconnects { get; protected set; }

    protected string[] Filters => [.. exact.Keys, .. wild.Select(route => route.Filter).Distinct()];

    public static MqttBus For(MqttSettings settings, string? statusTopic, ILogger log) =>
        settings.Broker is null
            ? new EmbeddedBroker(settings, statusTopic) { Log = log }
            : new OutsideBroker(settings, statusTopic, log);

    public abstract Task RunAsync(CancellationToken stop);

    /// <summary>At most once and never retained, so that no broker keeps advice for a lathe that comes back later.</summary>
    public Task PublishAsync(string topic, byte[] payload, CancellationToken stop) =>
        PublishAsync(new MqttApplicationMessage { Topic = topic, PayloadSegment = payload }, stop);

    /// <summary>Hands live messages to a handler until the token is cancelled. Retained ones are old, and are not handed on.</summary>
    public void Subscribe(string filter, MessageHandler handler, CancellationToken until) =>
        SubscribeInPlaceOf(null, filter, handler, until);

    /// <summary>In one step, so that each message reaches the one handler or the other, and never both.</summary>
    internal void SubscribeInPlaceOf(
        MessageHandler? earlier,
        string filter,
        MessageHandler handler,
        CancellationToken until
    )
    {
        Route(filter, added: handler, removed: earlier);
        until.Register(() => Route(filter, added: null, removed: handler));
        OnSubscribed(filter);
    }

    /// <summary>Hands on what the broker has kept for a filter, from the next <see cref="Subscribe"/> to it.</summary>
    internal void SubscribeToRetained(string filter, MessageHandler handler, CancellationToken until)
    {
        ImmutableInterlocked.Update(ref retained, routes => routes.Add((filter, handler)));
        until.Register(() => ImmutableInterlocked.Update(ref retained, routes => routes.Remove((filter, handler))));
    }

    /// <summary>Shows the host as online until the token is cancelled, or the service dies.</summary>
    public virtual async Task ActAsAsync(SparkplugHost host, CancellationToken stop)
    {
        await PublishAsync(host.State(online: true), stop);
        await Task.Delay(Timeout.Infinite, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await PublishAsync(host.State(online: false), CancellationToken.None);
    }

    private protected bool WantsRetained(string filter) => retained.Any(route => route.Filter == filter);

    private protected void DispatchRetained(string topic, ReadOnlySequence<byte> payload)
    {
        foreach (var (_, handler) in retained.Where(route => Matches(topic, route.Filter)))
            handler(topic, payload);
    }

    private protected virtual MqttApplicationMessage? Presence(bool online) => Status(online);

    protected abstract Task PublishAsync(MqttApplicationMessage message, CancellationToken stop);

    protected virtual void OnSubscribed(string filter) { }

    protected Task AnnounceAsync(bool online, CancellationToken stop) =>
        Presence(online) is { } status ? PublishAsync(status, stop) : Task.CompletedTask;

    protected MqttApplicationMessage? Status(bool online) =>
        statusTopic is null
            ? null
            : new MqttApplicationMessageBuilder()
                .WithTopic(statusTopic)
                .WithPayload(online ? """{"online":true}""" : """{"online":false}""")
                .WithRetainFlag()
                .Build();

    protected void Dispatch(string topic, ReadOnlySequence<byte> payload)
    {
        if (exact.TryGetValue(topic, out var handlers))
            handlers(topic, payload);
        foreach (var (filter, handler) in wild)
        {
            if (Matches(topic, filter))
                handler(topic, payload);
        }
    }

    protected static bool Matches(string topic, string filter) =>
        MqttTopicFilterComparer.Compare(topic, filter) == MqttTopicFilterCompareResult.IsMatch;

    /// <summary>Through PKCS #12, since Windows will not use a key that was read from PEM for TLS.</summary>
    protected static X509Certificate2 LoadCertificate(MqttSettings settings)
    {
        using var pem = X509Certificate2.CreateFromPemFile(settings.Certificate!.Path, settings.Key!.Path);
        return X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), null);
    }

    /// <summary>Replaces the tables rather than changing them, so that dispatch needs no lock.</summary>
    private void Route(string filter, MessageHandler? added, MessageHandler? removed)
    {
        lock (gate)
        {
            if (filter.AsSpan().ContainsAny('+', '#'))
            {
                var kept = wild.RemoveAll(route => route == (filter, removed));
                wild = added is null ? kept : kept.Add((filter, added));
                return;
            }
            var routes = new Dictionary<string, MessageHandler>(exact);
            var before = routes.GetValueOrDefault(filter);
            if (before - removed + added is { } handlers)
                routes[filter] = handlers;
            else
                routes.Remove(filter);
            exact = routes;
        }
    }
}
