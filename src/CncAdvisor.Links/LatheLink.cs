using System.Collections.Concurrent;
using System.Threading.Channels;
using CncAdvisor.Advising;
using CncAdvisor.Advising.Guarding;
using CncAdvisor.Links.Mqtt;
using CncAdvisor.Links.OpcUa;
using Microsoft.Extensions.Logging;

namespace CncAdvisor.Links;

public enum SampleTime
{
    Arrival,
    Machine,
}

/// <summary>What a link needs of its lathe. <paramref name="Post"/> must never block.</summary>
public sealed record LinkContext(
    string Id,
    LinkSettings Settings,
    SampleTime Clock,
    TimeSpan Silence,
    Action<AdvisorInput> Post,
    TimeProvider Time,
    ILogger Log
);

/// <summary>One lathe's connection: inputs are posted as they come, and advice goes out in order.</summary>
public abstract partial class LatheLink(LinkContext context)
{
    /// <summary>Advice that could not go out by then is dropped; the next repeat replaces it.</summary>
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(2);

    private readonly Channel<(Advice Advice, long Queued)> outgoing = Channel.CreateBounded<(Advice, long)>(
        new BoundedChannelOptions(256) { FullMode = BoundedChannelFullMode.DropOldest, SingleReader = true }
    );

    private long heartbeat,
        malformed,
        oversized,
        reconnects;

    /// <summary>Why the link is down; null while it is up.</summary>
    public virtual string? Fault { get; protected set; } = "connecting";

    /// <summary>What is wrong with single signals, writes or messages, by name.</summary>
    public ConcurrentDictionary<string, string> Problems { get; } = [];

    public long Malformed => malformed;

    public long Oversized => oversized;

    public virtual long Reconnects => reconnects;

    protected LinkContext Context => context;

    public static LatheLink For(LinkContext context, MqttBus? bus, OpcUaConnector connector) =>
        context.Settings switch
        {
            { Type: LinkType.Opcua } => new OpcUaLink(context, connector),
            { Dialect: Dialect.Mapped } => new MappedLink(context, bus!),
            { Dialect: Dialect.Mtconnect } => new MtconnectLink(context, bus!),
            { Dialect: Dialect.Sparkplug } => new SparkplugLink(context, bus!),
            _ => new NativeLink(context, bus!),
        };

    public void Send(Advice advice) => outgoing.Writer.TryWrite((advice, context.Time.GetTimestamp()));

    /// <summary>Ends <see cref="RunAsync"/> once the advice that is queued has gone out.</summary>
    public void Close() => outgoing.Writer.TryComplete();

    public async Task RunAsync(CancellationToken abort)
    {
        using var closed = CancellationTokenSource.CreateLinkedTokenSource(abort);
        var listening = ListenAsync(closed.Token);
        await SendAllAsync(abort).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await closed.CancelAsync();
        await listening.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    protected abstract Task ListenAsync(CancellationToken stop);

    protected abstract Task DeliverAsync(Advice advice, CancellationToken stop);

    protected void CountMalformed(string why)
    {
        Interlocked.Increment(ref malformed);
        Problems["last dropped message"] = why;
    }

    protected void CountOversized() => Interlocked.Increment(ref oversized);

    protected void CountReconnect() => Interlocked.Increment(ref reconnects);

    protected void Report(string? fault)
    {
        if (fault != Fault)
            LogState(
                context.Log,
                fault is null ? LogLevel.Information : LogLevel.Warning,
                context.Id,
                fault ?? "connected"
            );
        Fault = fault;
    }

    private async Task SendAllAsync(CancellationToken abort)
    {
        await foreach (var (advice, queued) in outgoing.Reader.ReadAllAsync(abort))
        {
            if (Fault is not null || context.Time.GetElapsedTime(queued) > LongestWait)
                continue;
            try
            {
                // It wraps so as to fit a control's 16-bit integer.
                await DeliverAsync(advice with { Heartbeat = heartbeat = heartbeat % 30_000 + 1 }, abort);
                Problems.TryRemove("advice", out _);
            }
            catch (Exception e) when (!abort.IsCancellationRequested)
            {
                if (!Problems.ContainsKey("advice"))
                    LogState(context.Log, LogLevel.Warning, context.Id, $"advice was not delivered: {e.Message}");
                Problems["advice"] = $"not delivered: {e.Message}";
            }
        }
    }

    [LoggerMessage(EventId = 1, Message = "{Lathe}: {State}")]
    private static partial void LogState(ILogger log, LogLevel level, string lathe, string state);
}
