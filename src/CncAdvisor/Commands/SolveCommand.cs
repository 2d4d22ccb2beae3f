using System.CommandLine;
using System.Diagnostics;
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

    public static Command Create() =>
        new Command("solve", "Find the best speed and feed for a job")
        {
            Options.JobFile,
            Options.Wear,
            MethodName,
            Start,
            Sweep,
            Options.Seed,
            Options.AsJson,
            Options.Plot,
        }.Does(given =>
        {
            var (job, wear) = (JsonFile.Read<Job>(given.GetValue(Options.JobFile)!), given.GetValue(Options.Wear));
            var start = given.Numbers(Start, 2) is [var speed, var feed] ? (speed, feed) : ((double, double)?)null;
            if (start is (<= 0, _) or (_, <= 0))
                throw new InputException("--start needs a speed and a feed above 0, such as 15,0.12.");
            Search Run(Method method, Job of, double at) =>
                Search.Run(method, of, at, start, given.GetValue(Options.Seed));
            if (given.GetValue(MethodName) == "all")
                CompareMethods(given, job, method => Run(method, job, wear));
            else if (given.GetValue(Sweep) is { } sweep)
                SweepOver(given, sweep, job, wear, (of, at) =>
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
        given.SavePlot(() => RegionPlot.Of(job, search.Best, search.Path, Units.Metric));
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
                Explanation.Uses(job, search.Best, multipliers),
            ]
        );
    }

    private static void CompareMethods(ParseResult given, Job job, Func<Method, Search> run)
    {
        var runs = Enum.GetValues<Method>()
            .Where(method => Search.Objection(method, job) is null)
            .Select(method =>
            {
                // The first run pays for compiling the code, which is not the method's time.
                if (method != Method.Genetic)
                    run(method);
                var clock = Stopwatch.StartNew();
                return (Method: method, Search: run(method), Ms: clock.Elapsed.TotalMilliseconds);
            })
            .ToList();
        given.SavePlot(() =>
            RegionPlot.Of(
                job,
                runs[0].Search.Best,
                runs.Find(r => r.Method == Method.Newton).Search?.Path ?? [],
                Units.Metric
            )
        );
        given.Print(runs.Select(r => Output.Merge(ToJson(job, r.Method, r.Search), new { Milliseconds = r.Ms })), () =>
            [
                new Sheet(
                    $"Methods, for {job.Objective.Key()}",
                    ["Method", "v, m/min", "s, mm/rev", "Worse than exact, %", "Steps", "Time, ms", "Breaks"],
                    [
                        .. runs.Select(r =>
                            r.Search.Best is var best
                                ? (object?[])
                                    [
                                        r.Method.Key(),
                                        best.SpeedMMin,
                                        best.FeedMmRev,
                                        Math.Round(
                                            100
                                                * (
                                                    best.Score(job.Objective) / runs[0].Search.Best.Score(job.Objective)
                                                    - 1
                                                ),
                                            3
                                        ) + 0.0,
                                        r.Search.Steps,
                                        Math.Round(r.Ms, 2),
                                        string.Join(" ", Limits.Broken(job, best)),
                                    ]
                                : []
                        ),
                    ]
                )
                {
                    Notes =
                    [
                        .. Enum.GetValues<Method>()
                            .Where(method => Search.Objection(method, job) is not null)
                            .Select(method => $"Not {method.Key()}: {Search.Objection(method, job)}."),
                    ],
                },
            ]
        );
    }

    private static void SweepOver(ParseResult given, string sweep, Job job, double wear, Func<Job, double, Search> run)
    {
        if (sweep.Split('=') is not [var name, var list])
            throw new InputException($"--sweep is \"{sweep}\"; write it as diameter=30,45,60 or diameter=30:60:5.");
        var key = name is "wear" or "wearMm" ? "wear" : JobEdit.Resolve(name);
        var values =
            !list.Contains(':') ? Options.ParseNumbers("--sweep", list, ',', null)
            : Options.ParseNumbers("--sweep", list, ':', 3) is [var from, var to, var step]
            && Math.Abs((to - from) / step) is <= 1000 and var count
                ?
                [
                    .. Enumerable
                        .Range(0, (int)(count + 1e-9) + 1)
                        .Select(i => Math.Round(from + i * Math.CopySign(step, to - from), 10)),
                ]
            : throw new InputException("--sweep has more than 1000 values; take a larger step.");
        if (key == "wear" && values.Any(value => value is < 0 or > 5))
            throw new InputException("--sweep needs wear from 0 to 5 mm.");
        var rows = values
            .Select(value =>
            {
                var (of, at) = key == "wear" ? (job, value) : (JobEdit.With(job, key, value), wear);
                var best = Solver.Best(of, at) is null ? null : run(of, at).Best;
                return (
                    Value: value,
                    Best: best,
                    Limits: best is null ? Solver.Conflict(of, at) : Solver.Binding(of, best)
                );
            })
            .ToList();
        given.SavePlot(() =>
            new Chart($"The objective against {key}", Chart.Axis(key), Chart.Axis($"Objective: {job.Objective.Key()}"))
                .Line(
                    null,
                    rows.Where(r => r.Best is not null)
                        .Select(r =>
                            (
                                r.Value,
                                job.Objective == Objective.FeedRate
                                    ? r.Best!.FeedRateMmMin
                                    : r.Best!.Score(job.Objective)
                            )
                        ),
                    Chart.Blue,
                    marker: OxyPlot.MarkerType.Circle
                )
                .ToSvg()
        );
        given.Print(
            rows.Select(r =>
                Output.Merge(
                    new { Key = key, r.Value },
                    r.Best ?? (object)new { },
                    r.Best is null ? new { Conflict = r.Limits } : new { Binding = r.Limits }
                )
            ),
            () =>
                [
                    new Sheet(
                        $"Sweep over {key}",
                        [
                            key,
                            "n, rpm",
                            "s, mm/rev",
                            "v, m/min",
                            "Feed rate, mm/min",
                            "Time, min",
                            "Cost",
                            "Energy, kWh",
                            "Binds",
                        ],
                        [
                            .. rows.Select(r =>
                                (object?[])
                                    [
                                        r.Value,
                                        r.Best?.Rpm,
                                        r.Best?.FeedMmRev,
                                        r.Best?.SpeedMMin,
                                        r.Best?.FeedRateMmMin,
                                        r.Best?.TimePerPartMin,
                                        r.Best?.CostPerPart,
                                        r.Best?.EnergyKwh,
                                        (r.Best is null ? "no regime: " : "") + string.Join(" ", r.Limits),
                                    ]
                            ),
                        ]
                    ),
                ]
        );
    }

    /// <summary>The penalty methods and the genetic one stop just short of a limit, which still counts as touching it.</summary>
    private static JsonObject ToJson(Job job, Method method, Search search) =>
        Output.Merge(
            search.Best,
            new
            {
                Binding = method is Method.Newton or Method.Gradient or Method.Genetic
                    ? Limits.UsedTo(job, search.Best, 0.995)
                    : Solver.Binding(job, search.Best),
                Broken = Limits.Broken(job, search.Best),
                search.Best.WearMm,
                Method = method,
                search.Steps,
            }
        );
}
