using CncAdvisor.Advising;

namespace CncAdvisor.Shop.Replay;

/// <summary>A pass with its edge's wear before it. One edge may cut in several programs, and each is charged what it wore.</summary>
/// <param name="BeforeMm">After the edge's pass before, in any program; null if the session shows none.</param>
/// <param name="EndsItsEdge">The tool's next pass was on another edge.</param>
/// <param name="MeasuredWearMm">Of the edge as it came out, if this was its last pass.</param>
internal sealed record WornPass(Pass Pass, double? BeforeMm, bool EndsItsEdge, double? MeasuredWearMm)
{
    /// <summary>Those that have an estimate of their wear, in their order.</summary>
    public static IEnumerable<WornPass> Of(List<Pass> passes, List<EdgeEnded> edges) =>
        passes
            .Where(pass => pass.WearMm is not null)
            .GroupBy(pass => pass.Tool)
            .SelectMany(tool => OfOneTool([.. tool], edges))
            .OrderBy(worn => worn.Pass.Start);

    /// <summary>As in the simulator, an edge counts by the share of its limit that it wore, and in full once it is out.</summary>
    public double EdgesUsed(double wearLimitMm)
    {
        double Share(double wearMm) => Math.Min(1, wearMm / wearLimitMm);
        var startedWorn = Pass.EdgeMinutes > 1.5 * Pass.CuttingSeconds / 60;
        var before = BeforeMm ?? (startedWorn ? Pass.WearMm!.Value : 0);
        return (EndsItsEdge ? 1 : Share(Pass.WearMm!.Value)) - Share(before);
    }

    private static IEnumerable<WornPass> OfOneTool(List<Pass> passes, List<EdgeEnded> edges)
    {
        foreach (var (index, pass) in passes.Index())
        {
            var before = passes.ElementAtOrDefault(index - 1);
            var next = passes.ElementAtOrDefault(index + 1);
            var ended =
                next?.Edge == pass.Edge ? null : edges.Find(edge => (edge.Tool, edge.Edge) == (pass.Tool, pass.Edge));
            yield return new(
                pass,
                BeforeMm: before?.Edge == pass.Edge ? before.WearMm : null,
                EndsItsEdge: next is not null && next.Edge != pass.Edge,
                ended?.MeasuredWearMm
            );
        }
    }
}
