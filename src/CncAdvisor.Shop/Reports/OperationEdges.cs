using CncAdvisor.Advising;
using CncAdvisor.Advising.Savings;
using CncAdvisor.Machining.Jobs;

namespace CncAdvisor.Shop.Reports;

/// <summary>The edges of one operation between two edits of its program, and the saving that they show.</summary>
public sealed class OperationEdges
{
    /// <param name="runs">Those that ended before the span count only for the record at 100%, and for the trial.</param>
    public OperationEdges(
        string machine,
        List<EdgeRun> runs,
        DateTimeOffset from,
        Costs costs,
        bool beforeAnEdit = false
    )
    {
        Runs = runs;
        AdvisedRuns = runs.FindAll(run => run.RanUnder == RanUnder.Advice && run.EndedAt >= from);
        Saving = new(machine, runs, AdvisedRuns, costs) { BeforeAnEdit = beforeAnEdit };
    }

    public List<EdgeRun> Runs { get; }
    public OperationSaving Saving { get; }
    internal List<EdgeRun> AdvisedRuns { get; }
}
