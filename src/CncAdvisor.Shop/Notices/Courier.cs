using CncAdvisor.Links;
using CncAdvisor.Links.Direct;
using CncAdvisor.Storage.State;

namespace CncAdvisor.Shop.Notices;

/// <summary>Takes one receiver its notices, one at a time. After a failure it waits, and longer each time.</summary>
internal sealed class Courier(WaitingNotices queue, TimeProvider time)
{
    private static readonly TimeSpan FirstPause = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LongestPause = TimeSpan.FromMinutes(1);

    private TimeSpan pause;
    private long? failedAt;

    /// <summary>It was taken, but the database could not be told, so it must not go out again.</summary>
    private string? delivered;

    public Task Round { get; private set; } = Task.CompletedTask;

    /// <summary>Why the last try failed; null if it did not.</summary>
    public string? Fault { get; private set; }

    public void SetOutIfDue(IReceiver receiver, CancellationToken stop)
    {
        if (Round.IsCompleted && (failedAt is not { } at || time.GetElapsedTime(at) >= pause))
            Round = Task.Run(() => DeliverAllAsync(receiver, stop), CancellationToken.None);
    }

    /// <summary>Someone has mended something, or wants to know.</summary>
    public void TryAtOnce() => failedAt = null;

    private async Task DeliverAllAsync(IReceiver receiver, CancellationToken stop)
    {
        try
        {
            while (!stop.IsCancellationRequested && queue.Next(receiver.Key) is { } notice)
                await DeliverAsync(receiver, notice);
            Fault = null;
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            Fault = DirectLink.Cause(failure);
            pause = TimeSpan.FromTicks(Math.Clamp(2 * pause.Ticks, FirstPause.Ticks, LongestPause.Ticks));
            failedAt = time.GetTimestamp();
        }
    }

    /// <summary>A stop does not break it off, since the receiver might have it already.</summary>
    private async Task DeliverAsync(IReceiver receiver, Notice notice)
    {
        try
        {
            if (notice.Id != delivered)
                await Retry.Deadline.ExecuteAsync(async giveUp => await receiver.SendAsync(notice, giveUp));
        }
        catch (NoticeRefusedException)
        {
            queue.CountRefusal(receiver.Key, notice.Id);
            throw;
        }
        delivered = notice.Id;
        queue.Remove(receiver.Key, notice.Id);
        pause = TimeSpan.Zero;
    }
}
