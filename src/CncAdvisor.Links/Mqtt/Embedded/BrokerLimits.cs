using Microsoft.Extensions.Logging;
using MQTTnet;

namespace CncAdvisor.Links.Mqtt.Embedded;

/// <summary>
/// What the embedded broker's clients may make it hold, and how much of that they hold now. The library has no bounds in
/// bytes. docs/links.md states these.
/// </summary>
internal sealed partial class BrokerLimits(ILogger log)
{
    public const int MostConnections = 4096;
    public const int MostConnectBytes = 64 << 10;
    public const int MostPacketBytes = MqttLink.MostBytesOfAModel + MostConnectBytes;
    public const int LongestTopic = 1024;
    public const int MostSubscriptions = 10_000;
    public const int MostTopicAliases = 64;
    public const int MostRetained = 50_000;

    /// <summary>So much each client may have on its way in, and on its way out, whatever the others hold.</summary>
    public const int OwnBytes = 16 << 10;

    /// <summary>What may wait for one client that reads slowly.</summary>
    public const int MostWaitingBytes = 24 << 20;

    /// <summary>A message costs so much beside its own bytes.</summary>
    private const int MessageOverhead = 512;

    public static readonly TimeSpan LongestPacket = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan LoggedEvery = TimeSpan.FromMinutes(1);

    private readonly Dictionary<string, int> retainedSizes = [];
    private readonly Dictionary<string, long> logged = [];

    public Quota Connections { get; } = new(MostConnections);

    /// <summary>Large packets that have been announced, and have not come whole.</summary>
    public Quota Incoming { get; } = new(64 << 20);

    /// <summary>Messages that wait for clients which are behind.</summary>
    public Quota Outgoing { get; } = new(64 << 20);

    private Quota Retained { get; } = new(64 << 20);

    public static int SizeOf(MqttApplicationMessage message)
    {
        var texts = message.Topic.Length + (message.ResponseTopic?.Length ?? 0) + (message.ContentType?.Length ?? 0);
        var properties = message.UserProperties?.Sum(each =>
            MessageOverhead + each.Name.Length + each.ValueBuffer.Length
        ) ?? 0;
        return MessageOverhead
            + sizeof(char) * texts
            + properties
            + (message.CorrelationData?.Length ?? 0)
            + (int)message.Payload.Length;
    }

    /// <summary>Takes room for a retained message, in place of what its topic had. An empty one only clears its topic.</summary>
    public bool TryRetain(MqttApplicationMessage message)
    {
        lock (retainedSizes)
        {
            var before = retainedSizes.GetValueOrDefault(message.Topic);
            var size = message.Payload.IsEmpty ? 0 : SizeOf(message);
            var isOneTooMany = before == 0 && size > 0 && retainedSizes.Count >= MostRetained;
            if (isOneTooMany || !Retained.TryTake(size - before))
                return false;
            if (size == 0)
                retainedSizes.Remove(message.Topic);
            else
                retainedSizes[message.Topic] = size;
            return true;
        }
    }

    /// <summary>A flood gets one line a minute for each kind of refusal.</summary>
    public void Note(string refusal, object? client)
    {
        lock (logged)
        {
            if (logged.TryGetValue(refusal, out var last) && TimeProvider.System.GetElapsedTime(last) < LoggedEvery)
                return;
            logged[refusal] = TimeProvider.System.GetTimestamp();
        }
        LogRefusal(log, refusal, client);
    }

    /// <summary>To be thrown, which closes the connection.</summary>
    public IOException Refused(string refusal, object? client)
    {
        Note(refusal, client);
        return new(refusal);
    }

    [LoggerMessage(11, LogLevel.Warning, "The embedded broker refused {Refusal}, of {Client}")]
    private static partial void LogRefusal(ILogger log, string refusal, object? client);
}

/// <summary>An amount that several threads share.</summary>
internal sealed class Quota(long most)
{
    private long taken;

    /// <summary>A negative amount is always given back.</summary>
    public bool TryTake(long amount)
    {
        if (Interlocked.Add(ref taken, amount) <= most || amount <= 0)
            return true;
        GiveBack(amount);
        return false;
    }

    public void GiveBack(long amount) => Interlocked.Add(ref taken, -amount);
}
