using System.Diagnostics.Metrics;
using CncAdvisor.Shop;
using CncAdvisor.Shop.Watching;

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

    public void Observe(ShopService shop)
    {
        ObserveLathes(() => shop.Floor.Snapshots().Where(lathe => lathe.Owner is null));
        if (shop.Outbox is not null)
            ObserveOutbox(() => shop.Outbox);
    }

    public void Dispose() => meter.Dispose();

    private static Measurement<double> Of(
        LatheSnapshot lathe,
        double value,
        params KeyValuePair<string, object?>[] more
    ) => new(value, [Tag("machine", lathe.Id), .. more]);

    private static KeyValuePair<string, object?> Tag(string name, string value) => new(name, value);

    private static Measurement<double>[] DropsOf(LatheSnapshot lathe) =>
        [
            Of(lathe, lathe.Counts.Late, Tag("reason", "late")),
            Of(lathe, lathe.Counts.Malformed, Tag("reason", "malformed")),
            Of(lathe, lathe.Counts.Oversized, Tag("reason", "oversized")),
            Of(lathe, lathe.Counts.Flooded, Tag("reason", "flooded")),
        ];

    private static IEnumerable<Measurement<double>> WearOf(LatheSnapshot lathe) =>
        lathe
            .Tools.Where(tool => tool.Wear is not null)
            .DistinctBy(tool => tool.Tool)
            .Select(tool => Of(lathe, tool.Wear!.Value, Tag("tool", tool.Tool)));

    private void ObserveLathes(Func<IEnumerable<LatheSnapshot>> lathes)
    {
        Counter("samples", "Samples taken", lathe => [Of(lathe, lathe.Counts.Samples)]);
        Counter("reconnects", "Connections lost", lathe => [Of(lathe, lathe.Counts.Reconnects)]);
        Counter("drops", "Messages dropped", DropsOf);
        Gauge("live", "1 while a lathe sends data", lathe => [Of(lathe, lathe.Status > Activity.Unavailable ? 1 : 0)]);
        Gauge("wear_mm", "Estimated flank wear", WearOf);

        void Counter(string name, string description, Func<LatheSnapshot, IEnumerable<Measurement<double>>> read) =>
            meter.CreateObservableCounter(
                $"cncadvisor.{name}",
                () => lathes().SelectMany(read),
                description: description
            );

        void Gauge(string name, string description, Func<LatheSnapshot, IEnumerable<Measurement<double>>> read) =>
            meter.CreateObservableGauge(
                $"cncadvisor.{name}",
                () => lathes().SelectMany(read),
                description: description
            );
    }

    private void ObserveOutbox(Func<OutboxCounts> counts)
    {
        IEnumerable<Measurement<long>> Fates() =>
            [
                new(counts().Written, Tag("fate", "written")),
                new(counts().Dropped, Tag("fate", "dropped")),
                new(counts().Refused, Tag("fate", "refused")),
            ];
        meter.CreateObservableGauge(
            "cncadvisor.outbox.queued",
            () => counts().Queued,
            description: "Points waiting for InfluxDB"
        );
        meter.CreateObservableCounter(
            "cncadvisor.outbox.points",
            Fates,
            description: "Points that have left the outbox"
        );
    }
}
