using System.Buffers;
using System.Collections.Concurrent;
using System.Text;
using System.Text.Json;
using CncAdvisor.Advising;
using CncAdvisor.Advising.Guarding;
using CncAdvisor.Links.Mqtt;
using CncAdvisor.Machining.Input;
using CncAdvisor.Simulator.Faces;
using MQTTnet;

namespace CncAdvisor.Testing;

/// <summary>The other end of a broker: a lathe, or a bystander.</summary>
public sealed class MqttPeer : IDisposable
{
    public IMqttClient Client { get; } = new MqttClientFactory().CreateMqttClient();
    public ConcurrentQueue<(string Topic, byte[] Payload, bool Retained)> Heard { get; } = [];

    public static async Task<MqttPeer> ConnectAsync(
        int port,
        string? filter = null,
        Action<MqttClientOptionsBuilder>? configure = null
    )
    {
        var (peer, options) = (
            new MqttPeer(),
            new MqttClientOptionsBuilder().WithTcpServer("127.0.0.1", port).WithTimeout(TimeSpan.FromSeconds(60))
        );
        configure?.Invoke(options);
        peer.Client.ApplicationMessageReceivedAsync += received =>
        {
            peer.Heard.Enqueue(
                (
                    received.ApplicationMessage.Topic,
                    received.ApplicationMessage.Payload.ToArray(),
                    received.ApplicationMessage.Retain
                )
            );
            return Task.CompletedTask;
        };
        await peer.Client.ConnectAsync(OutsideBroker.WithSteadySocket(options.Build()));
        if (filter is not null)
            await peer.Client.SubscribeAsync(filter);
        return peer;
    }

    public List<string> Texts(string topic) =>
        [.. Heard.Where(message => message.Topic == topic).Select(message => Encoding.UTF8.GetString(message.Payload))];

    public List<Advice> Advice(string lathe) =>
        Texts($"cnc/{lathe}/advice").ConvertAll(text => JsonSerializer.Deserialize<Advice>(text, Json.Options)!);

    public Task SendAsync(string topic, string text, bool retain = false) =>
        Client.PublishStringAsync(topic, text, retain: retain);

    public Task SendAsync(string topic, byte[] bytes) => Client.PublishBinaryAsync(topic, bytes);

    public async Task SendAsync(string lathe, IEnumerable<AdvisorInput> inputs)
    {
        foreach (var input in inputs)
            await SendAsync($"cnc/{lathe}/{(input is Sample ? "telemetry" : "event")}", MqttFace.Payload(input));
    }

    public void Dispose() => Client.Dispose();
}
