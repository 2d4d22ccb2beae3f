using System.Buffers;
using System.Collections.Concurrent;
using System.Text;
using CncAdvisor.Links.Mqtt;
using MQTTnet;

namespace CncAdvisor.Links.Tests;

/// <summary>Hands messages straight to a dialect, for tests of parsing alone.</summary>
internal sealed class LoopBus : MqttBus
{
    public LoopBus()
        : base(null) => Fault = null;

    public ConcurrentQueue<MqttApplicationMessage> Published { get; } = [];

    public void Give(string topic, string text) => Give(topic, Encoding.UTF8.GetBytes(text));

    public void Give(string topic, byte[] payload) => Dispatch(topic, new ReadOnlySequence<byte>(payload));

    public override Task RunAsync(CancellationToken stop) => Task.CompletedTask;

    protected override Task PublishAsync(MqttApplicationMessage message, CancellationToken stop)
    {
        Published.Enqueue(message);
        return Task.CompletedTask;
    }
}
