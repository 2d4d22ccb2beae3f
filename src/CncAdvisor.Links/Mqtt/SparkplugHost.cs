using MQTTnet;
using MQTTnet.Protocol;

namespace CncAdvisor.Links.Mqtt;

/// <summary>The service's state as a Sparkplug host. A node that names it as its primary host sends nothing until it is online.</summary>
public sealed class SparkplugHost(string id)
{
    private long since = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();

    public string Topic => $"spBv1.0/STATE/{id}";

    /// <summary>A connection's birth and its will share a timestamp, by which a node knows a will that comes late.</summary>
    public void BeginConnection() => since = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();

    public MqttApplicationMessage State(bool online) =>
        new MqttApplicationMessageBuilder()
            .WithTopic(Topic)
            .WithPayload(System.Text.Json.JsonSerializer.Serialize(new { online, timestamp = since }))
            .WithQualityOfServiceLevel(MqttQualityOfServiceLevel.AtLeastOnce)
            .WithRetainFlag()
            .Build();
}
