namespace CncAdvisor.Links.Mqtt.Embedded;

/// <summary>The messages that the broker holds for one client: those that wait, and those that it has not acknowledged.</summary>
/// <param name="shared">What all clients may hold beyond their own share.</param>
internal sealed class Backlog(Quota shared)
{
    private readonly Queue<int> waiting = [];
    private readonly Dictionary<ushort, int> unacknowledged = [];
    private long bytes;
    private bool hasEnded;

    /// <summary>False if there is no room, and the client then goes without that message.</summary>
    public bool TryAdd(int size)
    {
        lock (waiting)
        {
            if (hasEnded || bytes + size > BrokerLimits.MostWaitingBytes || !TryResize(bytes + size))
                return false;
            waiting.Enqueue(size);
            return true;
        }
    }

    /// <param name="packetId">Null for a message that is not acknowledged.</param>
    public void Sent(ushort? packetId)
    {
        lock (waiting)
        {
            // A retained message was not added, since the broker holds it anyway.
            if (!waiting.TryDequeue(out var size))
                return;
            if (packetId is not { } id || !unacknowledged.TryAdd(id, size))
                TryResize(bytes - size);
        }
    }

    public void Acknowledged(ushort packetId)
    {
        lock (waiting)
        {
            if (unacknowledged.Remove(packetId, out var size))
                TryResize(bytes - size);
        }
    }

    public void End()
    {
        lock (waiting)
        {
            hasEnded = true;
            waiting.Clear();
            unacknowledged.Clear();
            TryResize(0);
        }
    }

    private static long BeyondOwn(long held) => Math.Max(0, held - BrokerLimits.OwnBytes);

    private bool TryResize(long next)
    {
        if (!shared.TryTake(BeyondOwn(next) - BeyondOwn(bytes)))
            return false;
        bytes = next;
        return true;
    }
}
