using System.Text.Json;
using CncAdvisor.Advising;
using CncAdvisor.Links.Mqtt;
using CncAdvisor.Machining.Input;
using MQTTnet;

namespace CncAdvisor.Benchmarks;

/// <summary>A subscriber that only parses, and echoes what it is asked to. It runs as a process of its own, with the service's runtime settings.</summary>
internal static class MqttBaseline
{
    public const string Verb = "mqtt-baseline",
        Ping = "bench/ping",
        Pong = "bench/pong";

    public static async Task RunAsync(int port)
    {
        using var client = new MqttClientFactory().CreateMqttClient();
        client.ApplicationMessageReceivedAsync += received =>
        {
            if (received.ApplicationMessage.Topic == Ping)
                return client.PublishStringAsync(Pong, received.ApplicationMessage.ConvertPayloadToString());
            var json = new Utf8JsonReader(received.ApplicationMessage.Payload);
            JsonSerializer.Deserialize<Sample>(ref json, Json.Options);
            return Task.CompletedTask;
        };
        await client.ConnectAsync(
            OutsideBroker.WithSteadySocket(new MqttClientOptionsBuilder().WithTcpServer("127.0.0.1", port).Build())
        );
        await client.SubscribeAsync("cnc/+/telemetry");
        await client.SubscribeAsync(Ping);
        Console.WriteLine("ready");
        while (client.IsConnected)
            await Task.Delay(1000);
    }
}
