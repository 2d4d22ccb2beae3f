using System.Diagnostics.Metrics;
using CncAdvisor.Dashboard;
using CncAdvisor.Storage.Influx;

namespace CncAdvisor.Service;

/// <summary>What /metrics shows. All but the lag are read when they are scraped, so they cost nothing for each sample.</summary>
internal sealed class Metrics : IDisposable
{
    public const string Name = "CncAdvisor";

    private readonly Meter meter = new(Name);
    private readonly Histogram<double> lag;

    public Metrics() =>
        lag = meter.CreateHistogram<double>(
            "cncadvisor.lag",
            "s",
            "From an input's arrival until what came of it is stored and handed to the link",
            advice: new() { HistogramBucketBoundaries = [0.002, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 5] }
        );

    public void NoteLag(double seconds) => lag.Record(seconds);

    public void Observe(Func<IEnumerable<LatheView>> lathes, InfluxExport? influx)
    {
        static Measurement<double> Of(LatheView lathe, double value, params KeyValuePair<string, object?>[] more) =>
            new(value, [new("machine", lathe.Id), .. more]);
        meter.CreateObservableCounter(
            "cncadvisor.samples",
            () => lathes().Select(lathe => Of(lathe, lathe.Counts.Samples)),
            description: "Samples taken"
        );
        meter.CreateObservableCounter(
            "cncadvisor.reconnects",
            () => lathes().Select(lathe => Of(lathe, lathe.Counts.Reconnects)),
            description: "Connections lost"
        );
        meter.CreateObservableCounter(
            "cncadvisor.drops",
            () =>
                lathes()
                    .SelectMany(lathe =>
                        new[]
                        {
                            ("late", lathe.Counts.Late),
                            ("malformed", lathe.Counts.Malformed),
                            ("oversized", lathe.Counts.Oversized),
                            ("flooded", lathe.Counts.Flooded),
                        }.Select(drop => Of(lathe, drop.Item2, new KeyValuePair<string, object?>("reason", drop.Item1)))
                    ),
            description: "Messages dropped"
        );
        meter.CreateObservableGauge(
            "cncadvisor.live",
            () => lathes().Select(lathe => Of(lathe, lathe.Status > LatheStatus.Unavailable ? 1 : 0)),
            description: "1 while a lathe sends data"
        );
        meter.CreateObservableGauge(
            "cncadvisor.wear_mm",
            () =>
                lathes()
                    .SelectMany(lathe =>
                        lathe
                            .Tools.Where(tool => tool.Wear is not null)
                            .DistinctBy(tool => tool.Tool)
                            .Select(tool =>
                                Of(lathe, tool.Wear!.Value, new KeyValuePair<string, object?>("tool", tool.Tool))
                            )
                    ),
            description: "Estimated flank wear"
        );
        if (influx is null)
            return;
        meter.CreateObservableGauge(
            "cncadvisor.outbox.queued",
            () => influx.Queued,
            description: "Points waiting for InfluxDB"
        );
        meter.CreateObservableCounter(
            "cncadvisor.outbox.points",
            () =>
                new[] { ("written", influx.Written), ("dropped", influx.Dropped), ("refused", influx.Refused) }.Select(
                    fate => new Measurement<long>(fate.Item2, new KeyValuePair<string, object?>("fate", fate.Item1))
                ),
            description: "Points that have left the outbox"
        );
    }

    public void Dispose() => meter.Dispose();
}
