using System.Threading.Channels;
using CncAdvisor.Links;
using InfluxDB.Client;
using InfluxDB.Client.Api.Domain;
using InfluxDB.Client.Core.Exceptions;
using Microsoft.Extensions.Logging;

namespace CncAdvisor.Storage.Influx;

/// <summary>
/// Sends history to InfluxDB through an outbox on disk. It uses WriteApiAsync, which reports failures; the batching
/// writer would lose them quietly. Every point is counted once: written, queued, dropped or refused.
/// </summary>
public sealed partial class InfluxExport(InfluxSettings settings, string dataFolder, ILogger log)
{
    private const int BatchLines = 5000;
    private const int MostWaiting = 200_000;

    private static readonly TimeSpan StoreTime = TimeSpan.FromSeconds(0.5);
    private static readonly TimeSpan IdleTime = TimeSpan.FromSeconds(0.25);

    private readonly Channel<Entry> incoming = Channel.CreateBounded<Entry>(MostWaiting);
    private readonly Outbox outbox = new(dataFolder, (long)(settings.OutboxMb * 1e6));
    private readonly Points points = new();
    private long dropped;

    /// <summary>The most lines that the server has been found to take at once.</summary>
    private int mostLines = BatchLines;

    /// <summary>After a refusal so many batches go one by one, so that only the bad one is set aside.</summary>
    private int suspects;

    public long Written { get; private set; }

    public long Refused { get; private set; }

    public long Queued => outbox.Queued;

    public long Dropped => dropped;

    public string? Fault { get; private set; }

    /// <summary>Never waits. A time outside InfluxDB's range would silently wrap, so such a point is dropped.</summary>
    public void Add(string machine, DateTimeOffset time, object item)
    {
        if (time.Year is < 1971 or >= 2200 || !incoming.Writer.TryWrite(new(machine, time, item)))
            Interlocked.Increment(ref dropped);
    }

    public async Task RunAsync(CancellationToken stop)
    {
        var sending = Task.Run(() => SendAsync(stop), CancellationToken.None);
        while (!stop.IsCancellationRequested)
        {
            await Task.Delay(StoreTime, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            Store();
        }
        await sending.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        Store();
        if (Queued > 0)
            LogState(log, LogLevel.Information, $"{Queued} points stay in the outbox for the next start");
    }

    private void Store()
    {
        var allLines = Waiting().SelectMany(entry => points.Of(entry.Machine, entry.Time, entry.Item));
        foreach (var lines in allLines.Chunk(BatchLines))
        {
            try
            {
                Interlocked.Add(ref dropped, outbox.Add(lines));
            }
            catch (Exception e) when (e is IOException or UnauthorizedAccessException)
            {
                Interlocked.Add(ref dropped, lines.Length);
                Report($"the outbox cannot be written: {e.Message}");
            }
        }

        IEnumerable<Entry> Waiting()
        {
            for (var left = incoming.Reader.Count; left > 0 && incoming.Reader.TryRead(out var entry); left--)
                yield return entry;
        }
    }

    private async Task SendAsync(CancellationToken stop)
    {
        using var client = new InfluxDBClient(
            new InfluxDBClientOptions(settings.Url)
            {
                Token = settings.Token?.Reveal() is { Length: > 0 } token ? token : "none",
                Timeout = TimeSpan.FromSeconds(10),
            }
        );
        var api = client.GetWriteApiAsync();
        var retry = Retry.Forever(Report);
        while (true)
        {
            if (!await retry.ExecuteAsync(token => SendOldestAsync(api, token), stop))
                await Task.Delay(IdleTime, stop);
        }
    }

    /// <summary>False if there was nothing to send.</summary>
    private async ValueTask<bool> SendOldestAsync(IWriteApiAsync api, CancellationToken stop)
    {
        var batches = outbox.Oldest(suspects > 0 ? 1 : mostLines);
        if (batches.Count == 0)
            return false;
        try
        {
            await WriteAsync(
                api,
                [.. batches.SelectMany(b => b.Text.Split('\n', StringSplitOptions.RemoveEmptyEntries))],
                stop
            );
            Written += batches.Sum(b => outbox.Remove(b.Batch, setAside: false));
            suspects = Math.Max(0, suspects - 1);
            Report(null);
        }
        catch (HttpException e) when (e.Status is 400 or 413 or 422)
        {
            suspects = batches.Count > 1 ? batches.Count : Math.Max(0, suspects - 1);
            if (batches is [var only])
                Refused += outbox.Remove(only.Batch, setAside: true);
            // Not even one line was taken, so their number was not the trouble.
            if (e.Status == 413)
                mostLines = BatchLines;
            Report($"a batch was refused ({e.Status}); such batches are set aside in outbox/refused");
        }
        catch (HttpException e)
        {
            throw new LinkException(
                e.Status switch
                {
                    401 or 403 or 404 => $"it answers {e.Status}; check influx.token, org and bucket",
                    0 => "it does not answer",
                    _ => $"it answers {e.Status}",
                }
            );
        }
        return true;
    }

    /// <summary>A request that is too large is halved. A part that is sent again after a failure only overwrites itself.</summary>
    private async Task WriteAsync(IWriteApiAsync api, List<string> lines, CancellationToken stop)
    {
        for (var sent = 0; sent < lines.Count; )
        {
            var part = lines.GetRange(sent, Math.Min(mostLines, lines.Count - sent));
            try
            {
                await api.WriteRecordsAsync(part, WritePrecision.Ns, settings.Bucket, settings.Org, stop);
                stop.ThrowIfCancellationRequested();
                sent += part.Count;
            }
            catch (HttpException e) when (e.Status == 413 && part.Count > 1)
            {
                mostLines = part.Count / 2;
            }
        }
    }

    private void Report(string? fault)
    {
        if (fault != Fault)
            LogState(
                log,
                fault is null ? LogLevel.Information : LogLevel.Warning,
                fault ?? "points are being written again"
            );
        Fault = fault;
    }

    [LoggerMessage(EventId = 3, Message = "InfluxDB: {State}")]
    private static partial void LogState(ILogger log, LogLevel level, string state);

    private readonly record struct Entry(string Machine, DateTimeOffset Time, object Item);
}
