using CncAdvisor.Advising;
using CncAdvisor.Advising.Guarding;
using CncAdvisor.Machining.Input;
using InfluxDB.Client.Api.Domain;
using InfluxDB.Client.Writes;

namespace CncAdvisor.Storage.Influx;

/// <summary>Samples, passes, wear and advice as line protocol. Every field is a float, since a shard keeps the first type that it sees.</summary>
internal sealed class Points
{
    private static readonly TimeSpan SameTime = TimeSpan.FromMilliseconds(1);

    private readonly Dictionary<(string Measurement, string Machine), DateTimeOffset> newest = [];

    public IEnumerable<string> Of(string machine, DateTimeOffset time, object item)
    {
        Point[] points = item switch
        {
            Sample sample => [OfSample(sample)],
            Pass { WearMm: null } pass => [OfPass(pass)],
            Pass pass => [OfPass(pass), OfWear(pass)],
            AdviceIssued issued => [OfAdvice(issued.Advice, issued.Delivery)],
            _ => [],
        };
        return points.Select(point => LineOf(point, machine, OwnTime(point.Measurement, machine, time)));
    }

    /// <summary>A signal that is absent or not a number leaves a gap that can be seen and counted.</summary>
    private static Point OfSample(Sample sample) =>
        new("sample", sample.Program, sample.Tool)
        {
            Fields =
            [
                ("running", Flag(sample.State == RunState.Running)),
                ("missing", Flag(sample.MissingSignal() is not null)),
                ("spindleLoadPct", sample.SpindleLoadPct),
                ("spindleRpm", sample.SpindleRpm),
                ("feedMmRev", sample.FeedMmRev),
                ("spindleOverridePct", sample.SpindleOverridePct),
                ("feedOverridePct", sample.FeedOverridePct),
                ("feedLoadPct", sample.FeedLoadPct),
                ("diameterMm", sample.DiameterMm),
                ("partCount", sample.PartCount),
            ],
        };

    private static Point OfPass(Pass pass) =>
        new("pass", pass.Program, pass.Tool)
        {
            Fields =
            [
                ("seconds", pass.Seconds),
                ("cuttingSeconds", pass.CuttingSeconds),
                ("netLoadPct", pass.NetLoadPct),
                ("rpm", pass.Rpm),
                ("feedMmRev", pass.FeedMmRev),
                ("cost", pass.Spent?.Cost),
                ("programmedCost", pass.Programmed?.Cost),
                ("energyKwh", pass.Spent?.EnergyKwh),
            ],
        };

    private static Point OfWear(Pass pass) =>
        new("wear", pass.Program, pass.Tool)
        {
            Fields =
            [
                ("wearMm", pass.WearMm),
                ("wearLowMm", pass.WearLowMm),
                ("wearHighMm", pass.WearHighMm),
                ("edge", pass.Edge),
                ("partsLeft", pass.PartsLeft?.Value),
                ("signalGood", Flag(pass.Signal == SignalVerdict.Good)),
            ],
        };

    private static Point OfAdvice(Advice advice, Delivery delivery) =>
        new("advice", advice.Program, advice.Tool)
        {
            Fields =
            [
                ("spindleOverridePct", advice.SpindleOverridePct),
                ("feedOverridePct", advice.FeedOverridePct),
                ("changeTool", Flag(advice.ChangeTool)),
                ("withdrawn", Flag(advice.Withdrawn)),
                ("sent", Flag(delivery == Delivery.Sent)),
            ],
        };

    private static double Flag(bool on) => on ? 1 : 0;

    private static string LineOf(Point point, string machine, DateTimeOffset time)
    {
        var line = PointData
            .Builder.Measurement(point.Measurement)
            .Tag("machine", machine)
            .Timestamp(time.UtcDateTime, WritePrecision.Ns);
        if (!string.IsNullOrEmpty(point.Program))
            line = line.Tag("program", AsTag(point.Program));
        if (!string.IsNullOrEmpty(point.Tool))
            line = line.Tag("tool", AsTag(point.Tool));
        foreach (var (name, value) in point.Fields.Where(field => field.Value is not null))
            line = line.Field(name, value!.Value);
        return line.ToPointData().ToLineProtocol();
    }

    /// <summary>A backslash or a line end could break the line.</summary>
    private static string AsTag(string text) => ForeignText.Printable(text.Replace('\\', '/'));

    /// <summary>Points with one time would overwrite each other.</summary>
    private DateTimeOffset OwnTime(string measurement, string machine, DateTimeOffset time)
    {
        var last = newest.GetValueOrDefault((measurement, machine));
        var isTaken = time <= last && last - time < SameTime;
        return newest[(measurement, machine)] = isTaken ? last.AddTicks(1) : time;
    }

    private sealed record Point(string Measurement, string? Program, string? Tool)
    {
        public required (string Name, double? Value)[] Fields { get; init; }
    }
}
