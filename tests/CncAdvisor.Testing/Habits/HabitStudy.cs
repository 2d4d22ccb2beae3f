using CncAdvisor.Advising;
using CncAdvisor.Advising.Wear;
using CncAdvisor.Simulator.Physics;
using CncAdvisor.Simulator.Studies;
using CncAdvisor.Testing.Safety;
using CncAdvisor.Testing.Savings;

namespace CncAdvisor.Testing.Habits;

/// <summary>One shop without the product and with it. Both meet the same edges.</summary>
/// <param name="Wear">With <paramref name="Changes"/>, of the roughing tool.</param>
public sealed record HabitRun(ulong Seed, Outturn Without, Outturn With, WearScore Wear, ChangeScore Changes)
{
    public double Saving => 1 - With.CostPerPart / Without.CostPerPart;
    public double MoreBad => With.BadShare - Without.BadShare;
}

/// <summary>What the product does for shops that keep their habits, from the first part that it sees.</summary>
public static class HabitStudy
{
    /// <summary>A run is as long as so many of the roughing tool's counts, within bounds.</summary>
    private const int Counts = 15;
    private const int FewestParts = 200;
    private const int MostParts = 900;

    public static List<HabitRun> Run(Habit habit, int firstSeed, int count) =>
        [.. Enumerable.Range(firstSeed, count).AsParallel().AsOrdered().Select(seed => Run(habit, (ulong)seed))];

    private static HabitRun Run(Habit habit, ulong seed)
    {
        var shop = new HabitShop(habit, seed);
        var lathe = shop.Start(shop.Advised);
        var advisor = new Advisor(shop.Settings);
        var estimates = new Estimates(lathe, RandomPart.Rougher);
        var changes = new ChangeTally(lathe, RandomPart.Rougher);
        void Advise(AdvisorInput input)
        {
            var events = advisor.Apply(input);
            estimates.Follow(events);
            changes.Follow(input, events);
        }

        var without = Run(shop.Kind, shop.Start(shop.Unadvised), _ => { });
        return new(seed, without, Run(shop.Kind, lathe, Advise), estimates.Score, changes.Score());
    }

    private static Outturn Run(KindOfShop shop, Lathe lathe, Action<AdvisorInput> advise)
    {
        var parts = Math.Clamp(Counts * shop.Counts[RandomPart.Rougher], FewestParts, MostParts);
        var judge = new Judge(shop.Jobs, lathe, shop.Counts.Keys);
        return judge.Outturn(ClosedLoop.Run("", lathe, (made, _) => made >= parts, advise));
    }
}
