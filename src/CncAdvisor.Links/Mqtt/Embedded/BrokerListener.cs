using System.Collections.Concurrent;
using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;
using MQTTnet.Adapter;
using MQTTnet.Diagnostics.Logger;
using MQTTnet.Formatter;
using MQTTnet.Implementations;
using MQTTnet.Server;

namespace CncAdvisor.Links.Mqtt.Embedded;

/// <summary>Accepts the embedded broker's connections. The library's own listener gives no place to put a bound on a packet.</summary>
/// <param name="certificate">Null for plain TCP.</param>
internal sealed class BrokerListener(IPEndPoint at, X509Certificate2? certificate, BrokerLimits limits)
    : IMqttServerAdapter
{
    private const int Backlog = 1024;
    private static readonly TimeSpan LongestHandshake = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan PauseAfterFault = TimeSpan.FromSeconds(1);

    private readonly TcpListener listener = new(at);
    private readonly CancellationTokenSource stopping = new();
    private readonly ConcurrentDictionary<string, BrokerClient> clients = [];

    public Func<IMqttChannelAdapter, Task>? ClientHandler { get; set; }

    /// <summary>Null for one that has gone, or has only just come.</summary>
    public BrokerClient? Find(string clientId) => clients.GetValueOrDefault(clientId);

    public Task StartAsync(MqttServerOptions options, IMqttNetLogger logger)
    {
        listener.Start(Backlog);
        _ = Task.Run(() => AcceptAllAsync(options, logger));
        return Task.CompletedTask;
    }

    public async Task StopAsync()
    {
        await stopping.CancelAsync();
        listener.Stop();
    }

    public void Dispose()
    {
        stopping.Cancel();
        listener.Dispose();
    }

    private async Task AcceptAllAsync(MqttServerOptions options, IMqttNetLogger logger)
    {
        while (!stopping.IsCancellationRequested)
        {
            try
            {
                var socket = await listener.AcceptSocketAsync(stopping.Token);
                _ = Task.Run(() => ServeAsync(socket, options, logger));
            }
            catch (SocketException)
            {
                // As when the process has no handle left. One may be free soon.
                await Task.Delay(PauseAfterFault);
            }
        }
    }

    /// <summary>Whatever goes wrong with one client ends only its connection.</summary>
    private async Task ServeAsync(Socket socket, MqttServerOptions options, IMqttNetLogger logger)
    {
        using var owned = socket;
        if (!limits.Connections.TryTake(1))
        {
            limits.Note($"a connection beyond {BrokerLimits.MostConnections}", socket.RemoteEndPoint);
            return;
        }
        await TalkAsync().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        limits.Connections.GiveBack(1);

        async Task TalkAsync()
        {
            socket.NoDelay = true;
            await using var stream = await StreamOverAsync(socket);
            var bytes = new PacketBound(
                new MqttTcpChannel(stream, socket.LocalEndPoint, socket.RemoteEndPoint, null),
                limits
            );
            var formatter = new MqttPacketFormatterAdapter(
                new MqttBufferWriter(options.WriterBufferSize, options.WriterBufferSizeMax)
            );
            using var client = new BrokerClient(new MqttChannelAdapter(bytes, formatter, logger), limits, clients);
            await (ClientHandler?.Invoke(client) ?? Task.CompletedTask);
        }
    }

    private async Task<Stream> StreamOverAsync(Socket socket)
    {
        var plain = new NetworkStream(socket, ownsSocket: true);
        if (certificate is null)
            return plain;
        var secure = new SslStream(plain);
        using var giveUp = new CancellationTokenSource(LongestHandshake);
        await secure.AuthenticateAsServerAsync(new() { ServerCertificate = certificate }, giveUp.Token);
        return secure;
    }
}
