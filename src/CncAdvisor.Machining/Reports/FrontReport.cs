using CncAdvisor.Machining.Jobs;
using CncAdvisor.Machining.Laws;
using CncAdvisor.Machining.Solving;
using OxyPlot;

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
        object?[][] rows =
        [
            Row("Least cost", Front.MinBy(point => point.CostPerPart)!),
            Row("Least energy", Front.MinBy(point => point.EnergyKwh)!),
            Row("Most output", Front.MinBy(point => point.TimePerPartMin)!),
            Row("Compromise", Compromise),
        ];
        return new(
            "Cost, energy and output",
            ["Point", .. regime.Headers, "Cost", "Energy, kWh", "Parts an hour"],
            rows
        )
        {
            Notes = Front.Count == 1 ? ["One regime is best in all three, so the front is a point."] : [],
        };
    }

    /// <summary>Cost and energy against output, each as a percentage above its best.</summary>
    public string ToSvg(IReadOnlyList<Outcome> genetic)
    {
        var cost = Front.Min(o => o.CostPerPart) + 1e-12;
        var energy = Front.Min(o => o.EnergyKwh);
        (double, double) Cost(Outcome o) => (60 / o.TimePerPartMin, Math.Round(100 * (o.CostPerPart / cost - 1), 4));
        (double, double) Energy(Outcome o) => (60 / o.TimePerPartMin, Math.Round(100 * (o.EnergyKwh / energy - 1), 4));
        var x = Chart.Axis("Output, parts an hour");
        var y = Chart.Axis("Above its best, %");
        x.MinimumRange = 0.6 / Compromise.TimePerPartMin;
        y.MinimumRange = 1;
        return new Chart("The Pareto front of cost, energy and output", x, y)
            .Dots("Genetic", genetic.Select(Cost).Concat(genetic.Select(Energy)), Chart.Grey, size: 1.2)
            .Dots("Cost", Front.Select(Cost), Chart.Blue, size: 2.5)
            .Dots("Energy", Front.Select(Energy), Chart.Green, MarkerType.Triangle, 2.5)
            .Dots("Compromise", [Cost(Compromise), Energy(Compromise)], Chart.Red, MarkerType.Diamond, 6)
            .ToSvg();
    }
}
