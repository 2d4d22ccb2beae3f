namespace CncAdvisor.Machining.Tests;

/// <summary>The formulas of docs/planning.md, worked out plainly and apart from the product's. A face is walked in 300 steps.</summary>
internal sealed class HandArithmetic
{
    private readonly Job job;
    private readonly double wear;
    private double cutting,
        edges,
        energy;

    public HandArithmetic(Job job, double spindlePct, double feedPct, double wear)
    {
        this.job = job;
        this.wear = wear;
        foreach (var cut in job.Cuts!)
        {
            var start = cut.DiameterMm;
            var end = cut.EndDiameterMm ?? cut.DiameterMm;
            var feed = Math.Round(cut.ProgrammedFeedMmRev!.Value * feedPct / 100, 14);
            var steps = start == end ? 1 : 300;
            for (var step = 0; step < steps; step++)
            {
                var diameter = start + (end - start) * (step + 0.5) / steps;
                var rpm = Rpm(cut, diameter, spindlePct);
                Add(cut.LengthMm / steps / (rpm * feed), Math.PI * diameter * rpm / 1000, feed, cut.DepthMm);
                var limited = Math.Max(diameter, 0.2 * Math.Max(start, end));
                Check(limited, Rpm(cut, limited, spindlePct), feed, cut.DepthMm);
            }
            foreach (var diameter in new[] { start, end }.Select(d => Math.Max(d, 0.2 * Math.Max(start, end))))
                Check(diameter, Rpm(cut, diameter, spindlePct), feed, cut.DepthMm);
        }
    }

    /// <summary>The most that any limit on a cut is used; 1 touches it.</summary>
    public double CutUse { get; private set; }

    public double EdgeUse => edges * job.Limits.MinPartsPerEdge ?? 0;

    public double Time => cutting + edges * job.Costs.ToolChangeMin;

    public double Cost => Time * job.Costs.MachinePerMin + energy * job.Costs.EnergyPerKwh + edges * job.Costs.Edge;

    public double Score =>
        job.Objective switch
        {
            Objective.FeedRate => cutting,
            Objective.Throughput => Time,
            Objective.Energy => energy,
            Objective.Balanced => Cost * Time,
            _ => Cost,
        };

    private double Rpm(Cut cut, double diameter, double spindlePct)
    {
        var commanded = cut.ProgrammedRpm
            ?? Math.Min(
                1000 * cut.ProgrammedSpeedMMin!.Value / (Math.PI * diameter),
                job.Machine.MaxRpm * 100 / spindlePct
            );
        return Math.Min(commanded * spindlePct / 100, cut.ClampRpm ?? 1e9);
    }

    private double Law(PowerLaw law, double speed, double feed, double depth) =>
        law.C
        * Math.Pow(depth, law.Depth)
        * Math.Pow(feed, law.Feed)
        * Math.Pow(speed, law.Speed)
        * (1 + law.Wear * wear);

    private double DriveKw(double speed, double feed, double depth) =>
        Law(job.Model.TangentialForce, speed, feed, depth) * speed / 60_000 / job.Machine.Efficiency;

    private double Life(double speed, double feed, double depth)
    {
        var band = job.Model.ToolLife.First(band => !(feed > band.UpToFeedMmRev));
        return Math.Pow(band.C / speed / Math.Pow(depth, band.Depth) / Math.Pow(feed, band.Feed), 1 / band.Life);
    }

    private void Add(double minutes, double speed, double feed, double depth)
    {
        cutting += minutes;
        edges += minutes / Life(speed, feed, depth);
        energy += (job.Machine.IdlePowerKw + DriveKw(speed, feed, depth)) * minutes / 60;
    }

    private void Check(double diameter, double rpm, double feed, double depth)
    {
        var machine = job.Machine;
        var limits = job.Limits;
        var speed = Math.PI * diameter * rpm / 1000;
        double?[] uses =
        [
            CutUse,
            machine.MinRpm / rpm,
            rpm / machine.MaxRpm,
            machine.MinFeedMmRev / feed,
            feed / machine.MaxFeedMmRev,
            DriveKw(speed, feed, depth) / machine.PowerKw,
            Law(job.Model.TangentialForce, speed, feed, depth) * diameter / 2000 / machine.MaxTorqueNm,
            Law(job.Model.Roughness!, speed, feed, depth) / limits.MaxRoughnessUm,
            1000 * feed * feed / (8 * job.Tool.NoseRadiusMm) / limits.MaxRoughnessUm,
            limits.MinToolLifeMin / Life(speed, feed, depth),
            speed / limits.MaxSpeedMMin,
        ];
        CutUse = uses.Max()!.Value;
    }
}
