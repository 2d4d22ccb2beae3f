using CncAdvisor.Machining.Laws;

namespace CncAdvisor.Machining.Fitting;

/// <summary>What can be fitted: the job key of its law, the column that holds it, and the columns that it depends on.</summary>
public sealed record Target(string Key, string Column, string[] Inputs, string? NetworkKey = null)
{
    private static readonly string[] Cut = ["speedMMin", "feedMmRev", "depthMm"];

    public static IReadOnlyList<Target> All { get; } =
    [
        new("tangentialForce", "tangentialForceN", [.. Cut, "wearMm"]),
        new("radialForce", "radialForceN", [.. Cut, "wearMm"]),
        new("feedForce", "feedForceN", [.. Cut, "wearMm"]),
        new("roughness", "roughnessUm", [.. Cut, "wearMm"], "roughness"),
        new("toolLife", "wearRateMmMin", Cut, "wearRate"),
        new("efficiency", "efficiency", ["spindleRpm", "powerKw"], "efficiency"),
    ];
}

/// <summary>A power law and, where one is offered, a network, each with its error on trials that it had not seen.</summary>
/// <param name="LawError">The root mean square error of the logarithm, cross-validated.</param>
public sealed record TrialFit(
    Target Target,
    int Rows,
    PowerFit Law,
    double LawError,
    Network? Network,
    double? NetworkError,
    bool UseNetwork
)
{
    private const int Folds = 5,
        FewestForNetwork = 20,
        MostForNetwork = 2000;

    /// <summary>The inputs whose exponent the trials cannot tell, or tell only to worse than ±0.25.</summary>
    public IEnumerable<string> Undetermined =>
        Target.Inputs.Where(
            (_, i) =>
                i < Law.Exponents.Length
                    ? !(Law.Errors[i] <= 0.25 + 0.15 * Math.Abs(Law.Exponents[i] ?? 0))
                    : Law.Wear is null
        );

    /// <summary>Each trial maps its columns to their values. Targets with fewer than four trials are left out.</summary>
    public static List<TrialFit> Of(IReadOnlyList<Dictionary<string, double>> trials, ulong seed) =>
        [
            .. Target
                .All.Select(target =>
                    (
                        target,
                        Rows: trials
                            .Where(trial => target.Inputs.Append(target.Column).All(trial.ContainsKey))
                            .Select(trial => new Observation(
                                Array.ConvertAll(target.Inputs, input => trial[input]),
                                trial[target.Column]
                            ))
                            .ToList()
                    )
                )
                .Where(entry => entry.Rows.Count >= 4)
                .Select(entry => Of(entry.target, entry.Rows, seed)),
        ];

    /// <summary>As a job states it: a law, a list of one tool-life band, or null where the trials give none.</summary>
    public object? ToJobLaw(double wearLimitMm)
    {
        double Exponent(int i, double factor = 1) => Math.Round((Law.Exponents[i] ?? 0) * factor, 4);
        if (Target.Key == "efficiency")
            return null;
        if (Target.Key != "toolLife")
            return new PowerLaw
            {
                C = Reports.Sheet.Round(Law.C),
                Speed = Exponent(0),
                Feed = Exponent(1),
                Depth = Exponent(2),
                Wear = Math.Round(Law.Wear ?? 0, 4),
            };
        return Law.Exponents[0] is > 0.2 and var speed
            ? new[]
            {
                new ToolLifeBand
                {
                    C = Math.Round(Math.Pow(wearLimitMm / Law.C, 1 / speed), 3),
                    Life = Math.Round(1 / speed, 5),
                    Feed = Exponent(1, 1 / speed),
                    Depth = Exponent(2, 1 / speed),
                },
            }
            : null;
    }

    private static TrialFit Of(Target target, List<Observation> rows, ulong seed)
    {
        // Repeats of one trial stay in one fold, or a network would be tested on what it has seen.
        var chance = new Chance(seed);
        var folds = rows.GroupBy(row => string.Join(' ', row.Inputs))
            .OrderBy(_ => chance.Uniform())
            .Index()
            .GroupBy(group => group.Index % Folds, group => group.Item)
            .Select(fold => fold.SelectMany(group => group).ToList())
            .ToList();
        List<double> Errors(Func<List<Observation>, Func<double[], double>> fit) =>
            [
                .. folds
                    .AsParallel()
                    .AsOrdered()
                    .SelectMany(fold =>
                    {
                        var predict = fit(
                            folds.Count == 1
                                ? fold
                                : [.. folds.Where(other => other != fold).SelectMany(other => other)]
                        );
                        return fold.Select(row => Math.Pow(Math.Log(predict(row.Inputs) / row.Value), 2));
                    }),
            ];
        var withWear = target.Inputs[^1] == "wearMm";
        var (law, lawErrors) = (PowerFit.Of(rows, withWear), Errors(known => PowerFit.Of(known, withWear).At));
        if (target.NetworkKey is null || rows.Count < FewestForNetwork || folds.Count < Folds)
            return new(target, rows.Count, law, Math.Sqrt(lawErrors.Average()), null, null, false);

        Network Train(List<Observation> known) =>
            NetworkTraining.Train(
                target.Column,
                target.Inputs,
                [.. known.Where((_, i) => i % ((known.Count - 1) / MostForNetwork + 1) == 0)],
                seed
            );
        var networkErrors = Errors(known => Train(known) is var network ? inputs => network.At(inputs) : null!);

        // The law is simpler and solves exactly, so the network must win by two standard errors and by 5%.
        var gains = lawErrors.Zip(networkErrors, (a, b) => a - b).ToList();
        var (gain, lawError, networkError) = (
            gains.Average(),
            Math.Sqrt(lawErrors.Average()),
            Math.Sqrt(networkErrors.Average())
        );
        var doubt = Math.Sqrt(gains.Average(g => (g - gain) * (g - gain)) / gains.Count);
        return new(
            target,
            rows.Count,
            law,
            lawError,
            Train(rows),
            networkError,
            gain > 2 * doubt && networkError < 0.95 * lawError
        );
    }
}
