using System.Collections;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Text;
using CncAdvisor.Links.Mqtt.Embedded;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using MQTTnet;
using MQTTnet.Formatter;
using MQTTnet.Protocol;
using MQTTnet.Server;

namespace CncAdvisor.Links.Mqtt;

/// <summary>A sign-in to the embedded broker, with the topic filters that it may publish on and subscribe to.</summary>
public sealed record BrokerUser(string Name, Secret Password, string[] Publishes, string[] Subscribes);

/// <summary>
/// A broker inside the service. Messages are taken as each client publishes them, so a lathe that floods slows only its
/// own connection. Once any sign-in exists, every client needs one.
/// </summary>
public sealed class EmbeddedBroker(MqttSettings settings, string? statusTopic) : MqttBus(statusTopic), IDisposable
{
    private const string UserKey = "user";
    private const string Self = "cncadvisor-service";

    /// <summary>The library's own bound lies beyond ours in bytes, and lets a new subscriber have all that is retained.</summary>
    private const int MostWaitingMessages = 2 * BrokerLimits.MostRetained;

    private MqttServer? server;
    private BrokerUser[] users = [];

    /// <summary>Is told what the broker refuses.</summary>
    internal ILogger Log { get; init; } = NullLogger.Instance;

    private BrokerLimits Limits => field ??= new(Log);

    /// <summary>Sets who may sign in: these lathes, each to its own topics, and the broker's own user to all.</summary>
    public void Admit(IEnumerable<LatheLink> links) =>
        users = [
            .. links
                .OfType<MqttLink>()
                .Select(link => link.User())
                .Append(settings.Username is null ? null : new(settings.Username, settings.Password!, ["#"], ["#"]))
                .OfType<BrokerUser>(),
        ];

    /// <summary>Separate from <see cref="RunAsync"/>, so that a port that is taken stops the start.</summary>
    public async Task StartAsync()
    {
        var at = settings.ListenAt()!;
        var listener = new BrokerListener(at, settings.Certificate is null ? null : LoadCertificate(settings), Limits);
        var options = new MqttServerOptionsBuilder().WithMaxPendingMessagesPerClient(MostWaitingMessages).Build();
        server = new MqttServerFactory().CreateMqttServer(options, [listener]);
        server.InterceptingClientEnqueueAsync += queued => CheckBacklog(queued, listener);
        server.ValidatingConnectionAsync += SignInAsync;
        server.InterceptingSubscriptionAsync += CheckSubscription;
        server.InterceptingPublishAsync += TakeMessage;
        try
        {
            await server.StartAsync();
        }
        catch (SocketException e)
        {
            throw new LinkException(
                $"The embedded broker cannot listen on {at}: {e.Message}. Free that port, or change mqtt.listen."
            );
        }
        Fault = null;
        await AnnounceAsync(online: true, CancellationToken.None);
    }

    public override async Task RunAsync(CancellationToken stop)
    {
        await Task.Delay(Timeout.Infinite, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await AnnounceAsync(online: false, CancellationToken.None);
        await Task.Delay(200, CancellationToken.None); // Each client's queue is sent by its own task, and stopping does not wait for it.
        await server!.StopAsync();
    }

    public void Dispose() => server?.Dispose();

    protected override Task PublishAsync(MqttApplicationMessage message, CancellationToken stop) =>
        server!.InjectApplicationMessage(
            new InjectedMqttApplicationMessage(message)
            {
                SenderClientId = Self,
                CustomSessionItems = new Hashtable { [Self] = true },
            },
            stop
        );

    /// <summary>A link that starts anew, as after an edit, has missed what was published before.</summary>
    protected override void OnSubscribed(string filter)
    {
        if (WantsRetained(filter) && server is { IsStarted: true })
            _ = DispatchRetainedAsync(server);
    }

    /// <summary>A lathe may subscribe to one of its own filters, or to a plain topic under one.</summary>
    private static bool Covers(string own, string filter)
    {
        var isPlain = !filter.AsSpan().ContainsAny('+', '#');
        return isPlain ? Matches(filter, own) : own == "#" || own == filter;
    }

    private async Task DispatchRetainedAsync(MqttServer running)
    {
        foreach (var message in await running.GetRetainedMessagesAsync())
            DispatchRetained(message.Topic, message.Payload);
    }

    private Task CheckBacklog(InterceptingClientApplicationMessageEnqueueEventArgs queued, BrokerListener listener)
    {
        var size = BrokerLimits.SizeOf(queued.ApplicationMessage);
        queued.AcceptEnqueue = listener.Find(queued.ReceiverClientId)?.Backlog.TryAdd(size) ?? true;
        if (!queued.AcceptEnqueue)
            Limits.Note("to hold more messages for a client that does not take them", queued.ReceiverClientId);
        return Task.CompletedTask;
    }

    private Task CheckSubscription(InterceptingSubscriptionEventArgs asked)
    {
        asked.ProcessSubscription = May(asked.SessionItems, user =>
            user.Subscribes.Any(own => Covers(own, asked.TopicFilter.Topic))
        );
        if (!asked.ProcessSubscription)
            asked.Response.ReasonCode = MqttSubscribeReasonCode.NotAuthorized;
        return Task.CompletedTask;
    }

    private Task TakeMessage(InterceptingPublishEventArgs sent)
    {
        var message = sent.ApplicationMessage;
        if (sent.SessionItems?[Self] is true)
            return Task.CompletedTask;
        var allowed = May(sent.SessionItems, user => user.Publishes.Any(own => Matches(message.Topic, own)));
        if (allowed)
            Dispatch(message.Topic, message.Payload);
        else
            sent.Response.ReasonCode = MqttPubAckReasonCode.NotAuthorized;
        sent.ProcessPublish = allowed && message.Payload.Length <= MqttLink.MostBytesOfAModel;
        if (sent.ProcessPublish && message.Retain && !Limits.TryRetain(message))
        {
            message.Retain = false;
            sent.Response.ReasonCode = MqttPubAckReasonCode.QuotaExceeded;
            Limits.Note("to retain more messages", sent.ClientId);
        }
        return Task.CompletedTask;
    }

    private bool May(IDictionary? session, Func<BrokerUser, bool> rule) =>
        session?[UserKey] is string name ? users.Any(user => user.Name == name && rule(user)) : users.Length == 0;

    private async Task SignInAsync(ValidatingConnectionEventArgs client)
    {
        if (client is { ClientId: null or "", ProtocolVersion: MqttProtocolVersion.V500 })
            client.AssignedClientIdentifier = BrokerClient.NewName();
        if (users.Length == 0)
            return;
        client.SessionItems[UserKey] = client.UserName;
        if (!users.Any(user => Fits(user, client)))
            client.ReasonCode = MqttConnectReasonCode.BadUserNameOrPassword;
        else if (await IsAnothersIdAsync(client))
            client.ReasonCode = MqttConnectReasonCode.ClientIdentifierNotValid;
    }

    /// <summary>Taking another lathe's client id would throw it off the broker.</summary>
    private async Task<bool> IsAnothersIdAsync(ValidatingConnectionEventArgs client)
    {
        var others = await server!.GetClientsAsync();
        return others.Any(other =>
            other.Id == client.ClientId && !Equals(other.Session.Items[UserKey], client.UserName)
        );
    }

    private static bool Fits(BrokerUser user, ValidatingConnectionEventArgs client)
    {
        var known = SHA256.HashData(Encoding.UTF8.GetBytes(user.Password.Reveal()));
        var given = SHA256.HashData(client.RawPassword ?? []);
        return user.Name == client.UserName && CryptographicOperations.FixedTimeEquals(known, given);
    }
}
