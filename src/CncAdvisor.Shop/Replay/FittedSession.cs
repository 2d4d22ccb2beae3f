using CncAdvisor.Advising;
using CncAdvisor.Machining.Jobs;
using CncAdvisor.Machining.Reports;

namespace CncAdvisor.Shop.Replay;

/// <summary>A session with a simulated lathe fitted to each of its programs.</summary>
internal sealed class FittedSession
{
    private const int FewestPasses = 3;

    private readonly List<EdgeEnded> edges;

    public FittedSession(Replayer replayer)
    {
        var events = replayer.Events().Where(happened => happened is Pass or EdgeEnded or Revised).ToList();
        var advisor = replayer.Advisor;
        var passes = PassesIn(events);
        edges = EdgesIn(events);
        Programs =
        [
            .. WornPass
                .Of(passes, edges)
                .Where(worn => worn.Pass.Spent is not null && IsTurning(advisor, worn.Pass))
                .GroupBy(worn => worn.Pass.Program)
                .Where(program => program.Count() >= FewestPasses)
                .OrderByDescending(program => program.Count())
                .Select(program => new FittedLathe(advisor, [.. program])),
        ];
        if (Programs is [])
            throw new InputException(
                "The session has fewer than three passes of a turning tool with a job, which is too few to fit a lathe to; choose a longer session, or replay it with a plant file that gives the jobs."
            );
        LeftOut = [.. passes.Select(pass => pass.Program).Except(Programs.Select(program => program.Spec.Program))];
        From = passes[0].Start;
        To = passes[^1].Start.AddSeconds(passes[^1].Seconds);
    }

    /// <summary>The one with most passes comes first.</summary>
    public List<FittedLathe> Programs { get; }

    /// <summary>The programs that have too few passes with a job.</summary>
    public List<string> LeftOut { get; }

    public DateTimeOffset From { get; }
    public DateTimeOffset To { get; }

    public Sheet ToSheet()
    {
        string[] headers =
        [
            "Program",
            "Tool",
            "Passes",
            "Cut, mm",
            "Life against the job",
            "Load against the job",
            "Rise with wear against the job",
        ];
        var measured =
            $"{edges.Count(edge => edge.MeasuredWearMm is not null)} of {edges.Count} edges were measured; without that, life rests on the estimate.";
        return new("The fitted lathe", headers, [.. Programs.SelectMany(program => program.Rows())])
        {
            Notes = [measured],
        };
    }

    /// <summary>With their edges and wear as those stand once every change has been inferred or corrected.</summary>
    private static List<Pass> PassesIn(List<AdvisorEvent> events)
    {
        var passes = new List<Pass>();
        foreach (var happened in events)
        {
            if (happened is Pass pass)
                passes.Add(pass);
            if (happened is not Revised revised)
                continue;

            var newestFirst = Enumerable.Range(0, passes.Count).Reverse().Where(i => passes[i].Tool == revised.Tool);
            foreach (var (i, estimate) in newestFirst.Zip(revised.Passes.Reverse()))
                passes[i] = passes[i] with
                {
                    Edge = estimate.Edge,
                    EdgeMinutes = estimate.EdgeMinutes,
                    WearMm = estimate.WearMm,
                };
        }

        return passes;
    }

    /// <summary>As they stand once every correction has been made.</summary>
    private static List<EdgeEnded> EdgesIn(List<AdvisorEvent> events)
    {
        var edges = new List<EdgeEnded>();
        foreach (var happened in events)
        {
            if (happened is EdgeEnded ended)
                edges.Add(ended);
            if (happened is not Revised revised)
                continue;
            var replaced = edges.Where(edge => edge.Tool == revised.Tool).TakeLast(revised.EdgesReplaced).ToList();
            edges.RemoveAll(replaced.Contains);
            edges.AddRange(revised.Edges.Select(timed => timed.Event));
        }
        return edges;
    }

    private static bool IsTurning(Advisor advisor, Pass pass)
    {
        var kind = advisor
            .State.Tools.GetValueOrDefault(pass.Tool)
            ?.Programs.GetValueOrDefault(pass.Program)
            ?.Progress()
            ?.Kind;
        return kind <= OperationKind.Turning && advisor.JobFor(pass.Program, pass.Tool) is not null;
    }
}
