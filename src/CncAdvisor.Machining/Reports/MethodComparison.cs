using System.Diagnostics;
using CncAdvisor.Machining.Input;
using CncAdvisor.Machining.Jobs;
using CncAdvisor.Machining.Laws;
using CncAdvisor.Machining.Methods;

namespace CncAdvisor.Machining.Reports;

public sealed record MethodRun(Method Method, Search Search, double Milliseconds);

/// <summary>Every method that can take a job, side by side.</summary>
/// <param name="Runs">The exact method's is the first.</param>
public sealed record MethodComparison(Job Job, IReadOnlyList<MethodRun> Runs)
{
    public static MethodComparison Of(Job job, Func<Method, Search> run)
    {
        var usable = Enum.GetValues<Method>().Where(method => Search.Objection(method, job) is null);
        return new(job, [.. usable.Select(method => Timed(method, run))]);
    }

    public Sheet ToSheet(Units units)
    {
        var regime = new RegimeColumns(Job, units);
        string[] headers = ["Method", .. regime.Headers, "Worse than exact, %", "Steps", "Time, ms", "Breaks"];
        var objections =
            from method in Enum.GetValues<Method>()
            let objection = Search.Objection(method, Job)
            where objection is not null
            select $"Not {method.Key()}: {objection}.";
        return new($"Methods, for {Job.Objective.Key()}", headers, [.. Runs.Select(run => RowOf(run, regime))])
        {
            Notes = [.. objections],
        };
    }

    private static MethodRun Timed(Method method, Func<Method, Search> run)
    {
        // The first run pays for compiling the code, which is not the method's time.
        if (method != Method.Genetic)
            run(method);
        var clock = Stopwatch.StartNew();
        return new(method, run(method), clock.Elapsed.TotalMilliseconds);
    }

    private object?[] RowOf(MethodRun run, RegimeColumns regime)
    {
        var best = run.Search.Best;
        var overExact = best.Score(Job.Objective) / Runs[0].Search.Best.Score(Job.Objective);
        return
        [
            run.Method.Key(),
            .. regime.Of(best),
            Math.Round(100 * (overExact - 1), 3),
            run.Search.Steps,
            Math.Round(run.Milliseconds, 2),
            string.Join(" ", Limits.Broken(Job, best)),
        ];
    }
}
