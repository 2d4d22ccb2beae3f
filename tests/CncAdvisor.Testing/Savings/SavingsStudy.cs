using CncAdvisor.Advising;
using CncAdvisor.Advising.Wear;
using CncAdvisor.Simulator.Physics;
using CncAdvisor.Simulator.Studies;
using CncAdvisor.Testing.Safety;

namespace CncAdvisor.Testing.Savings;

/// <summary>One shop by its own practice, under advice, and under the oracle. All three meet the same edges.</summary>
/// <param name="Wear">How the roughing tool's estimate met its true wear.</param>
public sealed record SavingsRun(ulong Seed, Outturn ByCount, Outturn Advised, Outturn Oracle, WearScore Wear)
{
    public double Saving => 1 - Advised.CostPerPart / ByCount.CostPerPart;

    public double OraclesSaving => 1 - Oracle.CostPerPart / ByCount.CostPerPart;
}

/// <summary>What following advice saves on whole programs, from the first part that the advisor sees.</summary>
public static class SavingsStudy
{
    /// <summary>A run is as long as so many of the roughing tool's counts, within bounds.</summary>
    private const int Counts = 20;
    private const int FewestParts = 300;
    private const int MostParts = 1200;

    public static List<SavingsRun> Run(ShopKind kind, int firstSeed, int count, Variation? variation = null) =>
        [
            .. Enumerable
                .Range(firstSeed, count)
                .AsParallel()
                .AsOrdered()
                .Select(seed => Run(kind, (ulong)seed, variation ?? Variation.None)),
        ];

    /// <summary>The share of the oracle's saving that the advisor makes, over all runs.</summary>
    public static double ShareOfOracle(this List<SavingsRun> runs) =>
        runs.Sum(run => run.Saving) / runs.Sum(run => run.OraclesSaving);

    private static SavingsRun Run(ShopKind kind, ulong seed, Variation variation)
    {
        var shop = new KindOfShop(kind, seed);
        var (advised, wear) = Advised(shop, variation);
        return new(seed, ByCount(shop), advised, ByOracle(shop), wear);
    }

    private static Outturn ByCount(KindOfShop shop) => Run(shop, new Lathe(shop.Spec.OnACount(shop.Counts)), _ => { });

    private static (Outturn, WearScore) Advised(KindOfShop shop, Variation variation)
    {
        var lathe = new Lathe(variation.Of(shop.Spec));
        var advisor = new Advisor(variation.Of(shop.Settings));
        var gauge = new Gauge(variation.MeasuresEveryEdge ? 1 : shop.MeasuresEvery);
        var estimates = new Estimates(lathe, RandomPart.Rougher);
        var oracles = new Oracles(shop, lathe);
        AdvisorEvent Varied(AdvisorEvent happened) =>
            happened is AdviceIssued issued ? issued with { Advice = variation.Of(issued.Advice, oracles) } : happened;
        void Advise(AdvisorInput input) => estimates.Follow(Array.ConvertAll(advisor.Apply(gauge.Pass(input)), Varied));
        return (Run(shop, lathe, Advise), estimates.Score);
    }

    private static Outturn ByOracle(KindOfShop shop)
    {
        var lathe = new Lathe(shop.Spec);
        var oracles = new Oracles(shop, lathe);
        void Advise(string tool) => lathe.Receive(oracles.Next(tool));
        shop.Jobs.Tools.ForEach(Advise);
        lathe.PassEnded += pass => Advise(pass.Tool.Name);
        return Run(shop, lathe, input =>
        {
            if (input is EdgeChanged change)
                Advise(change.Tool);
        });
    }

    private static Outturn Run(KindOfShop shop, Lathe lathe, Action<AdvisorInput> advise)
    {
        var parts = Math.Clamp(Counts * shop.Counts[RandomPart.Rougher], FewestParts, MostParts);
        var judge = new Judge(shop.Jobs, lathe, shop.Counts.Keys);
        return judge.Outturn(ClosedLoop.Run("", lathe, (made, _) => made >= parts, advise));
    }
}
