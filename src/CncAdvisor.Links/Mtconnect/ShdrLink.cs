using System.Globalization;
using CncAdvisor.Links.Direct;
using CncAdvisor.Machining.Input;

namespace CncAdvisor.Links.Mtconnect;

/// <summary>An MTConnect adapter, read as an agent would read it. It sends every value on connecting, and then changes only.</summary>
internal sealed class ShdrLink : DirectLink
{
    public const int LongestLine = 256 * 1024;
    public const string Ping = "* PING\n";

    private const string Pong = "* PONG";
    private const int MostBadLinesInARow = 100;

    /// <summary>An adapter that answers no heartbeat may just be quiet. Agents give up on one after this time.</summary>
    private static readonly TimeSpan LongestQuietWithoutHeartbeat = TimeSpan.FromMinutes(10);

    private readonly Lock gate = new();
    private readonly LiveTimeline timeline;
    private TimeSpan? heartbeat;
    private long heard;

    public ShdrLink(LinkContext context)
        : base(context) => timeline = new(context, BuilderFor(context.Settings.Signals), PostUnlessFrozen);

    protected override async Task ServeAsync(CancellationToken stop)
    {
        using var socket = await LineSocket.ConnectAsync(Context.Settings.Endpoint!, LongestLine, stop);
        using var ended = CancellationTokenSource.CreateLinkedTokenSource(stop);
        var keys = new ShdrKeys(Context.Settings.Signals, Context.Settings.Device);
        heartbeat = null;
        heard = Context.Time.GetTimestamp();
        Task[] work = [ReadAsync(socket, keys, ended.Token), PingAsync(socket, keys, ended.Token)];
        var failed = await Task.WhenAny(work);
        await ended.CancelAsync();
        await Task.WhenAll(work).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        timeline.Break();
        await failed;
    }

    private static TimeSpan? HeartbeatIn(string line)
    {
        if (!line.StartsWith(Pong, StringComparison.Ordinal))
            return null;
        var hasPeriod = int.TryParse(
            line.AsSpan(Pong.Length),
            NumberStyles.Integer,
            CultureInfo.InvariantCulture,
            out var ms
        );
        return TimeSpan.FromMilliseconds(hasPeriod ? Math.Max(ms, 0) : 0);
    }

    private async Task ReadAsync(LineSocket socket, ShdrKeys keys, CancellationToken stop)
    {
        var reader = new ShdrReader();
        for (var badInARow = 0; ; )
        {
            var line = await socket.ReadLineAsync(stop);
            try
            {
                lock (gate)
                    Take(line, reader, keys);
                badInARow = 0;
            }
            catch (RubbishException e) when (!e.IsOversized && ++badInARow < MostBadLinesInARow)
            {
                CountMalformed(e.Message);
            }
        }
    }

    private void Take(string text, ShdrReader reader, ShdrKeys keys)
    {
        var period = HeartbeatIn(text);
        var line = reader.Read(text);
        if (line is null && period is null)
            return;
        foreach (var (key, value) in line?.Pairs ?? [])
            timeline.Take(line!.Value.Stamp, TimeSpan.Zero, keys.SignalsOf(key), value);
        timeline.Take(line?.Lives ?? []);
        heard = Context.Time.GetTimestamp();
        heartbeat = period ?? heartbeat;
        if (period is not null)
            timeline.Alive();
        NoteUp();
    }

    /// <summary>An adapter answers every ping, so pinging more often than it asks shows that a quiet lathe is alive.</summary>
    private async Task PingAsync(LineSocket socket, ShdrKeys keys, CancellationToken stop)
    {
        while (true)
        {
            await socket.WriteAsync(Ping, stop);
            var pause = heartbeat > TimeSpan.Zero && heartbeat < timeline.Beat ? heartbeat.Value : timeline.Beat;
            await Task.Delay(TimeSpan.FromMilliseconds(Math.Max(pause.TotalMilliseconds, 50)), Context.Time, stop);
            lock (gate)
            {
                timeline.Settle();
                NameUnseen(keys);
                WatchSilence();
            }
        }
    }

    private void NameUnseen(ShdrKeys keys)
    {
        foreach (var (signal, map) in Context.Settings.Signals)
        {
            var isLacking = Fault is null && map.Default is null;
            NoteProblem(
                $"{signal.Key()} source",
                isLacking && !keys.Seen.Contains(signal)
                    ? $"the adapter has not sent \"{map.Source}\"; `cncadvisor browse` lists its keys"
                    : null
            );
        }
    }

    private void WatchSilence()
    {
        var quiet = Context.Time.GetElapsedTime(heard);
        if (quiet < Context.Silence)
            return;
        if (heartbeat is not null)
            throw new LinkException("its heartbeat stopped");
        if (quiet > LongestQuietWithoutHeartbeat)
            throw new LinkException("it is silent, and answers no heartbeat");
        Report(
            $"{Context.Settings.Endpoint}: it is silent, and answers no heartbeat; if the lathe is only idle, raise silenceSeconds"
        );
    }
}
