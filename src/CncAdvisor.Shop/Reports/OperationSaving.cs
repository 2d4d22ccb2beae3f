using CncAdvisor.Advising;
using CncAdvisor.Advising.Savings;
using CncAdvisor.Machining.Jobs;

namespace CncAdvisor.Shop.Reports;

/// <summary>What one operation's edges made at 100%, or under advice.</summary>
/// <param name="SecondsAPart">Of the cycle; null without an edge.</param>
public sealed record EdgeRecord(int Edges, int Parts, double? SecondsAPart, double? PartsAnEdge)
{
    public static EdgeRecord Of(IReadOnlyCollection<EdgeRun> runs)
    {
        if (runs.Count == 0)
            return new(0, 0, null, null);
        var parts = runs.Sum(run => run.Parts);
        return new(runs.Count, parts, runs.Sum(run => run.Seconds) / parts, parts / runs.Sum(run => run.EdgeShare));
    }
}

/// <summary>One operation, as it was between two edits of its program. What is not measured yet is null.</summary>
public sealed class OperationSaving
{
    private readonly Comparison? comparison;

    internal OperationSaving(string machine, List<EdgeRun> runs, List<EdgeRun> advised, Costs costs)
    {
        Machine = machine;
        Program = runs[0].Program;
        Tool = runs[0].Tool;
        var programmed = runs.FindAll(run => run.RanUnder == RanUnder.Program);
        Advised = EdgeRecord.Of(advised);
        Programmed = EdgeRecord.Of(programmed);
        comparison = Comparison.Of(advised, programmed, costs);
        Saved = SavedOn(advised.Select(run => (run, run.Parts)));
        EstimatedSaving = advised.Sum(run => run.EstimatedSaving);
        Trial = runs.Exists(run => run.InTrial) ? TrialResult.Of(runs, costs) : null;
    }

    public string Machine { get; }
    public string Program { get; }
    public string Tool { get; }

    /// <summary>The program has been edited since, and has a record of its own from then on.</summary>
    public bool BeforeAnEdit { get; init; }
    public EdgeRecord Programmed { get; }
    public EdgeRecord Advised { get; }
    public Amount? SecondsSavedAPart => comparison?.SecondsSaved;
    public Amount? PartsGainedAnEdge => comparison?.PartsGained;
    public Amount? CostSavedAPart => comparison?.CostSaved;
    public double? CostAPartAtProgram => comparison?.Programmed.Cost.Value;
    public Amount? Saved { get; }

    /// <summary>By the job's laws, on the same advised edges.</summary>
    public double EstimatedSaving { get; }
    public TrialResult? Trial { get; }

    internal Amount? SavedOn(IEnumerable<(EdgeRun Run, int Parts)> some) => comparison?.SavedOn(some);
}
