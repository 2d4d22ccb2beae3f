using CncAdvisor.Advising;
using CncAdvisor.Machining.Input;
using InfluxDB.Client.Api.Domain;
using InfluxDB.Client.Writes;

namespace CncAdvisor.Storage.Influx;

/// <summary>Samples, passes, wear and advice as line protocol. Every field is a float, since a shard keeps the first type that it sees.</summary>
internal sealed class Points
{
    private readonly Dictionary<(string, string), DateTimeOffset> newest = [];

    public IEnumerable<string> Of(string machine, DateTimeOffset time, object item)
    {
        if (item is Sample s)
        {
            // A signal that is absent or not a number leaves a gap that can be seen and counted.
            yield return Line(
                "sample",
                machine,
                time,
                s.Program,
                s.Tool,
                ("running", Flag(s.State == RunState.Running)),
                ("missing", Flag(s.MissingSignal() is not null)),
                ("spindleLoadPct", s.SpindleLoadPct),
                ("spindleRpm", s.SpindleRpm),
                ("feedMmRev", s.FeedMmRev),
                ("spindleOverridePct", s.SpindleOverridePct),
                ("feedOverridePct", s.FeedOverridePct),
                ("feedLoadPct", s.FeedLoadPct),
                ("diameterMm", s.DiameterMm),
                ("partCount", s.PartCount)
            );
        }
        else if (item is Pass p)
        {
            yield return Line(
                "pass",
                machine,
                time,
                p.Program,
                p.Tool,
                ("seconds", p.Seconds),
                ("cuttingSeconds", p.CuttingSeconds),
                ("netLoadPct", p.NetLoadPct),
                ("rpm", p.Rpm),
                ("feedMmRev", p.FeedMmRev),
                ("cost", p.Spent?.Cost),
                ("programmedCost", p.Programmed?.Cost),
                ("energyKwh", p.Spent?.EnergyKwh)
            );
            if (p.WearMm is null)
                yield break;
            yield return Line(
                "wear",
                machine,
                time,
                p.Program,
                p.Tool,
                ("wearMm", p.WearMm),
                ("wearLowMm", p.WearLowMm),
                ("wearHighMm", p.WearHighMm),
                ("edge", p.Edge),
                ("partsLeft", p.PartsLeft?.Value),
                ("signalGood", Flag(p.Signal == SignalVerdict.Good))
            );
        }
        else if (item is AdviceIssued(var a, var delivery))
        {
            yield return Line(
                "advice",
                machine,
                time,
                a.Program,
                a.Tool,
                ("spindleOverridePct", a.SpindleOverridePct),
                ("feedOverridePct", a.FeedOverridePct),
                ("changeTool", Flag(a.ChangeTool)),
                ("withdrawn", Flag(a.Withdrawn)),
                (Delivery.Sent.Key(), Flag(delivery == Delivery.Sent))
            );
        }
    }

    private static double Flag(bool on) => on ? 1 : 0;

    private string Line(
        string measurement,
        string machine,
        DateTimeOffset time,
        string? program,
        string? tool,
        params (string Name, double? Value)[] fields
    )
    {
        // Points with one time would overwrite each other.
        if (
            newest.TryGetValue((measurement, machine), out var last)
            && time <= last
            && last - time < TimeSpan.FromMilliseconds(1)
        )
            time = last.AddTicks(1);
        newest[(measurement, machine)] = time;
        var point = PointData
            .Builder.Measurement(measurement)
            .Tag("machine", machine)
            .Timestamp(time.UtcDateTime, WritePrecision.Ns);
        foreach (
            var (key, text) in new[] { ("program", program), ("tool", tool) }.Where(tag =>
                !string.IsNullOrEmpty(tag.Item2)
            )
        )
            point = point.Tag(
                key,
                string.Concat(
                    text!.Select(c =>
                        c == '\\' ? '/'
                        : char.IsControl(c) ? ' '
                        : c
                    )
                )
            );
        foreach (var (name, value) in fields.Where(field => field.Value is not null))
            point = point.Field(name, value!.Value);
        return point.ToPointData().ToLineProtocol();
    }
}
