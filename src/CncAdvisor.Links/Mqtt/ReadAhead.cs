using System.Net;
using System.Net.Sockets;
using MQTTnet;
using MQTTnet.Channel;

namespace CncAdvisor.Links.Mqtt;

/// <summary>
/// Connects with a stream that reads messages in lots. On a bare socket the library wakes for each packet and asks for its
/// header, length and body in turn, and those calls to the system are most of what a busy floor costs.
/// </summary>
internal sealed class ReadAhead(MqttClientTcpOptions tcp) : IMqttClientStreamProvider
{
    private const int BufferBytes = 1 << 16;

    /// <summary>The least time between two reads of a socket that has run dry. Advice is for the next pass, so this is no loss.</summary>
    private static readonly TimeSpan Gathering = TimeSpan.FromMilliseconds(20);

    public async Task<Stream> ConnectAsync(EndPoint brokerEndPoint, CancellationToken cancellationToken)
    {
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp);
        try
        {
            socket.NoDelay = tcp.NoDelay;
            socket.LingerState = tcp.LingerState;
            socket.ReceiveBufferSize = tcp.BufferSize;
            socket.SendBufferSize = tcp.BufferSize;
            await socket.ConnectAsync(brokerEndPoint, cancellationToken);
            return new BufferedReads(socket);
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }

    /// <summary>A <see cref="BufferedStream"/> would make each write wait for the read that is always pending.</summary>
    private sealed class BufferedReads(Socket socket) : NetworkStream(socket, ownsSocket: true)
    {
        private readonly byte[] ahead = new byte[BufferBytes];
        private Memory<byte> unread;
        private bool ranDry;
        private int wakingBytes = 1;

        public override async ValueTask<int> ReadAsync(
            Memory<byte> buffer,
            CancellationToken cancellationToken = default
        )
        {
            if (unread.IsEmpty)
                await FillAsync(cancellationToken);
            var count = Math.Min(buffer.Length, unread.Length);
            unread[..count].CopyTo(buffer);
            unread = unread[count..];
            return count;
        }

        public override Task<int> ReadAsync(
            byte[] buffer,
            int offset,
            int count,
            CancellationToken cancellationToken
        ) => ReadAsync(buffer.AsMemory(offset, count), cancellationToken).AsTask();

        private async ValueTask FillAsync(CancellationToken cancellationToken)
        {
            if (ranDry)
                await Task.Delay(Gathering, cancellationToken);
            WakeFor(Socket.Available > 0 ? BufferBytes : 1);
            unread = ahead.AsMemory(0, await base.ReadAsync(ahead, cancellationToken));
            ranDry = unread.Length < ahead.Length;
        }

        /// <summary>On Linux the runtime wakes two threads for each packet that arrives, even while nobody waits to read.</summary>
        private void WakeFor(int bytes)
        {
            if (OperatingSystem.IsLinux() && bytes != wakingBytes)
                Socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.ReceiveLowWater, bytes);
            wakingBytes = bytes;
        }
    }
}
