using System.CommandLine;
using CncAdvisor.Machining.Fitting;
using CncAdvisor.Machining.Laws;
using CncAdvisor.Machining.Reports;
using CncAdvisor.Storage.Tables;

namespace CncAdvisor.Commands;

internal static class FitCommand
{
    public static Command Create()
    {
        var (trials, folder) = (
            new Argument<string>("TRIALS") { Description = "A table of cutting trials" },
            Options.Text("--out", "DIR", "Write model.json, for a job's \"model\", and the networks here")
        );
        return new Command("fit", "Fit laws and networks to a shop's trials")
        {
            trials,
            folder,
            Options.WearLimit,
            Options.Seed,
            Options.AsJson,
        }
            .ReadingTables()
            .Does(given =>
            {
                var (path, limit) = (given.GetValue(trials)!, given.GetValue(Options.WearLimit));
                var fits = TrialFit.Of(TrialsFile.Read(path, limit, given.Profile()), given.GetValue(Options.Seed));
                if (fits.Count == 0)
                {
                    throw new InputException(
                        $"{path}: has nothing to fit; give at least four rows with speedMMin, feedMmRev, depthMm and one of tangentialForceN, radialForceN, "
                            + "feedForceN, roughnessUm, toolLifeMin or wearRateMmMin, or with spindleRpm, powerKw and efficiency."
                    );
                }
                var model = fits.Where(fit => fit.ToJobLaw(limit) is not null)
                    .ToDictionary(fit => fit.Target.Key, fit => fit.ToJobLaw(limit));
                given.Print(
                    new
                    {
                        Model = model,
                        Fits = fits.Select(fit => new
                        {
                            Law = fit.Target.Key,
                            fit.Rows,
                            fit.Law.Residual,
                            fit.LawError,
                            fit.NetworkError,
                            Use = fit.UseNetwork ? "network" : "law",
                            fit.Undetermined,
                        }),
                    },
                    () => [ToSheet(fits, limit)]
                );
                if (given.GetValue(folder) is not { } target)
                    return;
                foreach (var fit in fits.Where(fit => fit.Network is not null))
                    Output.Save(Path.Combine(target, FileOf(fit)), () =>
                        System.Text.Json.JsonSerializer.Serialize(fit.Network, Json.Indented) + "\n"
                    );
                Output.Save(Path.Combine(target, "model.json"), () =>
                    System.Text.Json.JsonSerializer.Serialize(model, Json.Indented) + "\n"
                );
            });
    }

    private static string FileOf(TrialFit fit) => $"{fit.Target.NetworkKey}.network.json";

    private static string AsTaylors(ToolLifeBand law) =>
        $"As Taylor's law of tool life: v · T^{law.Life:0.###} · depth^{law.Depth:0.###} · feed^{law.Feed:0.###} = {law.C:0.#}.";

    private static Sheet ToSheet(List<TrialFit> fits, double wearLimitMm) =>
        new(
            "Fitted laws: c · Π input^exponent · (1 + wear · h)",
            ["Of", "Trials", "c", "Exponents", "Wear", "Residual", "Law, unseen", "Network, unseen", "Use"],
            [
                .. fits.Select(fit =>
                    (object?[])
                        [
                            fit.Target.Column,
                            fit.Rows,
                            fit.Law.C,
                            string.Join(
                                ", ",
                                fit.Law.Exponents.Select(
                                    (e, i) =>
                                        $"{fit.Target.Inputs[i]} {(e is null ? "?" : $"{e:0.000} ±{fit.Law.Errors[i]:0.000}")}"
                                )
                            ),
                            fit.Law.Wear is { } wear ? Math.Round(wear, 2) : null,
                            Math.Round(fit.Law.Residual, 3),
                            Math.Round(fit.LawError, 3),
                            fit.NetworkError is { } error ? Math.Round(error, 3) : null,
                            fit.UseNetwork ? "network" : "law",
                        ]
                ),
            ]
        )
        {
            Notes =
            [
                "Errors are of the logarithm, so 0.05 is about 5%. \"Unseen\" is five-fold cross-validation. A network is advised only if it wins by 5% and two standard errors.",
                .. fits.Select(fit => fit.ToJobLaw(wearLimitMm))
                    .OfType<ToolLifeBand[]>()
                    .Select(bands => AsTaylors(bands[0])),
                .. fits.Where(fit => fit.Undetermined.Any())
                    .Select(fit =>
                        $"{fit.Target.Column}: the trials cannot determine the effect of {string.Join(", ", fit.Undetermined)}; vary it more, and on its own."
                    ),
                .. fits.Where(fit => fit.Target.NetworkKey is not null)
                    .Select(fit =>
                        fit.Network is null ? $"{fit.Target.Column}: a network needs at least 20 trials."
                        : fit.UseNetwork
                            ? $"{fit.Target.Column}: the network beats the law. With --out, name it as \"networks\": {{ \"{fit.Target.NetworkKey}\": \"{FileOf(fit)}\" }} in the job's model."
                        : $"{fit.Target.Column}: the network does not clearly beat the law; use the law."
                    ),
            ],
        };
}
