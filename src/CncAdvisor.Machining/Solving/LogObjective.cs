using CncAdvisor.Machining.Jobs;

namespace CncAdvisor.Machining.Solving;

/// <summary>The exponents of the product that is minimised: cutTime^a · time^b · cost^c · energy^d.</summary>
public readonly record struct Weights(double CutTime = 0, double Time = 0, double Cost = 0, double Energy = 0)
{
    public static Weights Of(Objective objective) =>
        objective switch
        {
            Objective.FeedRate => new(CutTime: 1),
            Objective.Throughput => new(Time: 1),
            Objective.Energy => new(Energy: 1),
            Objective.Balanced => new(Time: 1, Cost: 1),
            _ => new(Cost: 1),
        };
}

/// <summary>
/// The logarithm of an objective within one band. Time, cost and energy are each a positive sum of three products of
/// powers (cutting time, edges used, cutting work), which makes it convex.
/// </summary>
public readonly struct LogObjective(Band band, Weights weights)
{
    private readonly Plane cutTime = band.CutTime,
        edges = band.CutTime - band.Life,
        work = band.CutTime + band.Power;

    public LogObjective(Band band)
        : this(band, Weights.Of(band.Job.Objective)) { }

    public bool IsLinear => weights is { Time: 0, Cost: 0, Energy: 0 };

    public double At(Point point) => IsLinear ? weights.CutTime * cutTime.At(point) : Expand(point).Value;

    public (double Value, Point Gradient, Curvature Curvature) Expand(Point point)
    {
        var (costs, machine) = (band.Job.Costs, band.Job.Machine);
        var (idle, drive) = (machine.IdlePowerKw / 60, 1 / (60 * machine.Efficiency));
        var (a, b, c) = (cutTime.Slope, edges.Slope, work.Slope);
        var (ta, tb, tc) = (Math.Exp(cutTime.At(point)), Math.Exp(edges.At(point)), Math.Exp(work.At(point)));
        var (value, gradient, curvature) = (
            weights.CutTime * cutTime.At(point),
            weights.CutTime * a,
            default(Curvature)
        );
        Add(weights.Time, ta, costs.ToolChangeMin * tb, 0);
        Add(weights.Energy, idle * ta, 0, drive * tc);
        Add(
            weights.Cost,
            (costs.MachinePerMin + costs.EnergyPerKwh * idle) * ta,
            (costs.MachinePerMin * costs.ToolChangeMin + costs.Edge) * tb,
            costs.EnergyPerKwh * drive * tc
        );
        return (value, gradient, curvature);

        void Add(double weight, double pa, double pb, double pc)
        {
            if (weight == 0)
                return;
            var sum = pa + pb + pc;
            var mean = 1 / sum * (pa * a + pb * b + pc * c);
            value += weight * Math.Log(sum);
            gradient += weight * mean;
            curvature +=
                Curvature.Outer(weight * pa / sum, a - mean)
                + Curvature.Outer(weight * pb / sum, b - mean)
                + Curvature.Outer(weight * pc / sum, c - mean);
        }
    }
}
