using CncAdvisor.Machining.Jobs;

namespace CncAdvisor.Advising.Savings;

public enum TrialVerdict
{
    TooFewEdges,
    WithinChance,
    AdviceIsCheaper,
    ProgramIsCheaper,
}

/// <summary>What the edges that a trial has alternated say so far.</summary>
/// <param name="CostSaved">For one part, with the interval that the verdict rests on.</param>
public sealed record TrialResult(int AdvisedEdges, int ProgrammedEdges, Amount? CostSaved)
{
    /// <summary>
    /// People look after every edge and stop at the first verdict, and each look is another chance to be fooled. At this
    /// level, about one trial in twenty gives a false verdict within thirty edges of each kind.
    /// </summary>
    public const double Confidence = 0.995;

    public TrialVerdict Verdict =>
        CostSaved switch
        {
            null => TrialVerdict.TooFewEdges,
            { Low: > 0 } => TrialVerdict.AdviceIsCheaper,
            { High: < 0 } => TrialVerdict.ProgramIsCheaper,
            _ => TrialVerdict.WithinChance,
        };

    /// <param name="runs">Of one operation.</param>
    public static TrialResult Of(IEnumerable<EdgeRun> runs, Costs costs)
    {
        var arms = runs.Where(run => run.InTrial).ToLookup(run => run.RanUnder);
        List<EdgeRun> advised = [.. arms[RanUnder.Advice]];
        List<EdgeRun> programmed = [.. arms[RanUnder.Program]];
        return new(advised.Count, programmed.Count, Comparison.Of(advised, programmed, costs)?.CostSavedAt(Confidence));
    }
}
