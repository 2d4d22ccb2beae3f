using System.Collections;
using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Text;
using MQTTnet;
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
    private const string UserKey = "user",
        Self = "cncadvisor-service";
    private MqttServer? server;
    private BrokerUser[] users = [];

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
        var (v4, v6) =
            at.AddressFamily == AddressFamily.InterNetwork
                ? (at.Address, IPAddress.None)
                : (IPAddress.None, at.Address);
        var options = new MqttServerOptionsBuilder().WithMaxPendingMessagesPerClient(10_000);
        if (settings.Certificate is null)
        {
            options
                .WithDefaultEndpoint()
                .WithDefaultEndpointPort(at.Port)
                .WithDefaultEndpointBoundIPAddress(v4)
                .WithDefaultEndpointBoundIPV6Address(v6);
        }
        else
        {
            options
                .WithoutDefaultEndpoint()
                .WithEncryptedEndpoint()
                .WithEncryptedEndpointPort(at.Port)
                .WithEncryptedEndpointBoundIPAddress(v4)
                .WithEncryptedEndpointBoundIPV6Address(v6)
                .WithEncryptionCertificate(LoadCertificate(settings));
        }
        server = new MqttServerFactory().CreateMqttServer(options.WithConnectionBacklog(1024).Build());
        server.ValidatingConnectionAsync += SignInAsync;
        server.InterceptingSubscriptionAsync += asked =>
        {
            // A lathe may subscribe to one of its own filters, or to a plain topic under one.
            var filter = asked.TopicFilter.Topic;
            asked.ProcessSubscription = May(asked.SessionItems, user =>
                user.Subscribes.Any(own =>
                    own == "#" || own == filter || (!filter.AsSpan().ContainsAny('+', '#') && Matches(filter, own))
                )
            );
            if (!asked.ProcessSubscription)
                asked.Response.ReasonCode = MqttSubscribeReasonCode.NotAuthorized;
            return Task.CompletedTask;
        };
        server.InterceptingPublishAsync += sent =>
        {
            var message = sent.ApplicationMessage;
            if (sent.SessionItems?[Self] is true)
                return Task.CompletedTask;
            var allowed = May(sent.SessionItems, user => user.Publishes.Any(own => Matches(message.Topic, own)));
            if (allowed)
                Dispatch(message.Topic, message.Payload);
            else
                sent.Response.ReasonCode = MqttPubAckReasonCode.NotAuthorized;
            sent.ProcessPublish = allowed && message.Payload.Length <= MqttLink.MostBytes;
            return Task.CompletedTask;
        };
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

    private bool May(IDictionary? session, Func<BrokerUser, bool> rule) =>
        (users.Length == 0 && session?[UserKey] is null)
        || (session?[UserKey] is string name && users.Any(user => user.Name == name && rule(user)));

    private async Task SignInAsync(ValidatingConnectionEventArgs client)
    {
        if (users.Length == 0)
            return;
        var known = users.Any(user =>
            user.Name == client.UserName
            && CryptographicOperations.FixedTimeEquals(
                SHA256.HashData(Encoding.UTF8.GetBytes(user.Password.Reveal())),
                SHA256.HashData(client.RawPassword ?? [])
            )
        );
        client.SessionItems[UserKey] = client.UserName;
        if (!known)
            client.ReasonCode = MqttConnectReasonCode.BadUserNameOrPassword;
        // Taking another lathe's client id would throw it off the broker.
        else if (
            (await server!.GetClientsAsync()).Any(other =>
                other.Id == client.ClientId && !Equals(other.Session.Items[UserKey], client.UserName)
            )
        )
            client.ReasonCode = MqttConnectReasonCode.ClientIdentifierNotValid;
    }
}
