using System.CommandLine;
using CncAdvisor.Machining.Planning;
using CncAdvisor.Machining.Reports;
using CncAdvisor.Storage.Files;
using CncAdvisor.Storage.Tables;
using Route = CncAdvisor.Machining.Planning.Route;

namespace CncAdvisor.Commands;

internal static class PlanCommand
{
    public static Command Create()
    {
        var part = new Argument<string>("PART") { Description = "A part file" };
        var (shop, folder) = (
            Options.Text("--shop", "FILE", "The shop's lathes, tools and coolants", required: true),
            Options.Text("--out", "DIR", "Write the cards, the job files and a plant file here")
        );
        var command = new Command("plan", "Plan a part: blank, stages, lathes, tools and regimes")
        {
            part,
            shop,
            folder,
            Options.AsJson,
        };
        command.SetAction(given =>
        {
            var route = new Planner(
                JsonFile.Read<Part>(given.GetValue(part)!),
                JsonFile.Read<Shop>(given.GetValue(shop)!)
            ).Plan();
            List<Sheet> sheets =
            [
                route.Card(),
                .. route
                    .Steps.Select(step => step.Chosen?.Job)
                    .Where(job => job is not null)
                    .Select(job => ProcessCard.For(job!).ToSheet(Units.Metric)),
                .. route.Rankings(),
            ];
            given.Print(route, () => sheets);
            if (route.Steps.FirstOrDefault(step => step.Chosen is null) is { Step: var stuck })
                return Cli.Fail(
                    Cli.Infeasible,
                    $"No lathe and tool can do the {stuck.Rule.Stage.Key()} stage of {stuck.Surface.Name}; its ranking gives the reason for each."
                );
            if (given.GetValue(folder) is { } target)
                Write(route, sheets, target);
            return 0;
        });
        return command;
    }

    /// <summary>Each step is given a tool number of its own, since the advisor knows a cut by its program and tool.</summary>
    private static void Write(Route route, List<Sheet> sheets, string folder)
    {
        var steps = route
            .Steps.Select(
                (step, i) =>
                    (
                        Chosen: step.Chosen!,
                        Tool: $"{i + 1}",
                        File: $"jobs/{10 * (i + 1)}-{step.Step.Rule.Stage.Key()}.json"
                    )
            )
            .ToList();
        foreach (var step in steps)
            JsonFile.Write(Path.Combine(folder, step.File), step.Chosen.Job);
        JsonFile.Write(
            Path.Combine(folder, "plant.json"),
            new
            {
                Machines = steps
                    .GroupBy(step => step.Chosen.Machine)
                    .Select(lathe => new
                    {
                        Id = lathe.Key,
                        Mode = "monitor",
                        Link = new { Type = "mqtt" },
                        Operations = lathe.Select(step => new
                        {
                            route.Part.Program,
                            step.Tool,
                            Job = step.File,
                        }),
                    }),
            }
        );
        JsonFile.WriteText(Path.Combine(folder, "route.csv"), Csv.Of(sheets[0]));
        JsonFile.WriteText(
            Path.Combine(folder, "route.html"),
            Sheet.Page(route.Part.Name, sheets.Select(sheet => sheet.ToHtml()))
        );
        Console.Error.WriteLine($"Wrote route.html, route.csv, plant.json and {steps.Count} job files to {folder}");
    }
}
