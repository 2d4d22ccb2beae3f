using System.CommandLine;
using System.Text.Json;
using CncAdvisor.Advising;
using CncAdvisor.Machining.Jobs;
using CncAdvisor.Machining.Reports;
using CncAdvisor.Shop.Plants;
using CncAdvisor.Shop.Replay;
using CncAdvisor.Storage.Files;
using CncAdvisor.Storage.Sessions;
using Spectre.Console;

namespace CncAdvisor.Commands;

internal static class ReplayCommand
{
    private static readonly Argument<string> SessionFile = new("FILE")
    {
        Description = "A recording, a session table or an MTConnect log",
    };
    private static readonly Option<bool> Simulate = Options.Flag(
        "--simulate",
        "Fit a simulated lathe to the session, and compare; each option below implies it"
    );
    private static readonly Option<string?> PlantFile = Options.Text(
        "--plant",
        "FILE",
        "Take the jobs and settings from this plant"
    );
    private static readonly Option<string?> MachineId = Options.Text("--machine", "ID", "Which of the plant's lathes");
    private static readonly Option<string?> JobFile = Options.Text("--job", "FILE", "Another job");
    private static readonly Option<string?> Tool = Options.Text(
        "--tool",
        "T",
        "The tool that gets that job, if several have one"
    );
    private static readonly Option<string?> Goal = Options.Text("--objective", "NAME", "Another objective");
    private static readonly Option<string?> FeedBand = Options.Text(
        "--feed-band",
        "LOW,HIGH",
        "Another feed band, in percent"
    );
    private static readonly Option<string?> SpindleBand = Options.Text(
        "--spindle-band",
        "LOW,HIGH",
        "Another spindle band"
    );
    private static readonly Option<string?> Report = Options.Text(
        "--report",
        "FILE",
        "Write the comparison as an HTML page with plots"
    );

    public static Command Create() =>
        new Command("replay", "Run a recorded session through the advisor")
        {
            SessionFile,
            PlantFile,
            MachineId,
            Options.AsJson,
            Options.Inch,
            Simulate,
            JobFile,
            Tool,
            Goal,
            FeedBand,
            SpindleBand,
            Report,
            Options.Seed,
        }
            .ReadingTables()
            .Does(Run);

    /// <summary>The lathe that is named, or the one that was recorded, or else the first.</summary>
    public static PlantMachine Choose(Plant plant, string? id, Session? session)
    {
        if (plant.Machines is [])
            throw new InputException("The plant file lists no lathes; add one under \"machines\".");
        if (plant.Machines.FirstOrDefault(machine => machine.Id == (id ?? session?.Header?.Machine)) is { } named)
            return named;
        if (id is not null)
            throw new InputException(
                $"--machine is \"{id}\"; {Spelling.Suggest(id, plant.Machines.Select(machine => machine.Id))}"
            );
        if (plant.Machines.Length > 1)
            Console.Error.WriteLine(
                $"Taking the plant's first lathe, {plant.Machines[0].Id}; --machine chooses another."
            );
        return plant.Machines[0];
    }

    private static void Run(ParseResult given)
    {
        var path = given.GetValue(SessionFile)!;
        var plant = given.GetValue(PlantFile) is { } file ? JsonFile.Read<Plant>(file) : null;
        using var session = new Session(path, given.Profile());
        var replayer = new Replayer(session, plant is null ? null : Choose(plant, given.GetValue(MachineId), session));
        if (AsksToCompare(given))
            Compare(given, replayer);
        else if (given.GetValue(Options.AsJson))
            WithProgress(replayer, Console.IsOutputRedirected, () => PrintLines(replayer));
        else
            Summarise(replayer, given.Units());
        Output.Warn(session.Warning);
        if (replayer.Samples == 0 && session.Header is null)
            throw new InputException($"{path}: has a header but no rows; there is nothing to replay.");
    }

    private static bool AsksToCompare(ParseResult given)
    {
        Option<string?>[] implying = [JobFile, Goal, FeedBand, SpindleBand, Report];
        return given.GetValue(Simulate) || implying.Any(option => given.GetValue(option) is not null);
    }

    private static void PrintLines(Replayer replayer)
    {
        using var output = Output.Stdout();
        foreach (var happened in replayer.Events())
        {
            var (type, body) = happened switch
            {
                AdviceIssued issued => (
                    issued.Delivery == Delivery.Sent ? "advice" : "proposal",
                    (object)issued.Advice
                ),
                Pass => ("estimate", happened),
                _ => (Json.Key(happened.GetType().Name), happened),
            };
            output.Write($"{{\"type\":\"{type}\",{JsonSerializer.Serialize(body, Json.Options).AsSpan(1)}\n");
        }
    }

    private static void Summarise(Replayer replayer, Units units)
    {
        var summary = new ReplaySummary();
        WithProgress(replayer, true, () =>
        {
            foreach (var happened in replayer.Events())
                summary.Add(happened);
        });
        if (replayer.Samples > 0)
            Output.Print(summary.ToSheet(replayer).In(units));
    }

    private static void Compare(ParseResult given, Replayer replayer)
    {
        var job = given.GetValue(JobFile) is { } file ? JsonFile.Read<Job>(file) : null;
        var tools = replayer
            .Advisor.Settings.Listed()
            .Where(entry =>
                replayer.Advisor.Settings.OperationFor(entry.Program ?? "", entry.Tool) is not { Job: null }
            )
            .Select(entry => entry.Tool)
            .Distinct()
            .ToList();
        var onlyTool = tools is [var only] ? only : null;
        var tool = given.GetValue(Tool) is { } named ? Sample.ToolName(named) : onlyTool;
        var namesNoTool = tools.Count > 0 && !tools.Contains(tool!);
        if (job is not null && namesNoTool)
            throw new InputException($"--job needs --tool with one of {string.Join(", ", tools)}.");
        var changes = new ReplayChanges(
            given.Choice<Objective>(Goal),
            given.Numbers(FeedBand, 2),
            given.Numbers(SpindleBand, 2)
        );
        var (tallies, result) = WhatIf.Run(
            replayer,
            changes,
            operation => job is not null && operation.Tool == tool ? job : operation.Job!,
            given.GetValue(Options.Seed)
        );
        given.Print(tallies, () => [result.Comparison, result.Fitted]);
        Output.Save(given.GetValue(Report), result.ToPage);
    }

    private static void WithProgress(Replayer replayer, bool roomForIt, Action work)
    {
        if (Console.IsErrorRedirected || !roomForIt)
        {
            work();
            return;
        }
        AnsiConsole
            .Create(
                new AnsiConsoleSettings
                {
                    Out = new AnsiConsoleOutput(Console.Error),
                    Interactive = InteractionSupport.Yes,
                }
            )
            .Progress()
            .AutoClear(true)
            .Start(progress =>
            {
                var bar = progress.AddTask("Replaying", maxValue: 1);
                replayer.Progress = share => bar.Value = share;
                work();
            });
    }
}
