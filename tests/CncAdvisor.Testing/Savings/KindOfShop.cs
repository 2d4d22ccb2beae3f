using CncAdvisor.Advising;
using CncAdvisor.Machining;
using CncAdvisor.Machining.Jobs;
using CncAdvisor.Simulator.Physics;
using CncAdvisor.Testing.Safety;

namespace CncAdvisor.Testing.Savings;

public enum ShopKind
{
    Cautious,
    TooHard,
    NearTheSpindlesLimit,
    MeasuresEveryThirdEdge,
}

/// <summary>A random shop of one kind, which is known only through `learn`.</summary>
internal sealed class KindOfShop
{
    /// <summary>Nobody runs a job at fewer parts an edge.</summary>
    private const double FewestTypicalParts = 7;

    /// <summary>A shop's count is up to this share off the one that 19 edges in 20 reach.</summary>
    private const double CountError = 0.1;

    public KindOfShop(ShopKind kind, ulong seed, double wearLimitMm = 0.4)
    {
        var chance = new Chance(seed * 104_729 + (ulong)kind);
        var costs = new Costs
        {
            MachinePerMin = chance.Between(1, 2),
            Edge = chance.Between(3, 8),
            ToolChangeMin = chance.Between(1, 3),
        };
        var netPct = kind == ShopKind.NearTheSpindlesLimit ? chance.Between(70, 82) : chance.Between(25, 55);
        var jobs = TrueJobs.Draw(chance, costs) with { WearLimitMm = wearLimitMm };
        Jobs = (jobs with { Laws = jobs.Laws with { FeedForce = Metal.DrawFeedForce(chance) } }).OnALathe(
            netPct,
            chance
        );

        var scatter = chance.Between(0.12, 0.3);
        TypicalParts = Jobs.Tools.ToDictionary(
            tool => tool,
            tool => Math.Max(FewestTypicalParts, chance.In(LifeOverEconomic(kind)) * EconomicParts(tool))
        );
        var sureShare = Math.Exp(-TrueJobs.CountDeviations * scatter);
        Counts = TypicalParts.ToDictionary(
            tool => tool.Key,
            tool => (int)Math.Round(tool.Value * sureShare * chance.Between(1 - CountError, 1 + CountError))
        );
        MeasuresEvery = kind == ShopKind.MeasuresEveryThirdEdge ? 3 : null;
        Spec = new LatheSpec
        {
            Program = TrueJobs.Program,
            Seed = seed,
            Calls = Jobs.Part.Calls,
            Tools = [.. Jobs.Tools.Select(tool => Jobs.ToolLasting(tool, TypicalParts[tool], seed))],
            LifeScatter = scatter,
            HardnessScatter = chance.Between(0.01, 0.03),
            HasFeedLoad = chance.Happens(0.7),
            ChangeAtShare = null,
        };
    }

    public TrueJobs Jobs { get; }
    public LatheSpec Spec { get; }
    public Dictionary<string, double> TypicalParts { get; }
    public Dictionary<string, int> Counts { get; }

    /// <summary>Null where no edge is measured.</summary>
    public int? MeasuresEvery { get; }

    public AdvisorSettings Settings => Jobs.Listing(Counts);

    /// <summary>A typical edge's life as programmed, over the one at which a part costs least.</summary>
    private static (double, double) LifeOverEconomic(ShopKind kind) =>
        kind switch
        {
            ShopKind.Cautious => (2.5, 5),
            ShopKind.TooHard => (0.25, 0.5),
            _ => (0.7, 2),
        };

    private double EconomicParts(string tool)
    {
        var costs = Jobs.Costs;
        var minutes = (1 / Jobs.Laws.ToolLife[0].Life - 1) * (costs.ToolChangeMin + costs.Edge / costs.MachinePerMin);
        return minutes / Jobs.CallOf(tool).InMetal().Sum(step => step.Minutes);
    }
}
