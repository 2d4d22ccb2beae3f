using CncAdvisor.Advising.Wear.Lessons;
using CncAdvisor.Machining.Jobs;
using CncAdvisor.Machining.Laws;

namespace CncAdvisor.Advising.Guarding;

/// <summary>Prices a job's edges by the life that they have shown, and by how that has answered to the overrides.</summary>
internal static class Pricing
{
    /// <summary>A smaller correction of an exponent moves no optimum.</summary>
    private const double LeastCorrection = 0.05;

    /// <summary>A count is a worst case. Once edges have been checked, one makes about this many times as much, and is priced by that.</summary>
    private const double AdvisedLifeOverCount = 1.2;

    /// <summary>Life always falls at least as this power of the speed.</summary>
    private const double LeastInverseLife = 1.2;

    /// <param name="lifeFactor">Supposes that edges are run so much longer.</param>
    public static Job ByExperience(Job job, Operation operation, Calibrated calibration, double lifeFactor)
    {
        // A typed job's limits on life are stated by its own law, which therefore stays.
        var isCorrected =
            operation.Duty is not null && double.Hypot(calibration.BySpindle, calibration.ByFeed) > LeastCorrection;
        var outlastsItsCount = operation.Duty is not null && calibration.CheckedEdges > 0;
        var edges = Math.Exp(calibration.Rate) / lifeFactor / (outlastsItsCount ? AdvisedLifeOverCount : 1);
        return job with
        {
            Model = isCorrected ? job.Model with { ToolLife = [Corrected(job, calibration)] } : job.Model,
            Costs = job.Costs with { Edge = edges * job.Costs.Edge, ToolChangeMin = edges * job.Costs.ToolChangeMin },
        };
    }

    /// <summary>A part would cost less at a lower speed than the program's.</summary>
    public static bool FavoursALongerLife(Operation operation, Calibrated calibration)
    {
        var priced = operation with { Job = ByExperience(operation.Job!, operation, calibration, lifeFactor: 1) };
        return priced.RegimeAt(new(99, 100)).CostPerPart < priced.RegimeAt(Overrides.None).CostPerPart;
    }

    /// <summary>Where edges are changed whatever their wear, a longer life saves nothing, and only time counts.</summary>
    public static Job WithoutEdges(Job job) => job with { Costs = job.Costs with { Edge = 0, ToolChangeMin = 0 } };

    /// <summary>With the learned exponents, and the same parts an edge at 100%.</summary>
    private static ToolLifeBand Corrected(Job job, Calibrated calibration)
    {
        var law = job.Model.ToolLife[0];
        var n = 1 / Math.Max(1 / law.Life + calibration.BySpindle, LeastInverseLife);
        var corrected = law with { Life = n, Feed = n * (law.Feed / law.Life + calibration.ByFeed) };
        double PartsBy(ToolLifeBand band) =>
            Outcome.Programmed(job with { Model = job.Model with { ToolLife = [band] } }, 0)!.PartsPerEdge;
        return corrected with { C = law.C * Math.Pow(PartsBy(law) / PartsBy(corrected), n) };
    }
}
