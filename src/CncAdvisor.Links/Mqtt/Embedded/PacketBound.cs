using System.Buffers;
using System.Net;
using System.Security.Cryptography.X509Certificates;
using MQTTnet.Channel;

namespace CncAdvisor.Links.Mqtt.Embedded;

/// <summary>
/// Reads each packet's announced length as its bytes go by, and refuses one that is too large. The library would first make
/// room for all of it, up to 256 MB.
/// </summary>
internal sealed class PacketBound(IMqttChannel channel, BrokerLimits limits) : IMqttChannel
{
    // A packet is a byte for its type, its length in digits of seven bits from the lowest up, and its body.
    private const int DigitBits = 7;
    private const int MoreDigits = 1 << DigitBits;
    private const int MostDigits = 4;

    private int most = BrokerLimits.MostConnectBytes;
    private int headerBytes;
    private int length;
    private int bodyLeft;
    private int reserved;
    private ITimer? deadline;

    public X509Certificate2 ClientCertificate => channel.ClientCertificate;
    public EndPoint RemoteEndPoint => channel.RemoteEndPoint;
    public EndPoint LocalEndPoint => channel.LocalEndPoint;
    public bool IsSecureConnection => channel.IsSecureConnection;

    public async Task<int> ReadAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken)
    {
        var read = await channel.ReadAsync(buffer, offset, count, cancellationToken);
        Follow(buffer.AsSpan(offset, Math.Max(read, 0)));
        return read;
    }

    public Task WriteAsync(ReadOnlySequence<byte> buffer, bool isEndOfPacket, CancellationToken cancellationToken) =>
        channel.WriteAsync(buffer, isEndOfPacket, cancellationToken);

    public Task ConnectAsync(CancellationToken cancellationToken) => channel.ConnectAsync(cancellationToken);

    public Task DisconnectAsync(CancellationToken cancellationToken) => channel.DisconnectAsync(cancellationToken);

    public void Dispose()
    {
        Release();
        channel.Dispose();
    }

    private void Follow(ReadOnlySpan<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            var ofBody = Math.Min(bodyLeft, bytes.Length);
            bodyLeft -= ofBody;
            if (ofBody == 0)
                TakeHeaderByte(bytes[0]);
            else if (bodyLeft == 0)
                Release();
            bytes = bytes[Math.Max(ofBody, 1)..];
        }
    }

    private void TakeHeaderByte(byte value)
    {
        var digit = headerBytes++ - 1;
        if (digit < 0)
            return;
        length += (value & (MoreDigits - 1)) << (DigitBits * digit);
        var hasMore = value >= MoreDigits;
        if (length > most || (hasMore && digit + 1 == MostDigits))
            throw limits.Refused($"a packet of over {most >> 10} KiB", RemoteEndPoint);
        if (!hasMore)
            BeginBody();
    }

    private void BeginBody()
    {
        bodyLeft = length;
        length = 0;
        headerBytes = 0;
        most = BrokerLimits.MostPacketBytes;
        if (bodyLeft <= BrokerLimits.OwnBytes)
            return;
        if (!limits.Incoming.TryTake(bodyLeft))
            throw limits.Refused("a large packet, while too many others were coming", RemoteEndPoint);
        reserved = bodyLeft;

        // One that never ends must not keep the room from others.
        deadline = TimeProvider.System.CreateTimer(
            _ => Dispose(),
            null,
            BrokerLimits.LongestPacket,
            Timeout.InfiniteTimeSpan
        );
    }

    private void Release()
    {
        if (reserved == 0)
            return;
        limits.Incoming.GiveBack(Interlocked.Exchange(ref reserved, 0));
        deadline?.Dispose();
    }
}
