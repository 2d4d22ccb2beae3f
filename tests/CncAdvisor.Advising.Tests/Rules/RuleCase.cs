using CncAdvisor.Advising.Guarding.Rules;
using CncAdvisor.Machining.Jobs;

namespace CncAdvisor.Advising.Tests.Rules;

/// <summary>What one rule alone demands of a lathe that has run some parts as programmed.</summary>
internal sealed class RuleCase(Situation situation, IEnumerable<Ruling?> rulings)
{
    public List<Ruling> Rulings { get; } = [.. rulings.OfType<Ruling>()];

    public string Reasons => string.Join("; ", Rulings.Select(ruling => ruling.Reason).Distinct());

    public string Remedies => string.Join("; ", Rulings.Select(ruling => ruling.Remedy).Distinct());

    public double MostFeedPct => Percents().Last(pct => Allows(new(100, pct)));
    public double LeastFeedPct => Percents().First(pct => Allows(new(100, pct)));
    public double MostSpindlePct => Percents().Last(pct => Allows(new(pct, 100)));
    public double LeastSpindlePct => Percents().First(pct => Allows(new(pct, 100)));

    public static Bench Watching(Job job, Func<LatheSpec, LatheSpec>? lathe = null) =>
        new(Examples.SettingsFor(job) with { Mode = AdviceMode.Monitor }, lathe);

    public static Bench Watching(Part part, Func<LatheSpec, LatheSpec>? lathe = null) =>
        new(Examples.Learning with { Mode = AdviceMode.Monitor }, lathe, part: part);

    public static RuleCase Of(
        Func<Situation, IEnumerable<Ruling?>> rule,
        Bench bench,
        string tool = "1",
        double wearMm = 0.1,
        Overrides? standing = null
    )
    {
        var advisor = bench.Advisor;
        var program = bench.Lathe.Control.Program;
        advisor.State.Guard.SlotFor(program, tool);
        var situation = advisor.SituationFor(program, tool)! with
        {
            Standing = standing ?? Overrides.None,
            WearMm = wearMm,
        };
        return new(situation, rule(situation));
    }

    public bool Allows(Overrides overrides) =>
        Rulings.TrueForAll(ruling =>
            ruling switch
            {
                Cap cap => !overrides.Exceeds(cap.Most),
                Bound bound => bound.Limit.Use(situation.Job, situation.Operation.RegimeAt(overrides, situation.WearMm))
                    <= 1,
                _ => ruling is not Withdrawal,
            }
        );

    private static IEnumerable<double> Percents() => Enumerable.Range(1, 400).Select(pct => (double)pct);
}
