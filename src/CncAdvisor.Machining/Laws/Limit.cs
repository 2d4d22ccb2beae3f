using CncAdvisor.Machining.Jobs;
using CncAdvisor.Machining.Solving;

namespace CncAdvisor.Machining.Laws;

public enum Quantity
{
    Rpm,
    Feed,
    FeedSquared,
    Speed,
    FeedRate,
    DrivePower,
    CuttingPower,
    Force,
    RadialForce,
    FeedForce,
    ToolLife,
    PartsPerEdge,
    Roughness,
    Depth,
    Wear,
}

/// <summary>factor · quantity ≤ bound, or ≥ for a minimum.</summary>
public readonly record struct Limit(
    string Name,
    Quantity Quantity,
    double Bound,
    string Unit,
    double Factor = 1,
    bool IsMinimum = false
)
{
    /// <summary>How far past 1 a use may be, for rounding error, and still hold.</summary>
    public const double Tolerance = 1e-9;

    /// <summary>In a job of several cuts, where this limit holds; null for one on the whole job.</summary>
    public CutPoint? Point { get; init; }

    /// <summary>Stands in for the job's own laws, in a limit on the whole job that rests on something seen or proved.</summary>
    public RegimeLaw? Law { get; init; }

    public double Value(Job job, Outcome at)
    {
        if (Law is { } law)
            return Factor * law.At(at.Rpm, at.FeedMmRev, at.WearMm);
        return Point is null ? ValueOn(job, at) : ValueOn(Point.Alone, at.Points![Point.Index]);
    }

    /// <summary>The share of the limit that is used: 1 touches it, more breaks it.</summary>
    public double Use(Job job, Outcome at) => IsMinimum ? Bound / Value(job, at) : Value(job, at) / Bound;

    /// <summary>The logarithm of the use, given that of the quantity.</summary>
    internal Plane UseOf(Plane quantity) => (IsMinimum ? -1 : 1) * (quantity + Math.Log(Factor / Bound));

    private double ValueOn(Job job, Outcome at) =>
        Factor
        * Quantity switch
        {
            Quantity.Rpm => at.Rpm,
            Quantity.Feed => at.FeedMmRev,
            Quantity.FeedSquared => at.FeedMmRev * at.FeedMmRev,
            Quantity.Speed => at.SpeedMMin,
            Quantity.FeedRate => at.FeedRateMmMin,
            Quantity.DrivePower => at.DrivePowerKw,
            Quantity.CuttingPower => at.PowerKw,
            Quantity.Force => at.ForceN,
            Quantity.RadialForce => job.Model.RadialForce!.At(
                new(at.SpeedMMin, at.FeedMmRev, job.Cut.DepthMm),
                at.WearMm
            ),
            Quantity.FeedForce => job.Model.FeedForce!.At(new(at.SpeedMMin, at.FeedMmRev, job.Cut.DepthMm), at.WearMm),
            Quantity.ToolLife => at.ToolLifeMin,
            Quantity.PartsPerEdge => at.PartsPerEdge,
            Quantity.Depth => job.Cut.DepthMm,
            Quantity.Wear => at.WearMm,
            _ => at.RoughnessUm!.Value,
        };
}
