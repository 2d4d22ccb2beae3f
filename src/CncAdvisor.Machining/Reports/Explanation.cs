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
    private static readonly Figure[] OfOneCut =
    [
        new("Spindle speed, rpm", o => o.Rpm),
        new("Feed, mm/rev", o => o.FeedMmRev),
        new("Cutting speed, m/min", o => o.SpeedMMin),
        new("Feed rate, mm/min", o => o.FeedRateMmMin),
    ];

    private static readonly Figure[] OfAnyJob =
    [
        new("Tool life, min", o => o.ToolLifeMin),
        new("Parts per edge", o => o.PartsPerEdge),
        new("Cutting force, N", o => o.ForceN),
        new("Cutting power, kW", o => o.PowerKw),
        new("Roughness, µm", o => o.RoughnessUm),
        new("Time per part, min", o => o.TimePerPartMin),
        new("Energy per part, kWh", o => o.EnergyKwh),
        new("Cost per part", o => o.CostPerPart),
    ];

    public static Sheet Regime(Job job, Outcome best)
    {
        var programmed = Outcome.Programmed(job, best.WearMm);
        Figure[] regime = job.Cuts is null
            ? OfOneCut
            :
            [
                new("Spindle override, %", o => job.SpindlePct(o.Rpm)),
                new("Feed override, %", o => job.FeedPct(o.FeedMmRev)),
            ];
        var figures = regime.Concat(OfAnyJob).Where(figure => figure.Value(best) is not null);
        var title = Invariant($"{job.Name ?? "Job"}: best for {job.Objective.Key()} at {best.WearMm:0.###} mm of wear");
        string[] headers = programmed is null ? ["Figure", "Best"] : ["Figure", "Best", "Programmed", "Change"];
        return new(title, headers, [.. figures.Select(figure => figure.Row(best, programmed))])
        {
            Notes = [.. RegimeNotes(job, best, programmed)],
        };
    }

    public static Sheet Uses(Job job, Outcome best, IReadOnlyDictionary<string, double> multipliers)
    {
        var limits = Limits
            .Of(job)
            .OrderByDescending(limit => limit.Use(job, best))
            .DistinctBy(limit => limit.Name)
            .ToList();
        List<string> headers = ["Limit", "Value", "Bound", "Unit", "Used, %"];
        if (job.Cuts is not null)
            headers.Add("On cut");
        if (multipliers.Count > 0)
            headers.Add("Multiplier");
        return new("Limits", headers, limits.ConvertAll(Row))
        {
            Notes = [.. limits.Where(IsWorthRelaxing).Select(limit => WorthOfRelaxing(job, best, limit))],
        };

        List<object?> Row(Limit limit)
        {
            List<object?> row =
            [
                limit.Name,
                limit.Value(job, best),
                limit.Bound,
                limit.Unit,
                Math.Round(100 * limit.Use(job, best), 1),
            ];
            if (job.Cuts is not null)
                row.Add(limit.Point is { } point ? point.CutIndex + 1 : "all");
            if (multipliers.Count > 0)
                row.Add(multipliers.TryGetValue(limit.Name, out var multiplier) ? Math.Round(multiplier, 4) : null);
            return row;
        }

        bool IsWorthRelaxing(Limit limit) =>
            multipliers.GetValueOrDefault(limit.Name) > 1e-4
            && !limit.Name.Contains("Trained", StringComparison.Ordinal)
            && !IsEndOfTrials(limit.Name);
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

    private static IEnumerable<string> RegimeNotes(Job job, Outcome best, Outcome? programmed)
    {
        if (job.Cuts is not null)
            yield return "Time, energy and cost are sums over the cuts. Force, power and roughness are the highest of any.";
        if (Limits.Broken(job, best) is { Length: > 0 } broken)
            yield return $"This regime breaks {string.Join(", ", broken.Select(LimitWords.Plain))}.";
        if (NoseMarks.Warning(job, best) is { } warning)
            yield return $"Warning: {warning}";
        if (Solver.Binding(job, best).Any(IsEndOfTrials))
            yield return "The optimum lies at the end of the trials that the laws were fitted to; trials beyond it may allow more.";
        if (programmed is null)
            yield break;
        var gain = programmed.Score(job.Objective) / best.Score(job.Objective) - 1;
        yield return $"Against the programmed regime this gives {GainWords(job.Objective, gain)}.";
        if (Limits.Broken(job, programmed) is { Length: > 0 } over)
            yield return $"At this wear the programmed regime breaks {string.Join(", ", over.Select(LimitWords.Plain))}.";
    }

    private static bool IsEndOfTrials(string limit) => limit.Contains("Trial", StringComparison.Ordinal);

    /// <summary>By a round step of about a tenth of the limit.</summary>
    private static string WorthOfRelaxing(Job job, Outcome best, Limit limit)
    {
        var step = Math.Pow(10, Math.Round(Math.Log10(limit.Bound / 10)));
        var gain = GainWords(job.Objective, Sensitivity.Gain(job, best, limit.Name, step / limit.Bound));
        var unit = step == 1 && limit.Unit == "parts" ? "part" : limit.Unit;
        return $"{limit.Name}: {Sheet.Text(step)} {unit} {(limit.IsMinimum ? "less" : "more")} gives {gain}.";
    }

    private static string GainWords(Objective objective, double gain)
    {
        var isOutput = objective is Objective.FeedRate or Objective.Throughput;
        var what = objective switch
        {
            Objective.Energy => "energy",
            Objective.Balanced => "cost × time",
            Objective.FeedRate => "feed rate",
            _ => isOutput ? "output" : "cost",
        };
        return Invariant(
            $"{Math.Abs(isOutput ? gain : gain / (1 + gain)):0.0%} {(isOutput == gain >= 0 ? "more" : "less")} {what}"
        );
    }

    private sealed record Figure(string Name, Func<Outcome, double?> Value)
    {
        public object?[] Row(Outcome best, Outcome? programmed)
        {
            if (programmed is null)
                return [Name, Value(best)];
            var change = Value(programmed) is > 0 and var old
                ? Invariant($"{Value(best) / old - 1:+0.0%;-0.0%;0.0%}")
                : "";
            return [Name, Value(best), Value(programmed), change];
        }
    }
}
