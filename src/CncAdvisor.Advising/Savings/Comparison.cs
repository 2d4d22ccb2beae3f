using CncAdvisor.Machining.Jobs;

namespace CncAdvisor.Advising.Savings;

/// <summary>One operation's edges under advice, against its own edges at 100%. Both are priced at today's costs.</summary>
public sealed class Comparison
{
    /// <summary>Of each kind. Fewer say next to nothing of how edges scatter.</summary>
    public const int FewestEdges = 3;
    public const double Confidence = 0.95;

    private readonly Costs costs;
    private readonly double deviations;

    private Comparison(IReadOnlyList<EdgeRun> advised, IReadOnlyList<EdgeRun> programmed, Costs costs)
    {
        this.costs = costs;
        Advised = FiguresOf(advised);
        Programmed = FiguresOf(programmed);
        deviations = Programmed.Cost.DeviationsFor(Advised.Cost, Confidence);
    }

    public Figures Advised { get; }
    public Figures Programmed { get; }

    public Amount SecondsSaved => Programmed.Seconds.Minus(Advised.Seconds, Confidence);
    public Amount PartsGained => Advised.PartsAnEdge.Minus(Programmed.PartsAnEdge, Confidence);
    public Amount CostSaved => CostSavedAt(Confidence);

    /// <summary>Null until there are enough edges of both kinds.</summary>
    public static Comparison? Of(IReadOnlyList<EdgeRun> advised, IReadOnlyList<EdgeRun> programmed, Costs costs) =>
        Math.Min(advised.Count, programmed.Count) >= FewestEdges ? new(advised, programmed, costs) : null;

    /// <summary>For one part.</summary>
    public Amount CostSavedAt(double confidence) => Programmed.Cost.Minus(Advised.Cost, confidence);

    /// <summary>In all, on some of the advised parts: so many of each edge.</summary>
    public Amount SavedOn(IEnumerable<(EdgeRun Run, int Parts)> some)
    {
        var parts = 0.0;
        var spent = 0.0;
        var squaredShares = 0.0;
        foreach (var (run, count) in some)
        {
            var share = (double)count / run.Parts;
            parts += count;
            spent += share * CostOf(run);
            squaredShares += share * share;
        }

        var variance = parts * parts * Programmed.Cost.Variance + squaredShares * Advised.Cost.Scatter;
        return new(parts * Programmed.Cost.Value - spent, deviations * Math.Sqrt(variance));
    }

    private double CostOf(EdgeRun run)
    {
        var minutes = run.Seconds / 60 + run.EdgeShare * costs.ToolChangeMin;
        return minutes * costs.MachinePerMin + run.EdgeShare * costs.Edge;
    }

    private Figures FiguresOf(IReadOnlyList<EdgeRun> runs) =>
        new(
            Seconds: new(runs, run => run.Seconds, run => run.Parts),
            PartsAnEdge: new(runs, run => run.Parts, run => run.EdgeShare),
            Cost: new(runs, CostOf, run => run.Parts)
        );

    /// <summary>The seconds and the cost are those of one part.</summary>
    public sealed record Figures(Ratio Seconds, Ratio PartsAnEdge, Ratio Cost);
}
