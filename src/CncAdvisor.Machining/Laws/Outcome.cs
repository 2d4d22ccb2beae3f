using System.Text.Json.Serialization;
using CncAdvisor.Machining.Jobs;

namespace CncAdvisor.Machining.Laws;

/// <summary>What a job's laws predict for one speed and feed at one wear.</summary>
public sealed record Outcome
{
    public double Rpm { get; init; }
    public double FeedMmRev { get; init; }
    public double SpeedMMin { get; init; }
    public double FeedRateMmMin => Rpm * FeedMmRev;
    public double ToolLifeMin { get; init; }
    public double CutTimeMin { get; init; }
    public double PartsPerEdge => ToolLifeMin / CutTimeMin;
    public double ForceN { get; init; }
    public double PowerKw { get; init; }
    public double EnergyKwh { get; init; }
    public double TimePerPartMin { get; init; }
    public double CostPerPart { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? RoughnessUm { get; init; }

    /// <summary>Cutting power over the drive's efficiency.</summary>
    [JsonIgnore]
    public double DrivePowerKw { get; init; }

    [JsonIgnore]
    public double WearMm { get; init; }

    public static Outcome Of(Job job, double rpm, double feedMmRev, double wearMm)
    {
        var (machine, model, costs) = (job.Machine, job.Model, job.Costs);
        var regime = new Regime(job.Cut.SpeedAt(rpm), feedMmRev, job.Cut.DepthMm);
        var cutTime = job.Cut.LengthMm / (rpm * feedMmRev);
        var life = LifeMinutes(job, regime);
        var force = model.TangentialForce.At(regime, wearMm);
        var power = force * regime.SpeedMMin / 60_000;
        var efficiency = Math.Min(1, model.Networks?.Efficiency?.At(rpm, power) ?? machine.Efficiency);
        var energy = (machine.IdlePowerKw + power / efficiency) * cutTime / 60;
        var time = cutTime * (1 + costs.ToolChangeMin / life);
        return new Outcome
        {
            Rpm = rpm,
            FeedMmRev = feedMmRev,
            SpeedMMin = regime.SpeedMMin,
            WearMm = wearMm,
            ToolLifeMin = life,
            CutTimeMin = cutTime,
            ForceN = force,
            PowerKw = power,
            DrivePowerKw = power / efficiency,
            EnergyKwh = energy,
            TimePerPartMin = time,
            CostPerPart = time * costs.MachinePerMin + energy * costs.EnergyPerKwh + costs.Edge * cutTime / life,
            RoughnessUm = model.Networks?.Roughness?.At(regime.SpeedMMin, feedMmRev, regime.DepthMm, wearMm)
                ?? model.Roughness?.At(regime, wearMm),
        };
    }

    /// <summary>What the part program commands, if the job says.</summary>
    public static Outcome? Programmed(Job job, double wearMm) =>
        job.Cut is { ProgrammedRpm: { } rpm, ProgrammedFeedMmRev: { } feed } ? Of(job, rpm, feed, wearMm) : null;

    /// <summary>The cutting time that takes a sharp edge to its wear limit.</summary>
    public static double LifeMinutes(Job job, Regime regime) =>
        job.Model.Networks?.WearRate is { } rate
            ? job.Tool.WearLimitMm / rate.At(regime.SpeedMMin, regime.FeedMmRev, regime.DepthMm)
            : job.Model.BandAt(regime.FeedMmRev).MinutesAt(regime);

    /// <summary>The figure that an objective minimises. The compromise has none of its own, and is reported by cost.</summary>
    public double Score(Objective objective) =>
        objective switch
        {
            Objective.FeedRate => CutTimeMin,
            Objective.Throughput => TimePerPartMin,
            Objective.Energy => EnergyKwh,
            Objective.Balanced => CostPerPart * TimePerPartMin,
            _ => CostPerPart,
        };
}
