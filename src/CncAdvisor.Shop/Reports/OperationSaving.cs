using System.Text.Json.Serialization;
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

    /// <param name="runs">Those that ended before the span count only for the record at 100%, and for the trial.</param>
    public OperationSaving(string machine, List<EdgeRun> runs, DateTimeOffset from, Costs costs)
    {
        Machine = machine;
        Runs = runs;
        AdvisedRuns = runs.FindAll(run => run.RanUnder == RanUnder.Advice && run.EndedAt >= from);
        var programmed = runs.FindAll(run => run.RanUnder == RanUnder.Program);
        Advised = EdgeRecord.Of(AdvisedRuns);
        Programmed = EdgeRecord.Of(programmed);
        comparison = Comparison.Of(AdvisedRuns, programmed, costs);
        Trial = runs.Exists(run => run.InTrial) ? TrialResult.Of(runs, costs) : null;
    }

    public string Machine { get; }
    public string Program => Runs[0].Program;
    public string Tool => Runs[0].Tool;

    /// <summary>The program has been edited since, and has a record of its own from then on.</summary>
    public bool BeforeAnEdit { get; init; }
    public EdgeRecord Programmed { get; }
    public EdgeRecord Advised { get; }
    public Amount? SecondsSavedAPart => comparison?.SecondsSaved;
    public Amount? PartsGainedAnEdge => comparison?.PartsGained;
    public Amount? CostSavedAPart => comparison?.CostSaved;
    public double? CostAPartAtProgram => comparison?.Programmed.Cost.Value;
    public Amount? Saved => SavedOn(AdvisedRuns.Select(run => (run, run.Parts)));

    /// <summary>By the job's laws, on the same advised edges.</summary>
    public double EstimatedSaving => AdvisedRuns.Sum(run => run.EstimatedSaving);
    public TrialResult? Trial { get; }

    [JsonIgnore]
    public List<EdgeRun> Runs { get; }
    internal List<EdgeRun> AdvisedRuns { get; }

    internal Amount? SavedOn(IEnumerable<(EdgeRun Run, int Parts)> some) => comparison?.SavedOn(some);
}
