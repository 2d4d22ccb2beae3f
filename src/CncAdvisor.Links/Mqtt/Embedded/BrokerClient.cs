using System.Collections.Concurrent;
using System.Net;
using System.Security.Cryptography.X509Certificates;
using MQTTnet.Adapter;
using MQTTnet.Formatter;
using MQTTnet.Packets;

namespace CncAdvisor.Links.Mqtt.Embedded;

/// <summary>One client's packets on their way in and out. It names a client that brings no id, and keeps it within the limits.</summary>
/// <param name="connected">By id. It stands there while it is connected.</param>
internal sealed class BrokerClient(
    IMqttChannelAdapter channel,
    BrokerLimits limits,
    ConcurrentDictionary<string, BrokerClient> connected
) : IMqttChannelAdapter
{
    private readonly HashSet<string> filters = [];
    private string id = "";

    public Backlog Backlog { get; } = new(limits.Outgoing);

    public long BytesReceived => channel.BytesReceived;
    public long BytesSent => channel.BytesSent;
    public X509Certificate2 ClientCertificate => channel.ClientCertificate;
    public EndPoint RemoteEndPoint => channel.RemoteEndPoint;
    public EndPoint LocalEndPoint => channel.LocalEndPoint;
    public bool IsSecureConnection => channel.IsSecureConnection;
    public MqttPacketFormatterAdapter PacketFormatterAdapter => channel.PacketFormatterAdapter;

    public static string NewName() => $"unnamed-{Guid.NewGuid():N}";

    public async Task<MqttPacket> ReceivePacketAsync(CancellationToken cancellationToken)
    {
        var packet = await channel.ReceivePacketAsync(cancellationToken);
        switch (packet)
        {
            case MqttPublishPacket publish:
                CheckTopic(publish.Topic, publish.TopicAlias);
                break;
            case MqttConnectPacket connect:
                TakeName(connect);
                break;
            case MqttSubscribePacket subscribe:
                subscribe.TopicFilters.ForEach(filter => AddFilter(filter.Topic));
                break;
            case MqttUnsubscribePacket unsubscribe:
                filters.ExceptWith(unsubscribe.TopicFilters);
                break;
            case MqttPubAckPacket or MqttPubCompPacket:
                Backlog.Acknowledged(((MqttPacketWithIdentifier)packet).PacketIdentifier);
                break;
        }
        return packet;
    }

    public Task SendPacketAsync(MqttPacket packet, CancellationToken cancellationToken)
    {
        if (packet is MqttPublishPacket publish)
            Backlog.Sent(publish.QualityOfServiceLevel > 0 ? publish.PacketIdentifier : null);
        if (packet is MqttConnAckPacket answer)
            Welcome(answer);
        return channel.SendPacketAsync(packet, cancellationToken);
    }

    public Task ConnectAsync(CancellationToken cancellationToken) => channel.ConnectAsync(cancellationToken);

    public Task DisconnectAsync(CancellationToken cancellationToken) => channel.DisconnectAsync(cancellationToken);

    public void ResetStatistics() => channel.ResetStatistics();

    public void Dispose()
    {
        connected.TryRemove(KeyValuePair.Create(id, this));
        Backlog.End();
        channel.Dispose();
    }

    /// <summary>
    /// MQTT 3.1.1 asks a broker to name a client that brings no id, as mosquitto_pub and paho expect. The library lets a name
    /// be given only under MQTT 5, where that is done as the client signs in.
    /// </summary>
    private void TakeName(MqttConnectPacket connect)
    {
        var isOlder = PacketFormatterAdapter.ProtocolVersion != MqttProtocolVersion.V500;
        if (isOlder && connect is { ClientId: null or "", CleanSession: true })
            connect.ClientId = NewName();
        id = id == "" ? connect.ClientId ?? "" : id;
    }

    private void Welcome(MqttConnAckPacket answer)
    {
        answer.MaximumPacketSize = BrokerLimits.MostPacketBytes;
        answer.TopicAliasMaximum = BrokerLimits.MostTopicAliases;
        id = answer.AssignedClientIdentifier is { Length: > 0 } assigned ? assigned : id;
        if (answer.ReasonCode == MQTTnet.Protocol.MqttConnectReasonCode.Success)
            connected[id] = this;
    }

    private void CheckTopic(string? topic, int alias = 0)
    {
        if (topic?.Length > BrokerLimits.LongestTopic)
            throw limits.Refused($"a topic of over {BrokerLimits.LongestTopic} characters", RemoteEndPoint);
        if (alias > BrokerLimits.MostTopicAliases)
            throw limits.Refused($"a topic alias over {BrokerLimits.MostTopicAliases}", RemoteEndPoint);
    }

    private void AddFilter(string filter)
    {
        CheckTopic(filter);
        if (filters.Add(filter) && filters.Count > BrokerLimits.MostSubscriptions)
            throw limits.Refused($"a subscription beyond {BrokerLimits.MostSubscriptions}", RemoteEndPoint);
    }
}
