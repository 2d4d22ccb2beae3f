using System.Text.Json.Serialization;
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
    public const int MostCuts = 100;

    private readonly Cut? onlyCut;

    public string? Name { get; init; }

    /// <summary>The grade as the shop calls it, for cards. The laws are in <see cref="Model"/>.</summary>
    public string? Material { get; init; }
    public required Machine Machine { get; init; }

    /// <summary>
    /// The one cut, or else the first of <see cref="Cuts"/>. A regime of the job is given as this cut's rpm, before any
    /// clamp, and its feed; the other cuts follow in proportion.
    /// </summary>
    [AbsentBeside(nameof(Cuts))]
    public Cut Cut
    {
        get => Cuts is [var first, ..] ? InRpm(first) : onlyCut!;
        init => onlyCut = value;
    }

    /// <summary>In place of <see cref="Cut"/>: several cuts that share one pair of overrides.</summary>
    public Cut[]? Cuts { get; init; }

    public Tool Tool { get; init; } = new();
    public Workpiece? Workpiece { get; init; }
    public required CuttingModel Model { get; init; }
    public JobLimits Limits { get; init; } = new();
    public Costs Costs { get; init; } = new();
    public Objective Objective { get; init; }

    /// <summary>Its depths only stand in for the loads that were measured, so they are not shown.</summary>
    [JsonIgnore]
    public bool AreDepthsAssumed { get; init; }

    [JsonIgnore]
    public IReadOnlyList<Cut> AllCuts => Cuts ?? [Cut];

    private bool KnowsRoughness => Model.Roughness is not null || Model.Networks?.Roughness is not null;

    public object Check(Problems at)
    {
        CheckLimits(at);
        var isPriced = Objective is Objective.Cost or Objective.Balanced or Objective.Compromise;
        at.AddIf(
            isPriced && Costs.MachinePerMin + Costs.Edge + Costs.EnergyPerKwh == 0,
            "costs",
            $"are all 0, so the objective \"{Objective.Key()}\" means nothing; give costs.machinePerMin and costs.edge, or choose another objective."
        );
        CheckCuts(at);
        // A face, or a cut under a clamp, is solved in overrides, as several cuts are.
        return onlyCut is { IsPlain: false } ? this with { Cut = null!, Cuts = [onlyCut] } : this;
    }

    /// <summary>A regime as percentages of the programmed one; null if the job does not say what that is.</summary>
    public double? SpindlePct(double rpm) => 100 * rpm / Cut.ProgrammedRpm;

    public double? FeedPct(double feedMmRev) => 100 * feedMmRev / Cut.ProgrammedFeedMmRev;

    private static Cut InRpm(Cut cut) =>
        cut.ProgrammedSpeedMMin is { } speed ? cut with { ProgrammedRpm = cut.RpmAt(speed) } : cut;

    private void CheckCuts(Problems at)
    {
        at.AddIf(onlyCut is null && Cuts is null, "cut", "is missing; add it, or list several as \"cuts\".");
        at.AddIf(onlyCut is not null && Cuts is not null, "cuts", "stands beside cut; keep one of them.");
        at.AddIf(
            Cuts is { Length: 0 or > MostCuts },
            "cuts",
            $"has {Cuts?.Length} entries; list from 1 to {MostCuts}, and add up the lengths of cuts that are alike."
        );
        if (onlyCut is { IsPlain: false })
            onlyCut.RequireProgrammed(at.At("cut"));
        foreach (var (index, cut) in (Cuts ?? []).Index())
            cut.RequireProgrammed(at.At("cuts").At(index));
        if (onlyCut is not null)
            CheckOwnLimits(onlyCut, at.At("cut"));
        foreach (var (index, cut) in (Cuts ?? []).Index())
            CheckOwnLimits(cut, at.At("cuts").At(index));
    }

    private void CheckOwnLimits(Cut cut, Problems at)
    {
        var knowsDeflection = Workpiece is not null && Model.RadialForce is not null;
        at.AddIf(cut.MaxRaUm is not null && Tool.NoseRadiusMm is null, "maxRaUm", "needs tool.noseRadiusMm; add it.");
        at.AddIf(cut.MaxRoughnessUm is not null && !KnowsRoughness, "maxRoughnessUm", "needs model.roughness; add it.");
        at.AddIf(
            cut.MaxDeflectionMm is not null && !knowsDeflection,
            "maxDeflectionMm",
            "needs workpiece and model.radialForce; add them."
        );
    }

    private void CheckLimits(Problems at)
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
            Limits.MaxRoughnessUm is not null && !KnowsRoughness,
            "limits.maxRoughnessUm",
            "needs model.roughness; add that law, or use limits.maxRaUm with a nose radius."
        );
        at.AddIf(
            (Limits.MaxRaUm ?? Limits.MaxRzUm) is not null && Tool.NoseRadiusMm is null,
            "tool.noseRadiusMm",
            "is missing; limits.maxRaUm and limits.maxRzUm need it."
        );
    }
}
