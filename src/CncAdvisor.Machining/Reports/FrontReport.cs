using CncAdvisor.Machining.Jobs;
using CncAdvisor.Machining.Laws;
using CncAdvisor.Machining.Solving;

namespace CncAdvisor.Machining.Reports;

/// <summary>The front of cost, energy and output, with the compromise.</summary>
public sealed record FrontReport(Outcome Compromise, IReadOnlyList<Outcome> Front)
{
    private Job? Job { get; init; }

    public static FrontReport For(Job job, double wearMm) =>
        new(Solver.Require(job with { Objective = Objective.Compromise }, wearMm), Pareto.Front(job, wearMm))
        {
            Job = job,
        };

    public Sheet ToSheet(Units units)
    {
        var regime = new RegimeColumns(Job, units);
        object?[] Row(string name, Outcome point) =>
            [name, .. regime.Of(point), point.CostPerPart, point.EnergyKwh, 60 / point.TimePerPartMin];
        List<object?[]> rows = [.. NamedPoints().Select(named => Row(named.Name, named.Point))];
        return new(
            "Cost, energy and output",
            ["Point", .. regime.Headers, "Cost", "Energy, kWh", "Parts an hour"],
            rows
        )
        {
            Notes = Front.Count == 1 ? ["One regime is best in all three, so the front is a point."] : [],
        };
    }

    /// <summary>Cost against output, and energy against output, side by side.</summary>
    public string ToSvg(IReadOnlyList<Outcome> genetic) => new FrontPlot(this, genetic).OfBoth();

    internal (string Name, Outcome Point)[] NamedPoints() =>
        [
            ("Least cost", Front.MinBy(point => point.CostPerPart)!),
            ("Least energy", Front.MinBy(point => point.EnergyKwh)!),
            ("Most output", Front.MinBy(point => point.TimePerPartMin)!),
            ("Compromise", Compromise),
        ];
}
