using CncAdvisor.Advising;
using CncAdvisor.Machining;
using CncAdvisor.Machining.Jobs;
using CncAdvisor.Machining.Laws;
using CncAdvisor.Simulator.Physics;
using CncAdvisor.Simulator.Programs;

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
    public const double WearLimitMm = 0.4;
    private const string Program = "O3001";

    /// <summary>A shop's count is one that 19 edges in 20 reach.</summary>
    private const double CountDeviations = 1.645;

    private static readonly Costs Costs = new()
    {
        MachinePerMin = 1.5,
        Edge = 4,
        ToolChangeMin = 1.5,
    };

    private readonly Chance chance;
    private readonly Metal metal;
    private readonly RandomPart part;
    private readonly CuttingModel laws;
    private readonly PowerLaw finish;
    private readonly Machine machine;
    private readonly double scatter;

    public Shop(ulong seed)
    {
        chance = new Chance(seed * 7919);
        metal = chance.OneOf(Metal.All);
        part = new RandomPart(chance, metal);
        laws = metal.Draw(chance);
        finish = TrueFinish();
        scatter = chance.Between(0.15, 0.25);
        LifeFactor = Math.Exp(chance.Between(-1, 1) * Math.Log(3));
        Source = chance.OneOf(JobSource.Learned, JobSource.Learned, JobSource.Library, JobSource.OwnLaws);
        machine = MachineLoadedTo(chance.Between(20, 85));
        MaxRaUm = Math.Round(chance.Between(1.05, 1.8) * WornStrain(part.Calls, RandomPart.Finisher).RoughnessUm, 2);

        var tools = part.Calls.Select(call => call.Tool).ToList();
        var typed = Source == JobSource.Learned ? [] : tools.Take(2).ToDictionary(tool => tool, TypedJob);
        Counts = (typed.Count > 0 ? [.. typed.Keys] : tools).ToDictionary(tool => tool, tool => CountOf(tool, typed));
        Settings = Source == JobSource.Learned ? Listing() : Typing(typed);
        Spec = new LatheSpec
        {
            Program = Program,
            Seed = seed,
            Calls = part.Calls,
            Tools = [.. tools.Select(TrueTool)],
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
    public double MaxRaUm { get; }

    /// <summary>The job's own parts per edge, for each tool that the advisor is told of.</summary>
    public Dictionary<string, int> Counts { get; }
    public AdvisorSettings Settings { get; }
    public LatheSpec Spec { get; }

    /// <summary>What a program truly does with an edge at its wear limit. The part has been held against that.</summary>
    public Strain WornStrain(ToolCall[] calls, string tool)
    {
        var spec = new ToolSpec(tool, TrueJob(tool));
        var edge = new Edge(spec, 0, new Chance(1)) { WearMm = WearLimitMm };
        var cutter = new Cutter(spec, edge, hardness: 1);
        foreach (var (regime, _) in calls.Single(call => call.Tool == tool).InMetal())
            cutter.Cut(regime, 0);
        return cutter.Finish().Strain;
    }

    private static Cut CutOf(Place from, Move move) =>
        new()
        {
            DiameterMm = from.X,
            EndDiameterMm = move.To.X == from.X ? null : move.To.X,
            LengthMm = from.DistanceTo(move.To),
            DepthMm = move.DepthMm,
            ProgrammedRpm = move.Spindle.Rpm,
            ProgrammedSpeedMMin = move.Spindle.SpeedMMin,
            ClampRpm = move.Spindle.Rpm is null ? move.Spindle.ClampRpm : null,
            ProgrammedFeedMmRev = move.FeedMmRev,
        };

    private ToolCall CallOf(string tool) => part.Calls.Single(call => call.Tool == tool);

    /// <summary>Ra is 1.1 to 1.8 times what the feed marks leave, and answers to feed, speed and wear as real surfaces do.</summary>
    private PowerLaw TrueFinish()
    {
        var regime = CallOf(RandomPart.Finisher).InMetal().Last().Regime;
        var law = new PowerLaw
        {
            C = 1,
            Feed = chance.Between(1.25, 2),
            Speed = -chance.Between(0, 0.25),
            Wear = chance.Between(0.3, 2),
        };
        var marksUm = 1000 * regime.FeedMmRev * regime.FeedMmRev / (32 * part.NoseRadiusMm);
        return law with { C = chance.Between(1.1, 1.8) * marksUm / law.At(regime, 0) };
    }

    /// <summary>The spindle on which roughing with a worn edge takes so many points above idle.</summary>
    private Machine MachineLoadedTo(double netPct)
    {
        var kw = CallOf(RandomPart.Rougher)
            .InMetal()
            .Max(step => laws.TangentialForce.At(step.Regime, WearLimitMm) * step.Regime.SpeedMMin / 60_000);
        return new()
        {
            MinRpm = 20,
            MaxRpm = RandomPart.MaxRpm,
            MinFeedMmRev = 0.02,
            MaxFeedMmRev = 0.8,
            PowerKw = Math.Round(100 * kw / netPct, 1),
        };
    }

    private Job TrueJob(string tool) =>
        new()
        {
            Machine = machine,
            Cut = CallOf(tool).Cuts().Select(cut => CutOf(cut.From, cut.Move)).Last(),
            Model = laws with { Roughness = tool == RandomPart.Finisher ? finish : null },
            Costs = Costs,
        };

    private double PartsByTrueLaw(string tool) =>
        1 / CallOf(tool).InMetal().Sum(step => step.Minutes / laws.ToolLife[0].MinutesAt(step.Regime));

    private ToolSpec TrueTool(string tool)
    {
        const double NeverWearsOut = 1e6;
        var typical = Source == JobSource.Learned ? Math.Exp(CountDeviations * scatter) : 1;
        var parts = Counts.TryGetValue(tool, out var count) ? LifeFactor * typical * count : NeverWearsOut;
        return new(tool, TrueJob(tool)) { LifeFactor = parts / PartsByTrueLaw(tool) };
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
            Machine = machine,
            Cuts = [.. CallOf(tool).Cuts().Select(cut => CutOf(cut.From, cut.Move))],
            Tool = new() { NoseRadiusMm = isFinishing ? part.NoseRadiusMm : null },
            Model = Source == JobSource.Library ? metal.ByLibrary : FittedLaws(tool),
            Costs = Costs,
        };
        if (!isFinishing)
            return job;
        return job with
        {
            Limits = Source == JobSource.Library ? new() { MaxRaUm = MaxRaUm } : new() { MaxRoughnessUm = MaxRaUm },
        };
    }

    /// <summary>The true exponents, as trials would give them, with a life that is right only up to <see cref="LifeFactor"/>.</summary>
    private CuttingModel FittedLaws(string tool)
    {
        var life = laws.ToolLife[0];
        var parts = chance.Between(20, 70);
        return TrueJob(tool).Model with
        {
            ToolLife = [life with { C = life.C * Math.Pow(parts / PartsByTrueLaw(tool), life.Life) }],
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
                    Program = Program,
                    Tool = job.Key,
                    Job = job.Value,
                }),
            ],
        };

    private AdvisorSettings Listing() =>
        new()
        {
            Mode = AdviceMode.Suggest,
            Learn = new()
            {
                Machine = new() { PowerKw = machine.PowerKw, MaxRpm = machine.MaxRpm },
                Material = metal.Name,
                Costs = Costs,
                Tools =
                [
                    .. Counts.Select(count => new ListedTool
                    {
                        Tool = count.Key,
                        Duty = RandomPart.DutyOf(count.Key),
                        PartsPerEdge = count.Value,
                        NoseRadiusMm = count.Key == RandomPart.Finisher ? part.NoseRadiusMm : null,
                        MaxRaUm = count.Key == RandomPart.Finisher ? MaxRaUm : null,
                    }),
                ],
            },
        };
}
