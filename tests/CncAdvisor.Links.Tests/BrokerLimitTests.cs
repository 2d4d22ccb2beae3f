using System.Net.Sockets;
using CncAdvisor.Links.Mqtt;
using MQTTnet;
using MQTTnet.Protocol;

namespace CncAdvisor.Links.Tests;

public sealed class BrokerLimitTests : IAsyncLifetime
{
    /// <summary>MQTT 3.1.1, with a clean session, no keep-alive and no id.</summary>
    private static readonly byte[] Connect = [0x10, 12, 0, 4, .. "MQTT"u8, 4, 2, 0, 0, 0, 0];

    private readonly int port = Ports.Take();
    private EmbeddedBroker broker = null!;

    public async ValueTask InitializeAsync()
    {
        broker = new(new() { Listen = $"127.0.0.1:{port}" }, null);
        await broker.StartAsync();
    }

    public ValueTask DisposeAsync()
    {
        broker.Dispose();
        return default;
    }

    private static byte[] Announcing(byte type, int bytes) =>
        [type, (byte)(bytes | 0x80), (byte)(bytes >> 7 | 0x80), (byte)(bytes >> 14 | 0x80), (byte)(bytes >> 21)];

    private static async Task<bool> IsClosedAsync(TcpClient client)
    {
        var reading = client.GetStream().ReadAsync(new byte[1]).AsTask();
        await ((Task)reading.WaitAsync(TimeSpan.FromSeconds(20))).ConfigureAwait(
            ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext
        );
        return reading.IsFaulted || (reading.IsCompleted && await reading == 0);
    }

    private async Task<TcpClient> SendRawAsync(byte[] bytes, bool connects = true)
    {
        var client = new TcpClient { ReceiveBufferSize = 4096 };
        await client.ConnectAsync("127.0.0.1", port);
        if (connects)
        {
            await client.GetStream().WriteAsync(Connect);
            await client.GetStream().ReadExactlyAsync(new byte[4]);
        }
        await client.GetStream().WriteAsync(bytes);
        return client;
    }

    private static Task<MqttClientPublishResult> PublishAsync(MqttPeer peer, string topic, int bytes, bool retain) =>
        peer.Client.PublishBinaryAsync(topic, new byte[bytes], MqttQualityOfServiceLevel.AtLeastOnce, retain);

    [Theory, InlineData(0x10, 100_000, false), InlineData(0x30, 9_000_000, true), InlineData(0x82, 268_435_455, true)]
    public async Task A_packet_that_announces_too_much_ends_its_connection_before_any_of_it_has_come(
        byte type,
        int bytes,
        bool connects
    )
    {
        using var client = await SendRawAsync(Announcing(type, bytes), connects);

        Assert.True(await IsClosedAsync(client));
    }

    [Fact]
    public async Task Large_packets_that_never_come_share_one_bound_and_keep_no_small_one_out()
    {
        var stalled = await Task.WhenAll(Enumerable.Range(0, 9).Select(_ => SendRawAsync(Announcing(0x30, 8 << 20))));
        using var lathe = await MqttPeer.ConnectAsync(port, "a");

        Assert.True(await await Task.WhenAny(stalled.Select(IsClosedAsync)));
        await PublishAsync(lathe, "a", 300, retain: false);
        await Wait.UntilAsync(() => !lathe.Heard.IsEmpty);
        Array.ForEach(stalled, client => client.Dispose());
    }

    [Fact]
    public async Task Retained_messages_beyond_their_bound_are_refused_and_room_comes_back()
    {
        using var peer = await MqttPeer.ConnectAsync(port);

        var kept = 0;
        while (kept < 100 && (await PublishAsync(peer, $"old/{kept}", 1 << 20, retain: true)).IsSuccess)
            kept++;

        Assert.Equal(63, kept);
        Assert.True((await PublishAsync(peer, "old/0", 1 << 20, retain: true)).IsSuccess);
        await PublishAsync(peer, "old/1", 0, retain: true);
        Assert.True((await PublishAsync(peer, "new", 1 << 20, retain: true)).IsSuccess);
        using var later = await MqttPeer.ConnectAsync(port, "old/63");
        await later.Client.SubscribeAsync("new");
        await Wait.UntilAsync(() => !later.Heard.IsEmpty);
        Assert.Equal(["new"], later.Heard.Select(message => message.Topic));
    }

    [Fact]
    public async Task A_client_that_stops_reading_goes_without_and_costs_the_others_nothing()
    {
        using var stalled = await SendRawAsync([0x82, 6, 0, 1, 0, 1, (byte)'#', 0]);
        await stalled.GetStream().ReadExactlyAsync(new byte[5]);
        using var lathe = await MqttPeer.ConnectAsync(port, "a");

        for (var sent = 1; sent <= 60; sent++)
        {
            await PublishAsync(lathe, "a", 1 << 20, retain: false);
            await Wait.UntilAsync(() => lathe.Heard.Count == sent);
        }

        // The marks come after all that was held for it.
        var (buffer, held) = (new byte[1 << 16], 0L);
        for (var read = 0; !buffer.AsSpan(0, read).Contains((byte)'!'); held += read)
        {
            if (held > 20 << 20)
                await lathe.SendAsync("b", "!");
            read = await stalled.GetStream().ReadAsync(buffer);
        }
        Assert.InRange(held >> 20, 23, 35);
    }
}
