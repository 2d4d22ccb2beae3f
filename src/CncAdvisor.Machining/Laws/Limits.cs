using CncAdvisor.Machining.Fitting;
using CncAdvisor.Machining.Jobs;

namespace CncAdvisor.Machining.Laws;

/// <summary>Every limit of the turning model, stated once for all solvers, plots and explanations.</summary>
public static class Limits
{
    /// <summary>With several cuts, a limit is listed for each place where it must hold. Parts per edge are of all cuts together.</summary>
    public static List<Limit> Of(Job job)
    {
        var limits = job.Cuts is null ? OfOneCut(job) : OfSeveralCuts(job);
        limits.AddRange(job.Limits.Ruled ?? []);
        return limits;
    }

    /// <summary>By how much the limits are broken, summed in logarithms; 0 when all hold.</summary>
    public static double Excess(this List<Limit> limits, Job job, Outcome at)
    {
        var excess = 0.0;
        foreach (var limit in limits)
        {
            var use = limit.Use(job, at);
            if (!(use <= 1 + Limit.Tolerance))
                excess += Math.Log(use);
        }
        return excess;
    }

    /// <summary>Null when all hold.</summary>
    internal static Limit? MostBroken(this List<Limit> limits, Job job, Outcome at)
    {
        Limit? worst = null;
        var most = 1 + Limit.Tolerance;
        foreach (var limit in limits)
        {
            if (limit.Use(job, at) is var use && use > most)
            {
                worst = limit;
                most = use;
            }
        }
        return worst;
    }

    public static bool Hold(Job job, Outcome at) => Of(job).Excess(job, at) == 0;

    /// <summary>The names of the limits that are used to at least <paramref name="use"/>.</summary>
    public static string[] UsedTo(Job job, Outcome at, double use) =>
        [
            .. Of(job)
                .Where(limit => limit.Use(job, at) >= use)
                .Select(limit => limit.Name)
                .Distinct()
                .Order(StringComparer.Ordinal),
        ];

    public static string[] Broken(Job job, Outcome at) => UsedTo(job, at, 1 + 1e-6);

    private static List<Limit> OfSeveralCuts(Job job)
    {
        var limits = new List<Limit>();
        foreach (var point in CutPoints.Of(job).Where(point => point.IsLimited))
        {
            foreach (var limit in OfOneCut(point.Alone))
            {
                if (limit.Quantity != Quantity.PartsPerEdge)
                    limits.Add(limit with { Point = point });
                else if (point.Index == 0)
                    limits.Add(limit);
            }
        }
        return limits;
    }

    private static List<Limit> OfOneCut(Job job)
    {
        var machine = job.Machine;
        var given = job.Limits;
        var diameter = job.Cut.DiameterMm;
        var limits = new List<Limit>(14);
        Min("minRpm", Quantity.Rpm, machine.MinRpm, "rpm");
        Max("maxRpm", Quantity.Rpm, machine.MaxRpm, "rpm");
        Min("minFeed", Quantity.Feed, machine.MinFeedMmRev, "mm/rev");
        Max("maxFeed", Quantity.Feed, machine.MaxFeedMmRev, "mm/rev");
        Min("minSpeed", Quantity.Speed, given.MinSpeedMMin, "m/min");
        Max("maxSpeed", Quantity.Speed, given.MaxSpeedMMin, "m/min");
        Min("minFeedRate", Quantity.FeedRate, given.MinFeedRateMmMin, "mm/min");
        Max("maxFeedRate", Quantity.FeedRate, machine.MaxFeedRateMmMin, "mm/min");
        Max("power", Quantity.DrivePower, machine.PowerKw, "kW");
        Max("torque", Quantity.Force, machine.MaxTorqueNm, "Nm", diameter / 2000);
        Max("feedForce", Quantity.FeedForce, machine.MaxFeedForceN, "N");
        Min("toolLife", Quantity.ToolLife, given.MinToolLifeMin, "min");
        Min("partsPerEdge", Quantity.PartsPerEdge, given.MinPartsPerEdge, "parts");
        Max("roughness", Quantity.Roughness, given.MaxRoughnessUm, "µm");
        if (NoseMarks.FlooringRadiusMm(job) is { } nose)
            Max("noseMarks", Quantity.FeedSquared, given.MaxRoughnessUm, "µm", NoseMarks.RzUm(1, nose));
        if (job.Tool.Holder is { } holder)
        {
            var b = holder.WidthMm;
            var h = holder.HeightMm;
            var l = holder.OverhangMm;
            Max("holderStrength", Quantity.Force, holder.StrengthMpa, "MPa", l * holder.SafetyFactor / (b * h * h / 6));
            Max(
                "holderDeflection",
                Quantity.Force,
                holder.MaxDeflectionMm,
                "mm",
                l * l * l / (3 * (holder.ModulusMpa ?? 1) * b * h * h * h / 12)
            );
        }
        if (job.Workpiece is { } work)
        {
            var stiffness =
                work.ClampingFactor * work.ModulusMpa * 0.05 * Math.Pow(diameter, 4) / Math.Pow(work.LengthMm, 3);
            Max("workpieceDeflection", Quantity.RadialForce, work.MaxDeflectionMm, "mm", 1 / stiffness);
        }
        if (job.Tool.NoseRadiusMm is { } radius)
        {
            Max("geometricRa", Quantity.FeedSquared, given.MaxRaUm, "µm", NoseMarks.RaUm(1, radius));
            Max("geometricRz", Quantity.FeedSquared, given.MaxRzUm, "µm", 1 / (0.07 * 0.07 * radius));
        }
        if (job.Model.Networks is { } networks)
        {
            Trained(networks.Roughness, [Quantity.Speed, Quantity.Feed, Quantity.Depth, Quantity.Wear]);
            Trained(networks.WearRate, [Quantity.Speed, Quantity.Feed, Quantity.Depth]);
            Trained(networks.Efficiency, [Quantity.Rpm, Quantity.CuttingPower]);
        }
        return limits;

        void Max(string name, Quantity quantity, double? bound, string unit, double factor = 1)
        {
            if (bound is { } value)
                limits.Add(new(name, quantity, value, unit, factor));
        }

        void Min(string name, Quantity quantity, double? bound, string unit)
        {
            if (bound is { } value)
                limits.Add(new(name, quantity, value, unit, IsMinimum: true));
        }

        void Trained(Network? network, Quantity[] inputs)
        {
            foreach (var (input, quantity) in (network?.Inputs ?? []).Zip(inputs))
            {
                if (input.Min > 0)
                    Min($"minTrained{quantity}", quantity, input.Min, "");
                Max($"maxTrained{quantity}", quantity, Math.Max(input.Max, 1e-9), "");
            }
        }
    }
}
