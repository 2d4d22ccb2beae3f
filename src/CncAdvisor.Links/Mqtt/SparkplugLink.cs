using System.Buffers;
using CncAdvisor.Advising.Guarding;
using CncAdvisor.Links.Signals;
using ProtoBuf;

namespace CncAdvisor.Links.Mqtt;

/// <summary>One Sparkplug B device. The sequence number belongs to its node, so the node's other devices are counted too.</summary>
internal sealed class SparkplugLink(LinkContext context, MqttBus bus) : MqttLink(context, bus)
{
    private static readonly TimeSpan ReorderTime = TimeSpan.FromSeconds(1),
        RebirthPause = TimeSpan.FromSeconds(3);
    private const int MostEarly = 32;

    private readonly ILookup<string, Signal> bySource = context.Settings.Signals.ToLookup(
        pair => pair.Value.Source!,
        pair => pair.Key
    );
    private readonly Dictionary<int, (string Kind, bool Ours, SparkplugPayload Payload)> early = [];
    private Dictionary<string, SparkplugMetric>? declared;
    private Dictionary<ulong, SparkplugMetric> aliases = [];
    private int? expected;
    private double? birthSequence;
    private long gapSince,
        rebirthAsked,
        connection;

    protected override IEnumerable<string> Sources =>
        [
            Topic("NBIRTH"),
            Topic("NDATA"),
            Topic("NDEATH"),
            Topic("DBIRTH", "+"),
            Topic("DDATA", "+"),
            Topic("DDEATH", "+"),
        ];

    protected override string[] Outputs =>
        [
            Topic("DCMD", Context.Settings.Device),
            Topic("DCMD", "+"),
            Topic("DCMD", "#"),
            Topic("NCMD"),
            Topic("NCMD", "#"),
            "spBv1.0/STATE/+",
        ];

    protected override void Read(string topic, string filter, ReadOnlySequence<byte> payload)
    {
        var (parts, message) = (topic.Split('/'), Serializer.Deserialize<SparkplugPayload>(payload));
        var (kind, ours) = (parts[2], parts is [_, _, _, _, var device] && device == Context.Settings.Device);
        var bdSeq = message.Metrics.Find(metric => metric.Name == "bdSeq")?.Value(SparkplugType.UInt64).Number;
        if (kind == "NDEATH")
        {
            // The will of an earlier connection can arrive after the new birth.
            if (bdSeq is null || birthSequence is null || bdSeq == birthSequence)
                Forget();
            return;
        }
        if (message.Seq is not <= 255)
            throw new FormatException("it has no sequence number from 0 to 255");
        var seq = (int)message.Seq.Value;
        if (kind == "NBIRTH" || connection != Bus.Reconnects)
            Forget();
        if (kind == "NBIRTH")
            (expected, birthSequence) = (seq, bdSeq);
        if (expected is null)
        {
            AskForRebirth();
            return;
        }
        if (((expected - seq) & 255) is > 0 and <= MostEarly)
            return; // A repeat.
        if (early.Count == 0)
            gapSince = Context.Time.GetTimestamp();
        early[seq] = (kind, ours, message);
        while (expected is { } next && early.Remove(next, out var inOrder))
        {
            expected = (next + 1) & 255;
            if (inOrder.Ours)
                Take(inOrder.Kind, inOrder.Payload);
        }
        if (early.Count < MostEarly && (early.Count == 0 || Context.Time.GetElapsedTime(gapSince) < ReorderTime))
            return;
        Forget();
        AskForRebirth();
    }

    protected override Task DeliverAsync(Advice advice, CancellationToken stop)
    {
        var born = declared ?? throw new LinkException("the device has not been born");
        var metrics = SuggestionValues
            .Of(advice, Context.Settings)
            .Select(entry =>
                born.TryGetValue(entry.Target, out var metric)
                    ? metric.Command(
                        SuggestionValues.Convert(entry, ((SparkplugType)(metric.Datatype ?? 0)).ToString())
                    )
                    : throw new LinkException($"the device's birth declares no metric \"{entry.Target}\"")
            );
        return Publish(Outputs[0], [.. metrics], stop);
    }

    private void Take(string kind, SparkplugPayload message)
    {
        if (kind == "DDEATH")
        {
            Bury();
            return;
        }
        if (kind == "DBIRTH")
        {
            declared = message
                .Metrics.Where(metric => metric.Name is not null)
                .DistinctBy(metric => metric.Name)
                .ToDictionary(metric => metric.Name!);
            aliases = declared
                .Values.Where(metric => metric.Alias is not null)
                .DistinctBy(metric => metric.Alias)
                .ToDictionary(metric => metric.Alias!.Value);
            Builder.Clear();
        }
        if (declared is null)
        {
            AskForRebirth();
            return;
        }
        var live = message.Metrics.FindAll(metric => !metric.IsHistorical);
        foreach (var metric in live)
        {
            if (
                (
                    metric.Name is { Length: > 0 } name
                        ? declared.GetValueOrDefault(name)
                        : aliases.GetValueOrDefault(metric.Alias ?? ulong.MaxValue)
                )
                is not { } birth
            )
            {
                AskForRebirth();
                continue;
            }
            foreach (var signal in bySource[birth.Name!])
                Builder.Set(signal, metric.Value((SparkplugType)(birth.Datatype ?? 0)));
        }
        if (live.Count > 0)
            PostSample(SignalValue.Of(message.Timestamp ?? 0).AsTime());
    }

    private void Forget()
    {
        (expected, connection) = (null, Bus.Reconnects);
        early.Clear();
        Bury();
    }

    private void Bury()
    {
        if (declared is null)
            return;
        declared = null;
        Builder.Clear();
        PostSample(null);
    }

    private void AskForRebirth()
    {
        if (rebirthAsked != 0 && Context.Time.GetElapsedTime(rebirthAsked) < RebirthPause)
            return;
        rebirthAsked = Context.Time.GetTimestamp();
        // Not awaited: this is the receiving thread, and the next message asks again if this one is lost.
        _ = Task.Run(() =>
            Publish(
                Topic("NCMD"),
                [
                    new()
                    {
                        Name = "Node Control/Rebirth",
                        Datatype = (uint)SparkplugType.Boolean,
                        Boolean = true,
                    },
                ],
                CancellationToken.None
            )
        );
    }

    private Task Publish(string topic, List<SparkplugMetric> metrics, CancellationToken stop) =>
        Bus.PublishAsync(
            topic,
            new SparkplugPayload
            {
                Timestamp = (ulong)Context.Time.GetUtcNow().ToUnixTimeMilliseconds(),
                Metrics = metrics,
            }.ToBytes(),
            stop
        );

    private string Topic(string kind, string? device = null) =>
        $"spBv1.0/{Context.Settings.Group}/{kind}/{Context.Settings.Node}{(device is null ? "" : "/" + device)}";
}
