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

    /// <summary>The trials that hold it and all that it depends on.</summary>
    public List<Observation> In(IReadOnlyList<Dictionary<string, double>> trials) =>
        [
            .. trials
                .Where(trial => Inputs.Append(Column).All(trial.ContainsKey))
                .Select(trial => new Observation(Array.ConvertAll(Inputs, input => trial[input]), trial[Column])),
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
    private const int FewestForLaw = 4;
    private const int FewestForNetwork = 20;
    private const int MostForNetwork = 2000;

    // An exponent is determined if its error is within so much, and this share of its own size.
    private const double MostError = 0.25;
    private const double MostErrorShare = 0.15;

    // The law is simpler and solves exactly, so a network must win by so many standard errors, and have this share of its error.
    private const double WinningErrors = 2;
    private const double WinningShare = 0.95;

    /// <summary>The inputs whose exponent the trials cannot tell, or tell only to worse than ±0.25.</summary>
    public IEnumerable<string> Undetermined => Target.Inputs.Where((_, input) => !IsDetermined(input));

    /// <summary>Each trial maps its columns to their values. Targets with fewer than four trials are left out.</summary>
    public static List<TrialFit> Of(IReadOnlyList<Dictionary<string, double>> trials, ulong seed) =>
        [
            .. from target in Target.All
            let rows = target.In(trials)
            where rows.Count >= FewestForLaw
            select Of(target, rows, seed),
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
        var folds = new Folds(rows, seed);
        var withWear = target.Inputs[^1] == "wearMm";
        var lawErrors = folds.SquaredErrors(known => PowerFit.Of(known, withWear).At);
        var lawError = Math.Sqrt(lawErrors.Average());
        var byLaw = new TrialFit(target, rows.Count, PowerFit.Of(rows, withWear), lawError, null, null, false);
        var hasEnoughTrials = rows.Count >= FewestForNetwork && folds.AreAllFilled;
        if (target.NetworkKey is null || !hasEnoughTrials)
            return byLaw;

        var networkErrors = folds.SquaredErrors(known => Predictor(Train(target, known, seed)));
        var networkError = Math.Sqrt(networkErrors.Average());
        var gains = lawErrors.Zip(networkErrors, (ofLaw, ofNetwork) => ofLaw - ofNetwork).ToList();
        var gain = gains.Average();
        var doubt = Math.Sqrt(gains.Average(each => (each - gain) * (each - gain)) / gains.Count);
        return byLaw with
        {
            Network = Train(target, rows, seed),
            NetworkError = networkError,
            UseNetwork = gain > WinningErrors * doubt && networkError < WinningShare * lawError,
        };
    }

    private static Func<double[], double> Predictor(Network network) => inputs => network.At(inputs);

    private static Network Train(Target target, List<Observation> rows, ulong seed)
    {
        var step = (rows.Count - 1) / MostForNetwork + 1;
        return NetworkTraining.Train(
            target.Column,
            target.Inputs,
            [.. rows.Where((_, index) => index % step == 0)],
            seed
        );
    }

    private bool IsDetermined(int input) =>
        input < Law.Exponents.Length
            ? Law.Errors[input] <= MostError + MostErrorShare * Math.Abs(Law.Exponents[input] ?? 0)
            : Law.Wear is not null;
}
