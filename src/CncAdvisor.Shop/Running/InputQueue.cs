using System.Collections.Concurrent;
using CncAdvisor.Advising;
using CncAdvisor.Advising.Passes;

namespace CncAdvisor.Shop.Running;

/// <summary>The inputs that one link has posted and its lathe has not yet taken, up to a bound.</summary>
internal sealed class InputQueue
{
    private const int MostQueued = 32_768;
    private const int MostLeftForATick = 64;

    /// <summary>Events have room of their own, so that a flood of samples cannot cost an edge change.</summary>
    private const int RoomForEvents = 256;

    private readonly ConcurrentQueue<(AdvisorInput Input, long Arrived)> queue = new();
    private Sample? newest;
    private int count;

    public int Count => count;

    /// <summary>The inputs that found no room.</summary>
    public long Flooded { get; private set; }

    /// <summary>True if it should be taken before the next tick.</summary>
    public bool Add(AdvisorInput input, long arrived)
    {
        if (count >= MostQueued + (input is Sample ? 0 : RoomForEvents))
        {
            Flooded++;
            return false;
        }
        queue.Enqueue((input, arrived));
        var isBackedUp = Interlocked.Increment(ref count) > MostLeftForATick;
        var isUrgent = isBackedUp || !IsRoutine(newest, input);
        newest = input as Sample ?? newest;
        return isUrgent;
    }

    public bool TryTake(out (AdvisorInput Input, long Arrived) next)
    {
        if (!queue.TryDequeue(out next))
            return false;
        Interlocked.Decrement(ref count);
        return true;
    }

    /// <summary>A sample that neither ends a pass nor starts a thread.</summary>
    private static bool IsRoutine(Sample? before, AdvisorInput input)
    {
        if (before is null || input is not Sample now)
            return false;
        var isSameCycle = now.State == before.State && now.PartCount == before.PartCount;
        var isSamePass = isSameCycle && now.Tool == before.Tool;
        var startsAThread = now.Block != before.Block && Blocks.Threads(now.Block ?? "");
        return isSamePass && !startsAThread;
    }
}
