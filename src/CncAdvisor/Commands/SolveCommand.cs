using System.CommandLine;
using System.Text.Json.Nodes;
using CncAdvisor.Machining.Jobs;
using CncAdvisor.Machining.Laws;
using CncAdvisor.Machining.Methods;
using CncAdvisor.Machining.Reports;
using CncAdvisor.Machining.Solving;
using CncAdvisor.Storage.Files;

namespace CncAdvisor.Commands;

internal static class SolveCommand
{
    private static readonly Option<string?> MethodName = Options.Text(
            "--method",
            "M",
            $"{string.Join(", ", Enum.GetValues<Method>().Select(m => m.Key()))} or all; by default exact"
        ),
        Start = Options.Text(
            "--start",
            "V,S",
            "Where newton and gradient start: cutting speed in m/min and feed in mm/rev"
        ),
        Sweep = Options.Text(
            "--sweep",
            "KEY=VALUES",
            "Solve for each value of a numeric key or of wear: diameter=30,45,60, or diameter=30:60:5 for from, to and step"
        );

    private static readonly Option<string?> Split = Options.Text(
        "--split",
        "STOCK",
        "Find the best count of passes to take this much off the radius: 12, or 0.5in"
    );

    public static Command Create() =>
        new Command("solve", "Find the best speed and feed for a job")
        {
            Options.JobFile,
            Options.Wear,
            MethodName,
            Start,
            Sweep,
            Split,
            Options.Seed,
            Options.AsJson,
            Options.Inch,
            Options.Plot,
        }.Does(given =>
        {
            var job = JsonFile.Read<Job>(given.GetValue(Options.JobFile)!);
            var wear = given.GetValue(Options.Wear);
            var start = given.Numbers(Start, 2) is [var speed, var feed] ? (speed, feed) : ((double, double)?)null;
            if (start is (<= 0, _) or (_, <= 0))
                throw new InputException("--start needs a speed and a feed above 0, such as 15,0.12.");
            Search Run(Method method, Job of, double at) =>
                Search.Run(method, of, at, start, given.GetValue(Options.Seed));
            if (given.GetValue(Split) is not null && (given.GetValue(MethodName) ?? given.GetValue(Sweep)) is not null)
                throw new InputException("--split is solved exactly and on its own; leave out --method and --sweep.");
            if (given.GetValue(Split) is { } stock)
                SolveSplit.Run(given, stock, job, wear);
            else if (given.GetValue(MethodName) == "all")
                CompareMethods(given, job, method => Run(method, job, wear));
            else if (given.GetValue(Sweep) is { } sweep)
                SolveSweep.Run(given, sweep, job, wear, (of, at) =>
                    Run(given.Choice<Method>(MethodName) ?? Method.Exact, of, at)
                );
            else
                SolveOnce(given, job, given.Choice<Method>(MethodName) ?? Method.Exact, method =>
                    Run(method, job, wear)
                );
        });

    private static void SolveOnce(ParseResult given, Job job, Method method, Func<Method, Search> run)
    {
        var search = run(method);
        var multipliers = method == Method.Exact ? Sensitivity.Multipliers(job, search.Best) : [];
        // The sheet has this warning among its notes.
        if (given.GetValue(Options.AsJson))
            Output.WarnOfNoseMarks(given.GetValue(Options.JobFile)!, job, search.Best);
        given.SavePlot(() => RegionPlot.Of(job, search.Best, search.Path, given.Units()));
        object lives =
            method != Method.Taylor
                ? new { }
                : new
                {
                    OptimalLife = new[] { Objective.Throughput, Objective.Cost, Objective.Balanced }.ToDictionary(
                        o => o.Key(),
                        o =>
                            TaylorMethod.Optimum(job, o) is var (life, speed)
                                ? new { ToolLifeMin = life, SpeedMMin = speed }
                                : null
                    ),
                };
        given.Print(Output.Merge(ToJson(job, method, search), new { Multipliers = multipliers }, lives), () =>
            [
                .. method == Method.Taylor ? [Explanation.Taylor(job)] : Array.Empty<Sheet>(),
                Explanation.Regime(job, search.Best),
                .. CutsSheet.Of(job, [search.Best], given.Units()),
                Explanation.Uses(job, search.Best, multipliers),
            ]
        );
    }

    private static void CompareMethods(ParseResult given, Job job, Func<Method, Search> run)
    {
        var comparison = MethodComparison.Of(job, run);
        var exact = comparison.Runs[0].Search.Best;
        var path = comparison.Runs.FirstOrDefault(each => each.Method == Method.Newton)?.Search.Path ?? [];
        Output.WarnOfNoseMarks(given.GetValue(Options.JobFile)!, job, exact);
        given.SavePlot(() => RegionPlot.Of(job, exact, path, given.Units()));
        given.Print(
            comparison.Runs.Select(each =>
                Output.Merge(ToJson(job, each.Method, each.Search), new { each.Milliseconds })
            ),
            () => [comparison.ToSheet(given.Units())]
        );
    }

    private static JsonObject ToJson(Job job, Method method, Search search)
    {
        var best = search.Best;
        // The penalty methods and the genetic one stop just short of a limit, which still counts as touching it.
        var stopsShort = method is Method.Newton or Method.Gradient or Method.Genetic;
        return Output.Merge(
            RegimeJson.Of(job, best),
            new
            {
                Binding = stopsShort ? Limits.UsedTo(job, best, 0.995) : Solver.Binding(job, best),
                Broken = Limits.Broken(job, best),
                best.WearMm,
                Method = method,
                search.Steps,
            }
        );
    }
}
