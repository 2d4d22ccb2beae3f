using CncAdvisor.Machining.Input;
using CncAdvisor.Machining.Jobs;
using CncAdvisor.Machining.Laws;
using CncAdvisor.Machining.Methods;
using CncAdvisor.Machining.Solving;
using static System.FormattableString;

namespace CncAdvisor.Machining.Reports;

/// <summary>Why an optimum is where it is, and what it is worth.</summary>
public static class Explanation
{
    private static readonly (string Name, Func<Outcome, double?> Value)[] Figures =
    [
        ("Spindle speed, rpm", o => o.Rpm),
        ("Feed, mm/rev", o => o.FeedMmRev),
        ("Cutting speed, m/min", o => o.SpeedMMin),
        ("Feed rate, mm/min", o => o.FeedRateMmMin),
        ("Tool life, min", o => o.ToolLifeMin),
        ("Parts per edge", o => o.PartsPerEdge),
        ("Cutting force, N", o => o.ForceN),
        ("Cutting power, kW", o => o.PowerKw),
        ("Roughness, µm", o => o.RoughnessUm),
        ("Time per part, min", o => o.TimePerPartMin),
        ("Energy per part, kWh", o => o.EnergyKwh),
        ("Cost per part", o => o.CostPerPart),
    ];

    public static Sheet Regime(Job job, Outcome best)
    {
        var programmed = Outcome.Programmed(job, best.WearMm);
        var rows = Figures
            .Where(figure => figure.Value(best) is not null)
            .Select(figure =>
                programmed is null
                    ? (object?[])[figure.Name, figure.Value(best)]
                    :
                    [
                        figure.Name,
                        figure.Value(best),
                        figure.Value(programmed),
                        figure.Value(programmed) is > 0 and var old
                            ? Invariant($"{figure.Value(best) / old - 1:+0.0%;-0.0%;0.0%}")
                            : "",
                    ]
            );
        var notes = new List<string>();
        if (Limits.Broken(job, best) is { Length: > 0 } broken)
            notes.Add($"This regime breaks {string.Join(", ", broken)}.");
        if (programmed is not null)
        {
            notes.Add(
                $"Against the programmed regime this gives {GainWords(job.Objective, programmed.Score(job.Objective) / best.Score(job.Objective) - 1)}."
            );
            if (Limits.Broken(job, programmed) is { Length: > 0 } over)
                notes.Add($"At this wear the programmed regime breaks {string.Join(", ", over)}.");
        }
        return new(
            Invariant($"{job.Name ?? "Job"}: best for {job.Objective.Key()} at {best.WearMm:0.###} mm of wear"),
            programmed is null ? ["Figure", "Best"] : ["Figure", "Best", "Programmed", "Change"],
            [.. rows]
        )
        {
            Notes = notes,
        };
    }

    public static Sheet Uses(Job job, Outcome best, IReadOnlyDictionary<string, double> multipliers)
    {
        var limits = Limits
            .Of(job)
            .OrderByDescending(limit => limit.Use(job, best))
            .DistinctBy(limit => limit.Name)
            .ToList();
        object?[] Multiplier(Limit limit) =>
            multipliers.Count == 0 ? [] : [multipliers.TryGetValue(limit.Name, out var m) ? Math.Round(m, 4) : null];
        return new(
            "Limits",
            [
                "Limit",
                "Value",
                "Bound",
                "Unit",
                "Used, %",
                .. multipliers.Count > 0 ? ["Multiplier"] : Array.Empty<string>(),
            ],
            [
                .. limits.Select(l =>
                    (object?[])
                        [
                            l.Name,
                            l.Value(job, best),
                            l.Bound,
                            l.Unit,
                            Math.Round(100 * l.Use(job, best), 1),
                            .. Multiplier(l),
                        ]
                ),
            ]
        )
        {
            Notes =
            [
                .. limits
                    .Where(limit =>
                        multipliers.GetValueOrDefault(limit.Name) > 1e-4
                        && !limit.Name.Contains("Trained", StringComparison.Ordinal)
                    )
                    .Select(limit =>
                    {
                        var step = Math.Pow(10, Math.Round(Math.Log10(limit.Bound / 10)));
                        var gain = Sensitivity.Gain(job, best, limit.Name, step / limit.Bound);
                        return $"{limit.Name}: {Sheet.Text(step)} {(step == 1 && limit.Unit == "parts" ? "part" : limit.Unit)} {(limit.IsMinimum ? "less" : "more")} gives {GainWords(job.Objective, gain)}.";
                    }),
            ],
        };
    }

    public static Sheet Taylor(Job job)
    {
        var (m, change, edge) = TaylorMethod.Constants(job);
        var forCost = TaylorMethod.Optimum(job, Objective.Cost)!.Value;
        var (output, cost) = TaylorMethod.QuickerChange(m, change, change / 2, edge);
        return new(
            Invariant($"Optimal tool life at {job.Cut.ProgrammedFeedMmRev} mm/rev"),
            ["For", "Tool life, min", "Speed, m/min", "Life / life for cost", "Speed / speed for cost"],
            [
                .. new[] { Objective.Throughput, Objective.Balanced, Objective.Cost }.Select(objective =>
                    TaylorMethod.Optimum(job, objective) is var (life, speed)
                        ? (object?[])[objective.Key(), life, speed, life / forCost.LifeMin, speed / forCost.SpeedMMin]
                        : [objective.Key(), null, null, null, null]
                ),
            ]
        )
        {
            Notes =
            [
                change > 0
                    ? Invariant(
                        $"A tool change of {change / 2:0.##} min in place of {change:0.##} gives {output - 1:0.0%} more output, or {1 - cost:0.0%} less cost."
                    )
                    : "With costs.toolChangeMin at 0, output has no best speed and a quicker change gains nothing.",
            ],
        };
    }

    private static string GainWords(Objective objective, double gain)
    {
        var isOutput = objective is Objective.FeedRate or Objective.Throughput;
        var what = objective switch
        {
            Objective.Energy => "energy",
            Objective.Balanced => "cost × time",
            _ => isOutput ? "output" : "cost",
        };
        return Invariant(
            $"{Math.Abs(isOutput ? gain : gain / (1 + gain)):0.0%} {(isOutput == gain >= 0 ? "more" : "less")} {what}"
        );
    }
}
