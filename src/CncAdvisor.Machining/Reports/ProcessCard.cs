using System.Text.Json.Serialization;
using CncAdvisor.Machining.Jobs;
using CncAdvisor.Machining.Laws;
using CncAdvisor.Machining.Solving;

namespace CncAdvisor.Machining.Reports;

public sealed record CardRow(
    double WearMm,
    Outcome Regime,
    double? SpindleOverridePct,
    double? FeedOverridePct,
    string[] Binding
);

/// <summary>The best regime at each of a few wear levels. A row's regime keeps the limits up to its wear, so it serves from the level before.</summary>
/// <param name="EffectiveToolLifeMin">The cutting time summed over the stages, each at its own regime, with wear taken as even in time.</param>
public sealed record ProcessCard(
    string? Name,
    IReadOnlyList<CardRow> Rows,
    double EffectiveToolLifeMin,
    double PartsPerEdge
)
{
    /// <summary>As the job names it, or else its entry in the library.</summary>
    public string? Material => Job?.Material ?? Job?.Model.Library?.Split('/')[0];

    public string? Insert => Job?.Tool.Insert;

    /// <summary>Of the deepest cut; 0, and left out of JSON, where nobody has given the depths.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public double DepthMm => Job is { AreDepthsAssumed: false } ? Job.AllCuts.Max(cut => cut.DepthMm) : 0;

    private Job? Job { get; init; }

    /// <param name="levels">By default none, half and all of the wear limit.</param>
    public static ProcessCard For(Job job, IEnumerable<double>? levels = null)
    {
        var limit = job.Tool.WearLimitMm;
        var rows =
            from wearMm in (levels ?? [0, limit / 2, limit]).Distinct().Order()
            let best = Solver.Require(job, wearMm)
            select new CardRow(
                best.WearMm,
                best,
                job.SpindlePct(best.Rpm),
                job.FeedPct(best.FeedMmRev),
                Solver.Binding(job, best)
            );
        return Of(job, [.. rows]);
    }

    /// <param name="rows">By rising wear.</param>
    public static ProcessCard Of(Job job, List<CardRow> rows)
    {
        var limit = job.Tool.WearLimitMm;
        var regimes = rows.ConvertAll(row => row.Regime);
        // An edge that the last level leaves short of its limit finishes in the regime that is best there, if there is one.
        var stages = regimes.Append(regimes[^1].WearMm < limit ? Solver.Best(job, limit) : null).OfType<Outcome>();
        var minutes = 0.0;
        var parts = 0.0;
        var reached = 0.0;
        foreach (var stage in stages)
        {
            var until = Math.Min(stage.WearMm, limit);
            var share = (until - reached) / limit;
            minutes += share * stage.ToolLifeMin;
            parts += share * stage.PartsPerEdge;
            reached = until;
        }
        return new(job.Name, rows, minutes, parts) { Job = job };
    }

    public Sheet ToSheet(Units units)
    {
        var regime = new RegimeColumns(Job, units);
        // The regime of several cuts is only their overrides.
        var isOneCut = Job?.Cuts is null;
        string[] headers =
        [
            $"Wear, {units.Length}",
            .. isOneCut ? regime.Headers : [],
            "Spindle, %",
            "Feed, %",
            "Time, min",
            "Cost",
            "Energy, kWh",
            "Life, min",
            "Binds",
        ];
        var life =
            $"Effective tool life {Sheet.Text(EffectiveToolLifeMin)} min, {Sheet.Text(PartsPerEdge)} parts per edge.";
        return new($"Process card: {Name ?? "job"}", headers, [.. Rows.Select(Cells)])
        {
            Notes =
            [
                .. Facts() is not "" and var facts ? [facts] : (string[])[],
                $"{life} Each row holds up to its wear.",
            ],
        };

        object?[] Cells(CardRow row)
        {
            var best = row.Regime;
            return
            [
                units.OfMm(row.WearMm),
                .. isOneCut ? regime.Of(best) : [],
                row.SpindleOverridePct,
                row.FeedOverridePct,
                best.TimePerPartMin,
                best.CostPerPart,
                best.EnergyKwh,
                best.ToolLifeMin,
                string.Join(" ", row.Binding),
            ];
        }
    }

    /// <summary>Only those that someone has given.</summary>
    private string Facts()
    {
        var shallowest = Sheet.Text(Job?.AllCuts.Min(cut => cut.DepthMm));
        var depth = shallowest == Sheet.Text(DepthMm) ? shallowest : $"{shallowest} to {Sheet.Text(DepthMm)}";
        string?[] facts =
        [
            Material is null ? null : $"Material: {Material}.",
            Insert is null ? null : $"Insert: {Insert}.",
            Job?.Tool.NoseRadiusMm is { } radius ? $"Nose radius: {Sheet.Text(radius)} mm." : null,
            DepthMm == 0 ? null : $"Depth of cut: {depth} mm.",
        ];
        return string.Join(' ', facts.OfType<string>());
    }
}
