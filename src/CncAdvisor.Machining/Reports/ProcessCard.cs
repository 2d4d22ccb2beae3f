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
    /// <param name="levels">By default none, half and all of the wear limit.</param>
    public static ProcessCard For(Job job, IEnumerable<double>? levels = null)
    {
        var limit = job.Tool.WearLimitMm;
        var regimes = (levels ?? [0, limit / 2, limit])
            .Distinct()
            .Order()
            .Select(wear => Solver.Require(job, wear))
            .ToList();
        var (minutes, parts, reached) = (0.0, 0.0, 0.0);
        // An edge that the last level leaves short of its limit finishes in the regime that is best there, if there is one.
        foreach (
            var regime in regimes.Append(regimes[^1].WearMm < limit ? Solver.Best(job, limit) : null).OfType<Outcome>()
        )
        {
            var share = (Math.Min(regime.WearMm, limit) - reached) / limit;
            (minutes, parts, reached) = (
                minutes + share * regime.ToolLifeMin,
                parts + share * regime.PartsPerEdge,
                Math.Min(regime.WearMm, limit)
            );
        }
        return new(
            job.Name,
            regimes.ConvertAll(r => new CardRow(
                r.WearMm,
                r,
                100 * r.Rpm / job.Cut.ProgrammedRpm,
                100 * r.FeedMmRev / job.Cut.ProgrammedFeedMmRev,
                Solver.Binding(job, r)
            )),
            minutes,
            parts
        );
    }

    public Sheet ToSheet(Units units) =>
        new(
            $"Process card: {Name ?? "job"}",
            [
                $"Wear, {units.Length}",
                "n, rpm",
                $"s, {units.Feed}",
                $"v, {units.Speed}",
                "Spindle, %",
                "Feed, %",
                "Time, min",
                "Cost",
                "Energy, kWh",
                "Life, min",
                "Binds",
            ],
            [
                .. Rows.Select(row =>
                    (object?[])
                        [
                            units.OfMm(row.WearMm),
                            row.Regime.Rpm,
                            units.OfMm(row.Regime.FeedMmRev),
                            units.OfSpeed(row.Regime.SpeedMMin),
                            row.SpindleOverridePct,
                            row.FeedOverridePct,
                            row.Regime.TimePerPartMin,
                            row.Regime.CostPerPart,
                            row.Regime.EnergyKwh,
                            row.Regime.ToolLifeMin,
                            string.Join(" ", row.Binding),
                        ]
                ),
            ]
        )
        {
            Notes =
            [
                $"Effective tool life {Sheet.Text(EffectiveToolLifeMin)} min, {Sheet.Text(PartsPerEdge)} parts per edge. Each row holds up to its wear.",
            ],
        };
}
