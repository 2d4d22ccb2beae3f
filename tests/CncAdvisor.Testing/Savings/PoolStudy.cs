using CncAdvisor.Advising;
using CncAdvisor.Advising.Tooling.Pooling;
using CncAdvisor.Advising.Wear;
using CncAdvisor.Machining;
using CncAdvisor.Simulator.Physics;
using CncAdvisor.Simulator.Studies;
using CncAdvisor.Testing.Safety;

namespace CncAdvisor.Testing.Savings;

/// <summary>How the roughing tool's estimate met its true wear over a new lathe's first edges, which nobody measures.</summary>
/// <param name="Pooled">After three other lathes have run.</param>
/// <param name="WithABadLathe">After a fourth too, whose gauge reads far too little.</param>
public sealed record PoolRun(WearScore Alone, WearScore Pooled, WearScore WithABadLathe);

/// <summary>
/// A plant of lathes with one insert in one metal, each with a load gain and a life of its own. The plant's count may be far
/// from that life.
/// </summary>
public sealed class PoolStudy
{
    private const int OtherLathes = 3;
    private const int EdgesOfEach = 6;
    private const int FirstEdges = 3;

    private const double BadGaugeFactor = 0.6;

    // In logarithms: how far the plant's lives may be from its count, and the deviation of a lathe's lives and sensitivity from the plant's.
    private const double CountError = 0.3;
    private const double LatheScatter = 0.05;

    private readonly KindOfShop shop;
    private readonly AdvisorSettings settings;
    private readonly double lifeFactor;
    private readonly ulong seed;

    private PoolStudy(ulong seed)
    {
        this.seed = seed;
        shop = new KindOfShop(ShopKind.MeasuresEveryThirdEdge, seed);
        lifeFactor = Math.Exp(new Chance(seed ^ 0x9001).Between(-CountError, CountError));
        var listed = shop.Settings.Learn!;
        settings = shop.Settings with
        {
            Learn = listed with { Tools = [listed.Tools[0] with { Insert = "CNMG 120408 P25" }] },
        };
    }

    /// <param name="measuresEvery">Of the other lathes' edges; null for none.</param>
    public static List<PoolRun> Run(int firstSeed, int count, int? measuresEvery) =>
        [
            .. Enumerable
                .Range(firstSeed, count)
                .AsParallel()
                .AsOrdered()
                .Select(seed => new PoolStudy((ulong)seed).Run(measuresEvery)),
        ];

    private PoolRun Run(int? measuresEvery)
    {
        var pool = new Pool();
        var alone = NewLathe(pool);
        for (var number = 1; number <= OtherLathes; number++)
            Run(new InsertPool(pool, $"{number}"), number, EdgesOfEach, new Gauge(measuresEvery));
        var pooled = NewLathe(pool);
        Run(new InsertPool(pool, "bad"), OtherLathes + 1, EdgesOfEach, new Gauge(every: 1, BadGaugeFactor));
        return new(alone, pooled, NewLathe(pool));
    }

    private WearScore NewLathe(Pool pool)
    {
        var inserts = new InsertPool(pool, "new");
        var score = Run(inserts, number: 0, FirstEdges, new Gauge(every: null));
        inserts.Leave();
        return score;
    }

    private WearScore Run(InsertPool inserts, int number, int edges, Gauge gauge)
    {
        var lathe = new Lathe(SpecOf(number));
        var advisor = new Advisor(settings);
        var estimates = new Estimates(lathe, RandomPart.Rougher);
        void Give(AdvisorInput input)
        {
            var events = advisor.Apply(input);
            estimates.Follow(events);
            if (inserts.After(advisor, events) is { } pooled)
                Give(pooled);
        }
        ClosedLoop.Run("", lathe, (_, used) => used >= edges, input => Give(gauge.Pass(input)));
        return estimates.Score;
    }

    private LatheSpec SpecOf(int number)
    {
        var chance = new Chance(seed * 1000 + (ulong)number);
        double Off() => Math.Exp(LatheScatter * chance.Normal());
        var rougher = shop.Spec.Tools[0];
        return shop.Spec with
        {
            Seed = chance.Fork().State,
            Gain = chance.Between(0.7, 1.3),
            Calls = [shop.Jobs.CallOf(rougher.Name)],
            Tools = [rougher with { LifeFactor = rougher.LifeFactor * lifeFactor * Off(), Sensitivity = Off() }],
        };
    }
}
