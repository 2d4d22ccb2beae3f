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

    private readonly Channel<(string Machine, DateTimeOffset Time, object Item)> incoming = Channel.CreateBounded<(
        string,
        DateTimeOffset,
        object
    )>(200_000);
    private readonly Outbox outbox = new(dataFolder, (long)(settings.OutboxMb * 1e6));
    private readonly Points points = new();
    private long dropped;

    public long Written { get; private set; }

    public long Refused { get; private set; }

    public long Queued => outbox.Queued;

    public long Dropped => dropped;

    public string? Fault { get; private set; }

    /// <summary>Never waits. A time outside InfluxDB's range would silently wrap, so such a point is dropped.</summary>
    public void Add(string machine, DateTimeOffset time, object item)
    {
        if (time.Year is < 1971 or >= 2200 || !incoming.Writer.TryWrite((machine, time, item)))
            Interlocked.Increment(ref dropped);
    }

    public async Task RunAsync(CancellationToken stop)
    {
        var sending = Task.Run(() => SendAsync(stop), CancellationToken.None);
        while (!stop.IsCancellationRequested)
        {
            await Task.Delay(500, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            Store();
        }
        await sending.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        Store();
        if (Queued > 0)
            LogState(log, LogLevel.Information, $"{Queued} points stay in the outbox for the next start");
    }

    private void Store()
    {
        foreach (
            var lines in Waiting()
                .SelectMany(entry => points.Of(entry.Machine, entry.Time, entry.Item))
                .Chunk(BatchLines)
        )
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

        IEnumerable<(string Machine, DateTimeOffset Time, object Item)> Waiting()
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
        var (api, retry) = (client.GetWriteApiAsync(), Retry.Forever(Report));
        // After a refusal batches go one by one, so that only the bad one is set aside.
        for (var singly = 0; ; singly--)
        {
            var idle = await retry.ExecuteAsync(
                async token =>
                {
                    var batches = outbox.Oldest(singly > 0 ? 1 : BatchLines);
                    if (batches.Count == 0)
                        return true;
                    try
                    {
                        if (batches.Where(b => b.Text != "").Select(b => b.Text).ToList() is { Count: > 0 } records)
                            await api.WriteRecordsAsync(
                                records,
                                WritePrecision.Ns,
                                settings.Bucket,
                                settings.Org,
                                token
                            );
                        token.ThrowIfCancellationRequested();
                        Written += batches.Sum(b => outbox.Remove(b.Batch, setAside: false));
                        Report(null);
                    }
                    catch (HttpException e) when (e.Status is 400 or 413 or 422)
                    {
                        if (batches.Count > 1)
                            singly = batches.Count + 1;
                        else
                            Refused += outbox.Remove(batches[0].Batch, setAside: true);
                        Report($"a batch was refused ({e.Status}); such batches are set aside in outbox/refused");
                    }
                    catch (HttpException e)
                    {
                        throw new LinkException(
                            e.Status is 401 or 403 or 404 ? $"it answers {e.Status}; check influx.token, org and bucket"
                            : e.Status == 0 ? "it does not answer"
                            : $"it answers {e.Status}"
                        );
                    }
                    return false;
                },
                stop
            );
            singly = Math.Max(singly, 0);
            if (idle)
                await Task.Delay(250, stop);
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
}
