using CncAdvisor.Advising.Guarding.Rules;
using CncAdvisor.Machining.Jobs;
using CncAdvisor.Machining.Laws;

namespace CncAdvisor.Advising.Guarding;

/// <summary>All that the rules demand of one piece of advice.</summary>
internal sealed record Verdict(Ruling[] Rulings)
{
    public static Verdict Free { get; } = new([]);

    public Withdrawal? Withdrawal => Rulings.OfType<Withdrawal>().FirstOrDefault();

    public IEnumerable<Cap> Caps => Rulings.OfType<Cap>();

    /// <summary>For each override, the lowest of the caps.</summary>
    public Overrides Most => Caps.Aggregate(OverridePlanner.NoCap, (most, cap) => most.AtMost(cap.Most));

    private RoughnessCorrection? Correction => Rulings.OfType<RoughnessCorrection>().FirstOrDefault();

    public Verdict With(Ruling ruling) => new([.. Rulings, ruling]);

    public Verdict Without(Func<Ruling, bool> isLeftOut) => new([.. Rulings.Where(ruling => !isLeftOut(ruling))]);

    /// <summary>A job with the rules' bounds among its limits.</summary>
    public Job Bind(Job job) =>
        job with
        {
            Limits = job.Limits with
            {
                MaxRoughnessUm = Correction is { } corrected ? corrected.MaxRoughnessUm : job.Limits.MaxRoughnessUm,
                Ruled = [.. Rulings.OfType<Bound>().Select(bound => bound.Limit)],
            },
        };

    /// <summary>The ruling behind a limit; null for one of the job's own.</summary>
    public Ruling? RulingFor(Limit limit) =>
        limit is { Quantity: Quantity.Roughness, Law: null }
            ? Correction
            : Rulings.OfType<Bound>().FirstOrDefault(bound => bound.Limit == limit);
}
