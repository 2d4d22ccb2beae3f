using CncAdvisor.Advising;
using CncAdvisor.Advising.Wear;
using CncAdvisor.Simulator.Studies;
using CncAdvisor.Testing.Safety;
using CncAdvisor.Testing.Savings;

namespace CncAdvisor.Testing.Habits;

/// <summary>Of the finishing tool.</summary>
public sealed record SizeRun(ulong Seed, WearScore Wear, int Changes, int Found, int Invented, int OffsetQueries);

/// <summary>
/// A random shop with a mute meter that reports no edge change, and keeps its finished diameter with a wear offset. It stands
/// overnight after every few hours of work, so that many edges meet a cold start.
/// </summary>
public sealed record SizeStudy
{
    private const int Counts = 10;
    private const int FewestParts = 250;
    private const int MostParts = 900;
    private const int PartsAstray = 2;

    private static readonly TimeSpan Day = TimeSpan.FromHours(4);
    private static readonly TimeSpan Night = TimeSpan.FromHours(6);

    /// <summary>From cold to warm. Every other seed has it the other way.</summary>
    public double HeatDriftMm { get; init; }

    public bool ShowsOffsets { get; init; } = true;
    public bool ZeroesOffset { get; init; } = true;
    public bool ReportsSizes { get; init; }
    public bool IsCountMistyped { get; init; }

    public List<SizeRun> Run(int firstSeed, int count) =>
        [.. Enumerable.Range(firstSeed, count).AsParallel().AsOrdered().Select(seed => Run((ulong)seed))];

    private SizeRun Run(ulong seed)
    {
        var habit = new Habit(
            (Changes)(seed % 3),
            Reports.Never,
            IsMute: true,
            IsCountMistyped ? Quirk.MistypedCount : default
        );
        var shop = new HabitShop(habit, seed);
        var size = new KeptSize(IsBore: seed % 5 == 0, ZeroesOffset, ReportsSizes);
        var lathe = shop.Start(size.In(shop.Advised) with { HeatDriftMm = seed % 2 == 0 ? HeatDriftMm : -HeatDriftMm });
        var advisor = new Advisor(size.In(shop.Settings));
        var estimates = new Estimates(lathe, RandomPart.Finisher);
        List<int> changes = [],
            ends = [];
        var queries = 0;
        var morning = lathe.Spec.Start;
        lathe.EdgeRemoved += (tool, _) => changes.AddRange(tool == RandomPart.Finisher ? [lathe.PartsMade] : []);
        void Advise(AdvisorInput input)
        {
            var events = advisor.Apply(
                input is Sample sample && !ShowsOffsets ? sample with { WearOffsetXMm = null } : input
            );
            estimates.Follow(events);
            queries += events.OfType<Alert>().Count(alert => alert.Kind == AlertKind.OffsetQueried);
            if (events.OfType<EdgeEnded>().Any(ended => ended.Tool == RandomPart.Finisher))
                ends.Add(lathe.PartsMade + 1 - advisor.State.Tools[RandomPart.Finisher].Passes);
            if (input is not Sample { IsFeeding: true } || input.Time - morning < Day)
                return;
            lathe.StopBeforeNextPart(Night.TotalSeconds);
            morning = input.Time + Night;
        }
        var parts = Math.Clamp(Counts * shop.Kind.Counts[RandomPart.Finisher], FewestParts, MostParts);
        ClosedLoop.Run("", lathe, (made, _) => made >= parts, Advise);
        var found = changes.Count(part => ends.Exists(end => Math.Abs(end - part) <= PartsAstray));
        return new(seed, estimates.Score, changes.Count, found, Math.Max(0, ends.Count - found), queries);
    }
}
