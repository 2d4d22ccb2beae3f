using CncAdvisor.Advising;
using CncAdvisor.Machining;

namespace CncAdvisor.Simulator.Physics;

/// <summary>All the diameters of a lathe that are gauged, and the heat that moves them together.</summary>
internal sealed class Diameters
{
    /// <summary>After a stop of this length, the operator gauges the first part.</summary>
    private const double LongStopSeconds = 1800;

    private readonly LatheSpec spec;
    private readonly Heat heat;
    private readonly Dictionary<string, Diameter> byTool = [];

    public Diameters(LatheSpec spec)
    {
        this.spec = spec;
        heat = new(spec.HeatDriftMm, spec.Start);
        // They have a sequence of their own, so that a lathe meets the same edges and bars with them and without.
        var chance = new Chance(spec.Seed ^ 0xD1A);
        foreach (var tool in spec.Tools)
        {
            if (tool.Size is { } size)
                byTool[tool.Name] = new(size, spec.People.Sizes, chance.Fork());
        }
    }

    public Diameter? Of(string tool) => byTool.GetValueOrDefault(tool);

    /// <summary>Null on a lathe that has no such diameter, and so shows no offsets.</summary>
    public double? OffsetOf(string tool) => byTool.Count == 0 ? null : Of(tool)?.OffsetMm ?? 0;

    public void NoteStop(DateTimeOffset from, DateTimeOffset until)
    {
        heat.Until(from, hasWorked: true);
        heat.Until(until, hasWorked: false);
        if ((until - from).TotalSeconds < LongStopSeconds)
            return;
        foreach (var diameter in byTool.Values)
            diameter.GaugeNextPart();
    }

    /// <summary>A part is finished. Returns the readings that its gauge sends.</summary>
    public List<SizeMeasured> Turn(DateTimeOffset now, Func<string, double> wearOf)
    {
        heat.Until(now, hasWorked: true);
        var readings = new List<SizeMeasured>();
        foreach (var (tool, diameter) in byTool)
        {
            if (diameter.Turn(wearOf(tool), heat.DiameterMm) is { } gauged && spec.People.Sizes.ReportsSizes)
                readings.Add(new(tool, gauged) { Time = now });
        }
        return readings;
    }
}
