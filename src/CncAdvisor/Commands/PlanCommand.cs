using System.CommandLine;
using CncAdvisor.Machining.Planning;
using CncAdvisor.Machining.Reports;
using CncAdvisor.Storage.Files;
using CncAdvisor.Storage.Tables;
using Route = CncAdvisor.Machining.Planning.Route;

namespace CncAdvisor.Commands;

internal static class PlanCommand
{
    private static readonly Argument<string> PartFile = new("PART") { Description = "A part file" };
    private static readonly Option<string?> ShopFile = Options.Text(
        "--shop",
        "FILE",
        "The shop's lathes, tools and coolants",
        required: true
    );
    private static readonly Option<string?> Folder = Options.Text(
        "--out",
        "DIR",
        "Write the cards, the job files and a plant file here"
    );

    public static Command Create()
    {
        var command = new Command("plan", "Plan a part: blank, stages, lathes, tools and regimes")
        {
            PartFile,
            ShopFile,
            Folder,
            Options.AsJson,
            Options.Inch,
        };
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult given)
    {
        var part = JsonFile.Read<Part>(given.GetValue(PartFile)!);
        var shop = JsonFile.Read<Machining.Planning.Shop>(given.GetValue(ShopFile)!);
        var route = new Planner(part, shop).Plan();
        var sheets = SheetsOf(route, given.Units());
        given.Print(route, () => sheets);
        if (route.Steps.FirstOrDefault(step => step.Chosen is null) is { Step: var stuck })
            return Cli.Fail(
                Cli.Infeasible,
                $"No lathe and tool can do the {stuck.Rule.Stage.Key()} stage of {stuck.Surface.Name}; its ranking gives the reason for each."
            );
        if (given.GetValue(Folder) is { } folder)
            Write(route, sheets, folder);
        return 0;
    }

    private static List<Sheet> SheetsOf(Route route, Units units)
    {
        var cards = route
            .Steps.Where(step => step.Chosen is not null)
            .Select(step => ProcessCard.For(step.Chosen!.Job!).ToSheet(units));
        return [.. cards.Prepend(route.Card()).Concat(route.Rankings()).Select(sheet => sheet.In(units))];
    }

    private static void Write(Route route, List<Sheet> sheets, string folder)
    {
        foreach (var step in route.Steps)
            JsonFile.Write(Path.Combine(folder, FileOf(step, route)), step.Chosen!.Job);
        var stations = Station.Of(route);
        foreach (var station in stations.Where(station => station.Steps.Count > 1))
            JsonFile.Write(Path.Combine(folder, FileOf(station, route)), station.JobOf(route.Part));
        JsonFile.Write(Path.Combine(folder, "plant.json"), PlantOf(stations, route));
        JsonFile.WriteText(Path.Combine(folder, "route.csv"), Csv.Of(sheets[0]));
        JsonFile.WriteText(
            Path.Combine(folder, "route.html"),
            Sheet.Page(route.Part.Name, sheets.Select(sheet => sheet.ToHtml()))
        );
        Console.Error.WriteLine(
            $"Wrote route.html, route.csv, plant.json and the jobs of {route.Steps.Count} steps to {folder}"
        );
    }

    private static int NumberOf(PlannedStep step, Route route) => Route.NumberOf(route.Steps.ToList().IndexOf(step));

    private static string FileOf(PlannedStep step, Route route) =>
        $"jobs/{NumberOf(step, route)}-{step.Step.Rule.Stage.Key()}.json";

    /// <summary>A station of several steps has a job of its own, named by its first.</summary>
    private static string FileOf(Station station, Route route) =>
        station.Steps is [var only]
            ? FileOf(only, route)
            : $"stations/{NumberOf(station.Steps[0], route)}-T{station.Number}.json";

    private static object PlantOf(List<Station> stations, Route route)
    {
        object OperationOf(Station station) =>
            new
            {
                route.Part.Program,
                Tool = $"{station.Number}",
                Job = FileOf(station, route),
            };
        var lathes = stations
            .GroupBy(station => station.Machine)
            .Select(lathe => new
            {
                Id = lathe.Key,
                Mode = "monitor",
                Link = new { Type = "mqtt" },
                Operations = lathe.Select(OperationOf),
            });
        return new { Machines = lathes };
    }
}
