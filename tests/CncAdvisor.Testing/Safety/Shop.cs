using CncAdvisor.Advising;
using CncAdvisor.Machining;
using CncAdvisor.Machining.Jobs;
using CncAdvisor.Machining.Laws;
using CncAdvisor.Simulator.Physics;

namespace CncAdvisor.Testing.Safety;

/// <summary>How the advisor is told of a shop's tools.</summary>
public enum JobSource
{
    Learned,
    Library,
    OwnLaws,
}

/// <summary>A random shop: its lathe as it truly is, and what it types into the plant file.</summary>
internal sealed class Shop
{
    private static readonly Costs Costs = new()
    {
        MachinePerMin = 1.5,
        Edge = 4,
        ToolChangeMin = 1.5,
    };

    private readonly Chance chance;
    private readonly double scatter;

    public Shop(ulong seed)
    {
        chance = new Chance(seed * 7919);
        var drawn = TrueJobs.Draw(chance, Costs);
        scatter = chance.Between(0.15, 0.25);
        LifeFactor = Math.Exp(chance.Between(-1, 1) * Math.Log(3));
        Source = chance.OneOf(JobSource.Learned, JobSource.Learned, JobSource.Library, JobSource.OwnLaws);
        Jobs = drawn.OnALathe(chance.Between(20, 85), chance);

        var tools = Jobs.Tools;
        var typed = Source == JobSource.Learned ? [] : tools.Take(2).ToDictionary(tool => tool, TypedJob);
        Counts = (typed.Count > 0 ? [.. typed.Keys] : tools).ToDictionary(tool => tool, tool => CountOf(tool, typed));
        Settings = Source == JobSource.Learned ? Jobs.Listing(Counts) : Typing(typed);
        Spec = new LatheSpec
        {
            Program = TrueJobs.Program,
            Seed = seed,
            Calls = Jobs.Part.Calls,
            Tools = [.. tools.Select(tool => TrueTool(tool, seed))],
            LifeScatter = scatter,
            IsBarFed = chance.Happens(0.25),
            HasFeedLoad = chance.Happens(0.5),
            DeadbandPct = chance.Happens(0.1) ? 5 : 0,
            ClipPct = chance.OneOf(100, 200),
            ChangeAtShare = null,
        };
    }

    public JobSource Source { get; }

    /// <summary>The true life over the job's.</summary>
    public double LifeFactor { get; }
    public TrueJobs Jobs { get; }

    /// <summary>The job's own parts per edge, for each tool that the advisor is told of.</summary>
    public Dictionary<string, int> Counts { get; }
    public AdvisorSettings Settings { get; }
    public LatheSpec Spec { get; }

    private ToolSpec TrueTool(string tool, ulong seed)
    {
        const double NeverWearsOut = 1e6;
        var typical = Source == JobSource.Learned ? Math.Exp(TrueJobs.CountDeviations * scatter) : 1;
        var parts = Counts.TryGetValue(tool, out var count) ? LifeFactor * typical * count : NeverWearsOut;
        return Jobs.ToolLasting(tool, parts, seed);
    }

    private int CountOf(string tool, Dictionary<string, Job> typed) =>
        typed.TryGetValue(tool, out var job)
            ? Math.Max(1, (int)Outcome.Programmed(job, 0)!.PartsPerEdge)
            : (int)(tool == RandomPart.Rougher ? chance.Between(15, 50) : chance.Between(30, 100));

    /// <summary>With every cut exactly as programmed, and so as good as one could type.</summary>
    private Job TypedJob(string tool)
    {
        var isFinishing = tool == RandomPart.Finisher;
        var job = new Job
        {
            Machine = Jobs.Machine,
            Cuts = [.. Jobs.CallOf(tool).Cuts().Select(cut => TrueJobs.CutOf(cut.From, cut.Move))],
            Tool = new() { NoseRadiusMm = isFinishing ? Jobs.Part.NoseRadiusMm : null },
            Model = Source == JobSource.Library ? Jobs.Metal.ByLibrary : FittedLaws(tool),
            Costs = Costs,
        };
        if (!isFinishing)
            return job;
        return job with
        {
            Limits =
                Source == JobSource.Library
                    ? new() { MaxRaUm = Jobs.MaxRaUm }
                    : new() { MaxRoughnessUm = Jobs.MaxRaUm },
        };
    }

    /// <summary>The true exponents, as trials would give them, with a life that is right only up to <see cref="LifeFactor"/>.</summary>
    private CuttingModel FittedLaws(string tool)
    {
        var life = Jobs.Laws.ToolLife[0];
        var parts = chance.Between(20, 70);
        return Jobs.JobOf(tool).Model with
        {
            ToolLife = [life with { C = life.C * Math.Pow(parts / Jobs.PartsByLaw(tool), life.Life) }],
        };
    }

    private static AdvisorSettings Typing(Dictionary<string, Job> jobs) =>
        new()
        {
            Mode = AdviceMode.Suggest,
            Operations =
            [
                .. jobs.Select(job => new Operation
                {
                    Program = TrueJobs.Program,
                    Tool = job.Key,
                    Job = job.Value,
                }),
            ],
        };
}
