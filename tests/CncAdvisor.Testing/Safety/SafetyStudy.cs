using CncAdvisor.Advising.Guarding;

namespace CncAdvisor.Testing.Safety;

/// <summary>One seed's shop under advice, beside the same shop on its job's count.</summary>
/// <param name="LifeFactor">The true life over the job's.</param>
public sealed record SafetyRun(ulong Seed, JobSource Source, double LifeFactor, Outturn Advised, Outturn ByCount)
{
    public bool LifeIsNearTheJobs => LifeFactor is >= 0.7 and <= 1.3;

    public double Excess => Advised.BadShare - ByCount.BadShare;

    public double Saving => 1 - Advised.CostPerPart / ByCount.CostPerPart;
}

/// <summary>Follows advice in random shops with random slips. The judge is the simulator's truth, which owes nothing to the advisor's laws.</summary>
public static class SafetyStudy
{
    public const int Parts = 300;

    public static List<SafetyRun> Run(int firstSeed, int count) =>
        [.. Enumerable.Range(firstSeed, count).AsParallel().AsOrdered().Select(seed => Run((ulong)seed))];

    /// <summary>A shop that runs fixed overrides on its count, to show what the judge makes of reckless advice.</summary>
    public static Outturn Pushed(ulong seed, Overrides overrides) => Trial.Pushed(new Shop(seed), Parts, overrides);

    private static SafetyRun Run(ulong seed)
    {
        var shop = new Shop(seed);
        return new(seed, shop.Source, shop.LifeFactor, Trial.Advised(shop, Parts), Trial.ByCount(shop, Parts));
    }
}
