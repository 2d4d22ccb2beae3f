using System.CommandLine;
using CncAdvisor.Advising;
using CncAdvisor.Machining.Jobs;
using CncAdvisor.Simulator.Studies;
using CncAdvisor.Storage.Files;

namespace CncAdvisor.Commands;

/// <summary>`simulate compare`.</summary>
internal static class CompareCommand
{
    private static readonly Option<double> Edges = Options.Number(
        "--edges",
        "N",
        "Edges to wear out under each strategy",
        30,
        1,
        10_000
    );
    private static readonly Option<double> Off = Options.Number(
        "--off",
        "SHARE",
        "How far the truth may be from the job in life, gain and wear sensitivity",
        0.2,
        0,
        0.9
    );
    private static readonly Option<double> Scatter = Options.Number(
        "--scatter",
        "SHARE",
        "How life scatters from edge to edge",
        0.25,
        0,
        1
    );
    private static readonly Option<double> Risk = Options.Number(
        "--risk",
        "SHARE",
        "The advisor's accepted risk",
        AdvisorSettings.UsualRisk,
        0.001,
        0.5
    );
    private static readonly Option<bool> Useless = Options.Flag("--useless-signal", "Make the load blind to wear");
    private static readonly Option<bool> FeedLoad = Options.Flag(
        "--feed-load",
        "Give the advisor the Z drive's load too"
    );

    public static Command Create() =>
        new Command("compare", "Compare a fixed regime, three stages, the advisor and an oracle on one job")
        {
            Options.JobFile,
            Edges,
            Off,
            Scatter,
            Risk,
            Useless,
            FeedLoad,
            Options.Seed,
            Options.AsJson,
        }.Does(Run);

    private static void Run(ParseResult given)
    {
        var tallies = Comparison.Run(
            JsonFile.Read<Job>(given.GetValue(Options.JobFile)!),
            given.GetValue(Options.Seed),
            (int)given.GetValue(Edges),
            given.GetValue(Off),
            given.GetValue(Scatter),
            given.GetValue(Useless) ? 0 : 1,
            given.GetValue(FeedLoad),
            given.GetValue(Risk)
        );
        var wear = tallies[2].Wear!;
        var note =
            $"The advisor's wear error is {wear.RmseMm:0.000} mm (RMSE), and its 90% interval covered {wear.Coverage:0%}. A bad part is over 102% of the roughness limit or 110% of the wear limit.";
        given.Print(tallies, () => [Tally.ToSheet("Strategies, simulated", tallies) with { Notes = [note] }]);
    }
}
