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

    /// <summary>For a job of several cuts, the outcome at each of its <see cref="CutPoints"/>.</summary>
    [JsonIgnore]
    public Outcome[]? Points { get; private init; }

    /// <summary>
    /// For several cuts, rpm and feed are those of <see cref="Job.Cut"/>. Time, energy and cost are then sums, and force,
    /// power and roughness the highest of any cut.
    /// </summary>
    public static Outcome Of(Job job, double rpm, double feedMmRev, double wearMm) =>
        job.Cuts is null ? OfOneCut(job, rpm, feedMmRev, wearMm) : OfSeveralCuts(job, rpm, feedMmRev, wearMm);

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

    /// <summary>Each cut's own outcome. A face or a taper has the speed at which it starts.</summary>
    public IEnumerable<Outcome> OfEachCut(Job job) =>
        Points is null
            ? [this]
            : CutPoints.Of(job).GroupBy(point => point.CutIndex).Select(cut => Sum([.. cut], Points));

    private static Outcome OfSeveralCuts(Job job, double rpm, double feedMmRev, double wearMm)
    {
        var points = CutPoints.Of(job);
        var outcomes = Array.ConvertAll(points, point => point.OutcomeAt(rpm, feedMmRev, wearMm));
        var sum = Sum(points, outcomes);
        return sum with
        {
            Rpm = rpm,
            FeedMmRev = feedMmRev,
            TimePerPartMin = sum.TimePerPartMin + job.Costs.StandingMin,
            CostPerPart = sum.CostPerPart + job.Costs.StandingMin * job.Costs.MachinePerMin,
            Points = outcomes,
        };
    }

    private static Outcome Sum(CutPoint[] points, Outcome[] outcomes)
    {
        var timed = points.Where(point => point.IsTimed).Select(point => outcomes[point.Index]).ToList();
        var limited = points.Where(point => point.IsLimited).Select(point => outcomes[point.Index]).ToList();
        var cutTime = timed.Sum(outcome => outcome.CutTimeMin);
        return limited[0] with
        {
            CutTimeMin = cutTime,
            ToolLifeMin = cutTime / timed.Sum(outcome => 1 / outcome.PartsPerEdge),
            EnergyKwh = timed.Sum(outcome => outcome.EnergyKwh),
            TimePerPartMin = timed.Sum(outcome => outcome.TimePerPartMin),
            CostPerPart = timed.Sum(outcome => outcome.CostPerPart),
            ForceN = limited.Max(outcome => outcome.ForceN),
            PowerKw = limited.Max(outcome => outcome.PowerKw),
            DrivePowerKw = limited.Max(outcome => outcome.DrivePowerKw),
            RoughnessUm = limited.Max(outcome => outcome.RoughnessUm),
        };
    }

    private static Outcome OfOneCut(Job job, double rpm, double feedMmRev, double wearMm)
    {
        var machine = job.Machine;
        var model = job.Model;
        var costs = job.Costs;
        var regime = new Regime(job.Cut.SpeedAt(rpm), feedMmRev, job.Cut.DepthMm);
        var cutTime = job.Cut.LengthMm / (rpm * feedMmRev);
        var life = LifeMinutes(job, regime);
        var force = model.TangentialForce.At(regime, wearMm);
        var power = force * regime.SpeedMMin / 60_000;
        var efficiency = Math.Min(1, model.Networks?.Efficiency?.At(rpm, power) ?? machine.Efficiency);
        var energy = (machine.IdlePowerKw + power / efficiency) * cutTime / 60;
        var time = cutTime * (1 + costs.ToolChangeMin / life) + costs.StandingMin;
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
            RoughnessUm = RoughnessAt(job, regime, wearMm),
        };
    }

    private static double? RoughnessAt(Job job, Regime regime, double wearMm)
    {
        if (job.Model.Networks?.Roughness is { } network)
            return network.At(regime.SpeedMMin, regime.FeedMmRev, regime.DepthMm, wearMm);
        var byLaw = job.Model.Roughness?.At(regime, wearMm);
        return NoseMarks.FlooringRadiusMm(job) is { } radius
            ? Math.Max(byLaw!.Value, NoseMarks.RzUm(regime.FeedMmRev, radius))
            : byLaw;
    }
}
