using System.Collections.Concurrent;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using System.Threading.Channels;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using MQTTnet;
using MQTTnet.Formatter;
using MQTTnet.Protocol;

namespace CncAdvisor.Links.Mqtt;

/// <summary>A client of the plant's own broker. One loop owns the connection, and subscribes afresh each time it is made.</summary>
public sealed partial class OutsideBroker(MqttSettings settings, string? statusTopic, ILogger log)
    : MqttBus(statusTopic)
{
    private readonly Channel<bool> changed = Channel.CreateBounded<bool>(
        new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite }
    );
    private readonly HashSet<string> subscribed = [];

    /// <summary>Filters to subscribe to once more, since only that brings what is retained.</summary>
    private readonly ConcurrentQueue<string> again = [];
    private IMqttClient? client;

    /// <summary>Set on the connection that stands for a Sparkplug host.</summary>
    private SparkplugHost? Host { get; init; }

    /// <summary>
    /// The library's socket buffer of 8 KB overflows under a burst of small messages, and TCP then stalls for seconds.
    /// Its way of closing would also throw away what is still unsent, such as the withdrawal of advice.
    /// </summary>
    public static MqttClientOptions WithSteadySocket(MqttClientOptions options)
    {
        var tcp = (MqttClientTcpOptions)options.ChannelOptions;
        tcp.BufferSize = 1 << 20;
        tcp.LingerState = new(false, 0);
        return options;
    }

    public override async Task RunAsync(CancellationToken stop)
    {
        var retry = Retry.Forever(Report);
        try
        {
            for (; ; Reconnects++)
            {
                await retry.ExecuteAsync(token => Retry.Deadline.ExecuteAsync(ConnectAsync, token), stop);
                Report(null);
                try
                {
                    while (await changed.Reader.ReadAsync(stop) && client!.IsConnected)
                        await Retry.Deadline.ExecuteAsync(SubscribeAsync, stop);
                    Report("the connection was lost");
                }
                catch (Exception e) when (!stop.IsCancellationRequested)
                {
                    Report(Retry.Describe(e));
                }
                await Task.Delay(200, stop);
            }
        }
        catch (Exception) when (stop.IsCancellationRequested)
        {
            await LeaveAsync()
                .WaitAsync(TimeSpan.FromSeconds(1), CancellationToken.None)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            client?.Dispose();
        }
    }

    protected override Task PublishAsync(MqttApplicationMessage message, CancellationToken stop) =>
        client is { IsConnected: true } open
            ? Retry.Deadline.ExecuteAsync(async token => await open.PublishAsync(message, token), stop).AsTask()
            : Task.CompletedTask;

    protected override void OnSubscribed(string filter)
    {
        if (WantsRetained(filter))
            again.Enqueue(filter);
        changed.Writer.TryWrite(true);
    }

    /// <summary>A connection has one will, and this one's is taken, so the host gets its own.</summary>
    public override Task ActAsAsync(SparkplugHost host, CancellationToken stop)
    {
        var own = new OutsideBroker(settings, null, NullLogger.Instance) { Host = host };
        // The will of an earlier connection may come after our birth, and would stay retained.
        own.Subscribe(
            host.Topic,
            (_, payload) =>
            {
                if (Encoding.UTF8.GetString(payload).Contains("false", StringComparison.Ordinal))
                    Task.Run(() => own.AnnounceAsync(online: true, stop), stop);
            },
            stop
        );
        return own.RunAsync(stop);
    }

    private protected override MqttApplicationMessage? Presence(bool online) => Host?.State(online) ?? Status(online);

    private async Task LeaveAsync()
    {
        await AnnounceAsync(online: false, CancellationToken.None);
        if (client is { IsConnected: true })
            await client.DisconnectAsync();
    }

    private async ValueTask ConnectAsync(CancellationToken token)
    {
        client?.Dispose();
        subscribed.Clear();
        client = new MqttClientFactory().CreateMqttClient();
        client.DisconnectedAsync += _ => Task.FromResult(changed.Writer.TryWrite(true));
        client.ApplicationMessageReceivedAsync += received =>
        {
            var message = received.ApplicationMessage;
            if (message.Retain)
                DispatchRetained(message.Topic, message.Payload);
            else
                Dispatch(message.Topic, message.Payload);
            return Task.CompletedTask;
        };
        var options = WithSteadySocket(Options());
        var tcp = (MqttClientTcpOptions)options.ChannelOptions;
        tcp.StreamProvider = new ReadAhead(tcp);
        // A refusal is a result here, not an exception.
        var connecting = client.ConnectAsync(options, token);
        await ((Task)connecting).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        token.ThrowIfCancellationRequested(); // The library would report our deadline as a closed connection.
        var result = await connecting;
        if (result.ResultCode != MqttClientConnectResultCode.Success)
            throw new LinkException(
                $"it refused the connection ({result.ResultCode}); check mqtt.username, password and version"
            );
        await SubscribeAsync(token);
        await AnnounceAsync(online: true, token);
    }

    private async ValueTask SubscribeAsync(CancellationToken token)
    {
        while (again.TryDequeue(out var known))
            subscribed.Remove(known);
        foreach (var filters in Filters.Except(subscribed).Chunk(100).ToList())
        {
            var options = new MqttClientSubscribeOptionsBuilder();
            foreach (var filter in filters)
                options.WithTopicFilter(
                    filter,
                    filter.EndsWith("/event", StringComparison.Ordinal)
                        ? MqttQualityOfServiceLevel.AtLeastOnce
                        : MqttQualityOfServiceLevel.AtMostOnce
                );
            var answers = (await client!.SubscribeAsync(options.Build(), token)).Items;
            foreach (var refused in answers.Where(item => item.ResultCode > MqttClientSubscribeResultCode.GrantedQoS2))
                LogState(
                    log,
                    LogLevel.Warning,
                    $"the broker refused the topic {refused.TopicFilter.Topic} ({refused.ResultCode}); grant it in the broker's access list"
                );
            subscribed.UnionWith(filters);
        }
    }

    private MqttClientOptions Options()
    {
        var uri = new Uri(settings.Broker!);
        Host?.BeginConnection();
        var will = Presence(online: false);
        var secure = uri.Scheme == "mqtts";
        var usualPort = secure ? 8883 : 1883;
        var options = new MqttClientOptionsBuilder()
            .WithTcpServer(uri.DnsSafeHost, uri.Port > 0 ? uri.Port : usualPort)
            .WithClientId($"cncadvisor{Guid.NewGuid():N}"[..23])
            .WithProtocolVersion(settings.Version == "3.1.1" ? MqttProtocolVersion.V311 : MqttProtocolVersion.V500)
            .WithKeepAlivePeriod(TimeSpan.FromSeconds(10));
        if (will is not null)
            options
                .WithWillTopic(will.Topic)
                .WithWillPayload(will.ConvertPayloadToString())
                .WithWillQualityOfServiceLevel(will.QualityOfServiceLevel)
                .WithWillRetain();
        if (settings.Version != "3.1.1")
            options.WithMaximumPacketSize(16 << 20);
        if (settings.Username is not null)
            options.WithCredentials(settings.Username, settings.Password!.Reveal());
        if (!secure)
            return options.Build();
        return options
            .WithTlsOptions(tls =>
            {
                tls.UseTls().WithTargetHost(uri.DnsSafeHost).WithRevocationMode(X509RevocationMode.NoCheck);
                if (settings.Certificate is not null)
                    tls.WithClientCertificates([LoadCertificate(settings)]);
                if (settings.CaFile is null)
                    return;
                var authorities = new X509Certificate2Collection();
                authorities.ImportFromPemFile(settings.CaFile.Path);
                tls.WithTrustChain(authorities);
            })
            .Build();
    }

    private void Report(string? fault)
    {
        fault = fault is null ? null : $"broker {settings.Broker}: {fault}";
        if (fault != Fault)
            LogState(
                log,
                fault is null ? LogLevel.Information : LogLevel.Warning,
                fault ?? $"connected to {settings.Broker}"
            );
        Fault = fault;
    }

    [LoggerMessage(EventId = 2, Message = "MQTT: {State}")]
    private static partial void LogState(ILogger log, LogLevel level, string state);
}
