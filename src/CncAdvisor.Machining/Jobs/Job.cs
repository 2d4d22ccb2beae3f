using CncAdvisor.Machining.Input;

namespace CncAdvisor.Machining.Jobs;

public enum Objective
{
    Cost,
    FeedRate,
    Throughput,
    Energy,
    Balanced,
    Compromise,
}

/// <summary>One turning operation: everything but its speed and feed.</summary>
public sealed record Job : IChecked
{
    public string? Name { get; init; }
    public required Machine Machine { get; init; }
    public required Cut Cut { get; init; }
    public Tool Tool { get; init; } = new();
    public Workpiece? Workpiece { get; init; }
    public required CuttingModel Model { get; init; }
    public JobLimits Limits { get; init; } = new();
    public Costs Costs { get; init; } = new();
    public Objective Objective { get; init; }

    public object Check(Problems at)
    {
        at.AddIf(
            Machine.MaxFeedForceN is not null && Model.FeedForce is null,
            "machine.maxFeedForceN",
            "needs model.feedForce; add that law or drop the limit."
        );
        at.AddIf(
            Workpiece?.MaxDeflectionMm is not null && Model.RadialForce is null,
            "workpiece.maxDeflectionMm",
            "needs model.radialForce; add that law or drop the limit."
        );
        at.AddIf(
            Limits.MaxRoughnessUm is not null && Model.Roughness is null && Model.Networks?.Roughness is null,
            "limits.maxRoughnessUm",
            "needs model.roughness; add that law, or use limits.maxRaUm with a nose radius."
        );
        at.AddIf(
            (Limits.MaxRaUm ?? Limits.MaxRzUm) is not null && Tool.NoseRadiusMm is null,
            "tool.noseRadiusMm",
            "is missing; limits.maxRaUm and limits.maxRzUm need it."
        );
        at.AddIf(
            Objective is Objective.Cost or Objective.Balanced or Objective.Compromise
                && Costs.MachinePerMin + Costs.Edge + Costs.EnergyPerKwh == 0,
            "costs",
            $"are all 0, so the objective \"{Objective.Key()}\" means nothing; give costs.machinePerMin and costs.edge, or choose another objective."
        );
        return this;
    }
}

public sealed record Machine : IChecked
{
    [Positive]
    public required double MinRpm { get; init; }

    [Positive]
    public required double MaxRpm { get; init; }

    [Positive]
    public required double MinFeedMmRev { get; init; }

    [Positive]
    public required double MaxFeedMmRev { get; init; }

    [Positive]
    public required double PowerKw { get; init; }

    [Between(0.01, 1)]
    public double Efficiency { get; init; } = 1;

    [NotNegative]
    public double IdlePowerKw { get; init; }

    [Positive]
    public double? MaxFeedRateMmMin { get; init; }

    [Positive]
    public double? MaxTorqueNm { get; init; }

    [Positive]
    public double? MaxFeedForceN { get; init; }

    public object Check(Problems at)
    {
        at.AddIf(MinRpm > MaxRpm, "minRpm", $"is {MinRpm}, above maxRpm {MaxRpm}; put the lower bound in minRpm.");
        at.AddIf(
            MinFeedMmRev > MaxFeedMmRev,
            "minFeedMmRev",
            $"is {MinFeedMmRev}, above maxFeedMmRev {MaxFeedMmRev}; put the lower bound in minFeedMmRev."
        );
        return this;
    }
}

public sealed record Cut
{
    [Between(0.01, 100_000)]
    public required double DiameterMm { get; init; }

    [Positive]
    public required double LengthMm { get; init; }

    [Between(0.0001, 1000)]
    public required double DepthMm { get; init; }

    [Positive]
    public double? ProgrammedRpm { get; init; }

    [Positive]
    public double? ProgrammedFeedMmRev { get; init; }

    public double SpeedAt(double rpm) => Math.PI * DiameterMm * rpm / 1000;

    public double RpmAt(double speedMMin) => 1000 * speedMMin / (Math.PI * DiameterMm);
}

public sealed record Tool
{
    [Between(0.01, 5)]
    public double WearLimitMm { get; init; } = 0.4;

    [Positive]
    public double? NoseRadiusMm { get; init; }
    public Holder? Holder { get; init; }
}

public sealed record Holder : IChecked
{
    [Positive]
    public required double WidthMm { get; init; }

    [Positive]
    public required double HeightMm { get; init; }

    [Positive]
    public required double OverhangMm { get; init; }

    [Positive]
    public double? StrengthMpa { get; init; }

    [Positive]
    public double SafetyFactor { get; init; } = 1;

    [Positive]
    public double? ModulusMpa { get; init; }

    [Positive]
    public double? MaxDeflectionMm { get; init; }

    public object Check(Problems at)
    {
        at.AddIf(
            MaxDeflectionMm is not null && ModulusMpa is null,
            "modulusMpa",
            "is missing; maxDeflectionMm needs it (steel has 200000)."
        );
        return this;
    }
}

public sealed record Workpiece
{
    [Positive]
    public required double LengthMm { get; init; }

    /// <summary>3 in a chuck, 70 between centres, 130 with chuck and tailstock.</summary>
    [Positive]
    public required double ClampingFactor { get; init; }

    [Positive]
    public required double ModulusMpa { get; init; }

    [Positive]
    public double? MaxDeflectionMm { get; init; }
}

public sealed record JobLimits
{
    [Positive]
    public double? MinSpeedMMin { get; init; }

    [Positive]
    public double? MaxSpeedMMin { get; init; }

    [Positive]
    public double? MinFeedRateMmMin { get; init; }

    [Positive]
    public double? MinToolLifeMin { get; init; }

    [Positive]
    public double? MinPartsPerEdge { get; init; }

    [Positive]
    public double? MaxRoughnessUm { get; init; }

    [Positive]
    public double? MaxRaUm { get; init; }

    [Positive]
    public double? MaxRzUm { get; init; }
}

public sealed record Costs
{
    [NotNegative]
    public double MachinePerMin { get; init; }

    [NotNegative]
    public double EnergyPerKwh { get; init; }

    [NotNegative]
    public double Edge { get; init; }

    [NotNegative]
    public double ToolChangeMin { get; init; }
}
