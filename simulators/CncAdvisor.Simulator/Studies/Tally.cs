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
    private const double MostBadShare = 0.999;

    /// <summary>The good parts pay for the bad ones' cutting, though not for their material. Null if next to none was good.</summary>
    public double? CostPerGoodPart => BadShare < MostBadShare ? CostPerPart / (1 - BadShare) : null;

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

    /// <summary>Several programs as one run. The first gives what is shown of a single tool.</summary>
    /// <param name="runs">Each with its share of the parts.</param>
    public static Tally Mixed(IReadOnlyList<(Tally Run, double Share)> runs)
    {
        double Mean(Func<Tally, double> figure) => runs.Sum(each => each.Share * figure(each.Run));
        return runs[0].Run with
        {
            Parts = runs.Sum(each => each.Run.Parts),
            Edges = runs.Sum(each => each.Run.Edges),
            CostPerPart = Mean(run => run.CostPerPart),
            TimePerPartMin = Mean(run => run.TimePerPartMin),
            EnergyPerPartKwh = Mean(run => run.EnergyPerPartKwh),
            BadShare = Mean(run => run.BadShare),
        };
    }

    public static Sheet ToSheet(string title, Tally[] tallies) => ToSheet(title, tallies, tallies[0], "the first");

    /// <param name="baseline">Those that are listed before it are not held against it.</param>
    public static Sheet ToSheet(string title, Tally[] tallies, Tally baseline, string baselineName)
    {
        object?[] Row(Tally run, int place) =>
            [
                run.Name,
                run.Parts,
                run.Edges,
                Math.Round(100 * run.BadShare, 2),
                run.CostPerPart,
                run.CostPerGoodPart ?? (object)"no good part",
                place >= Array.IndexOf(tallies, baseline) ? run.PctDearerThan(baseline) : null,
                run.TimePerPartMin,
                run.EnergyPerPartKwh,
                Math.Round(run.PartsPerEdge, 1),
            ];
        string[] headers =
        [
            "Run",
            "Parts",
            "Edges",
            "Bad parts, %",
            "Cost per part",
            "Cost per good part",
            $"Against {baselineName}, %",
            "Time, min",
            "Energy, kWh",
            "Parts per edge",
        ];
        return new(title, headers, [.. tallies.Select(Row)]);
    }

    /// <summary>By the cost of a good part; null where either made none.</summary>
    public double? PctDearerThan(Tally other) =>
        CostPerGoodPart / other.CostPerGoodPart is { } ratio && double.IsFinite(ratio)
            ? Math.Round(100 * (ratio - 1), 1)
            : null;
}
