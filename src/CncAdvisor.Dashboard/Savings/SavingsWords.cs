using CncAdvisor.Advising.Savings;
using CncAdvisor.Dashboard.Components;
using CncAdvisor.Shop.Plants;
using CncAdvisor.Shop.Reports;
using static System.FormattableString;

namespace CncAdvisor.Dashboard.Savings;

/// <summary>Measured figures as people read them: never without their interval.</summary>
internal static class SavingsWords
{
    public const string Method =
        "Measured from whole edges: the seconds that each tool really took of the cycle, and the parts that each edge really made, under advice and at 100%, priced at today's costs. Ranges are 95% intervals. Scrap and energy are not counted.";

    public static string Range(Amount sum) => $"{BookTerms.Figure(sum.Low)} to {BookTerms.Figure(sum.High)}";

    public static string WithRange(Amount? sum) =>
        sum is { } known ? $"{BookTerms.Figure(known.Value)} ({Range(known)})" : "not measured";

    public static string Signed(Amount? change, string format)
    {
        string Text(double value) =>
            value.ToString($"+{format};-{format};0", System.Globalization.CultureInfo.InvariantCulture);
        return change is { } known ? $"{Text(known.Value)} ({Text(known.Low)} to {Text(known.High)})" : "–";
    }

    /// <summary>What the record says of an operation, or what it still lacks.</summary>
    public static string Finding(OperationSaving operation) =>
        operation switch
        {
            { Advised.Edges: 0 } => "No edge has run under advice, so nothing was saved.",
            { Saved.Low: > 0 } => "It has cost less under advice.",
            { Saved.High: < 0 } => "It has cost more under advice.",
            { Saved: not null } => "The difference is within chance.",
            { Programmed.Edges: < Comparison.FewestEdges } =>
                $"It needs {Words.Count(Comparison.FewestEdges - operation.Programmed.Edges, "more edge")} at 100%; a trial gives them.",
            _ => $"It needs {Words.Count(Comparison.FewestEdges - operation.Advised.Edges, "more edge")} under advice.",
        };

    public static string Of(TrialResult trial, BookTerms terms)
    {
        var edges = $"{Words.Count(trial.AdvisedEdges, "edge")} under advice and {trial.ProgrammedEdges} as programmed";
        var apart = trial.CostSaved is { } saved ? $"{APart(Math.Abs(saved.Value))} {terms.Currency}".TrimEnd() : null;
        return trial.Verdict switch
        {
            TrialVerdict.AdviceIsCheaper => $"Beyond chance: advice is cheaper, by {apart} a part, after {edges}.",
            TrialVerdict.ProgramIsCheaper =>
                $"Beyond chance: the program is cheaper, by {apart} a part, after {edges}.",
            TrialVerdict.WithinChance => $"Still within chance, after {edges}.",
            _ => $"Too early to say, after {edges}. It takes at least {Comparison.FewestEdges} of each.",
        };
    }

    public static string APart(double cost) => Invariant($"{cost:0.000}");
}
