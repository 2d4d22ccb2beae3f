using System.Text.Json.Serialization;
using CncAdvisor.Advising.Wear;
using CncAdvisor.Machining.Reports;
using CncAdvisor.Simulator.Physics;

namespace CncAdvisor.Simulator.Studies;

/// <summary>The totals of a run, priced by its jobs: cutting and tool changes, without handling.</summary>
public sealed record Tally(
    string Name,
    int Parts,
    int Edges,
    double CostPerPart,
    double TimePerPartMin,
    double EnergyPerPartKwh,
    double PartsPerEdge,
    double BadShare
)
{
    /// <summary>How the estimate met the true wear, where there was one.</summary>
    public WearScore? Wear { get; init; }

    /// <summary>True wear and feed override of the first tool after each of its passes.</summary>
    [JsonIgnore]
    public IReadOnlyList<(double WearMm, double FeedPct)> Trace { get; init; } = [];

    /// <param name="edges">How many edges of a tool were used up.</param>
    public static Tally Of(
        string name,
        int parts,
        ToolSpec[] tools,
        List<TruePass> passes,
        Func<ToolSpec, double> edges
    )
    {
        var totals = tools
            .Select(tool =>
                (
                    tool.Job.Costs,
                    Edges: edges(tool),
                    Kwh: passes.Where(p => p.Tool == tool).Sum(p => p.EnergyKwh),
                    Minutes: passes.Where(p => p.Tool == tool).Sum(p => p.CutMinutes)
                        + edges(tool) * tool.Job.Costs.ToolChangeMin
                )
            )
            .ToList();
        var (made, bad) = (
            (double)Math.Max(parts, 1),
            passes.Chunk(tools.Length).Count(part => part.Any(pass => pass.Bad))
        );
        var cost = totals.Sum(t =>
            t.Minutes * t.Costs.MachinePerMin + t.Kwh * t.Costs.EnergyPerKwh + t.Edges * t.Costs.Edge
        );
        return new(
            name,
            parts,
            (int)Math.Round(totals.Sum(t => t.Edges)),
            cost / made,
            totals.Sum(t => t.Minutes) / made,
            totals.Sum(t => t.Kwh) / made,
            parts / Math.Max(totals[0].Edges, 0.01),
            bad / made
        );
    }

    public static Sheet ToSheet(string title, Tally[] tallies) =>
        new(
            title,
            [
                "Run",
                "Parts",
                "Edges",
                "Cost per part",
                "Against the first, %",
                "Time, min",
                "Energy, kWh",
                "Parts per edge",
                "Bad parts, %",
            ],
            [
                .. tallies.Select(t =>
                    (object?[])
                        [
                            t.Name,
                            t.Parts,
                            t.Edges,
                            t.CostPerPart,
                            tallies[0].CostPerPart > 0
                                ? Math.Round(100 * (t.CostPerPart / tallies[0].CostPerPart - 1), 1)
                                : null,
                            t.TimePerPartMin,
                            t.EnergyPerPartKwh,
                            Math.Round(t.PartsPerEdge, 1),
                            Math.Round(100 * t.BadShare, 2),
                        ]
                ),
            ]
        );
}
