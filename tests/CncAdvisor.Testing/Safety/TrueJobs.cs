using CncAdvisor.Advising;
using CncAdvisor.Machining;
using CncAdvisor.Machining.Jobs;
using CncAdvisor.Machining.Laws;
using CncAdvisor.Simulator.Physics;
using CncAdvisor.Simulator.Programs;

namespace CncAdvisor.Testing.Safety;

/// <summary>A random part in a random metal on a lathe, as they truly are. The advisor is told none of this.</summary>
internal sealed record TrueJobs(Metal Metal, RandomPart Part, CuttingModel Laws, PowerLaw Finish, Costs Costs)
{
    public const string Program = "O3001";

    /// <summary>A shop's count is one that 19 edges in 20 reach.</summary>
    public const double CountDeviations = 1.645;

    public double WearLimitMm { get; init; } = 0.4;

    public Machine Machine { get; private init; } = null!;

    /// <summary>The drawing's limit.</summary>
    public double MaxRaUm { get; private init; }

    public List<string> Tools => [.. Part.Calls.Select(call => call.Tool)];

    public static TrueJobs Draw(Chance chance, Costs costs)
    {
        var metal = chance.OneOf(Metal.All);
        var part = new RandomPart(chance, metal);
        return new(metal, part, metal.Draw(chance), DrawFinish(chance, part), costs);
    }

    public static Cut CutOf(Place from, Move move) =>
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

    /// <summary>On the spindle where roughing with a worn edge takes so many points above idle, and with a limit that a worn finisher keeps.</summary>
    public TrueJobs OnALathe(double netPct, Chance chance)
    {
        var kw = CallOf(RandomPart.Rougher)
            .InMetal()
            .Max(step => Laws.TangentialForce.At(step.Regime, WearLimitMm) * step.Regime.SpeedMMin / 60_000);
        var jobs = this with
        {
            Machine = new()
            {
                MinRpm = 20,
                MaxRpm = RandomPart.MaxRpm,
                MinFeedMmRev = 0.02,
                MaxFeedMmRev = 0.8,
                PowerKw = Math.Round(100 * kw / netPct, 1),
            },
        };
        var wornRaUm = jobs.WornStrain(Part.Calls, RandomPart.Finisher).RoughnessUm;
        return jobs with { MaxRaUm = Math.Round(chance.Between(1.05, 1.8) * wornRaUm, 2) };
    }

    public ToolCall CallOf(string tool) => Part.Calls.Single(call => call.Tool == tool);

    public Job JobOf(string tool) =>
        new()
        {
            Machine = Machine,
            Tool = new() { WearLimitMm = WearLimitMm },
            Cut = CallOf(tool).Cuts().Select(cut => CutOf(cut.From, cut.Move)).Last(),
            Model = Laws with { Roughness = tool == RandomPart.Finisher ? Finish : null },
            Costs = Costs,
        };

    public double PartsByLaw(string tool) =>
        1 / CallOf(tool).InMetal().Sum(step => step.Minutes / TrueLife.TangentMinutes(JobOf(tool), step.Regime));

    /// <summary>A tool whose typical edge makes so many parts as programmed.</summary>
    public ToolSpec ToolLasting(string tool, double parts, ulong seed) =>
        new(tool, JobOf(tool)) { LifeFactor = parts / PartsByLaw(tool), Life = TrueLife.Draw(seed) };

    /// <summary>What a program truly does with an edge at its wear limit. The part has been held against that.</summary>
    public Strain WornStrain(ToolCall[] calls, string tool)
    {
        var spec = new ToolSpec(tool, JobOf(tool));
        var edge = new Edge(spec, 0, new Chance(1)) { WearMm = WearLimitMm };
        var cutter = new Cutter(spec, edge, hardness: 1);
        foreach (var (regime, _) in calls.Single(call => call.Tool == tool).InMetal())
            cutter.Cut(regime, 0);
        return cutter.Finish().Strain;
    }

    /// <summary>All that a shop types under `learn`.</summary>
    public AdvisorSettings Listing(Dictionary<string, int> counts) =>
        new()
        {
            Mode = AdviceMode.Suggest,
            Learn = new()
            {
                Machine = new() { PowerKw = Machine.PowerKw, MaxRpm = Machine.MaxRpm },
                Material = Metal.Name,
                Costs = Costs,
                Tools =
                [
                    .. counts.Select(count => new ListedTool
                    {
                        Tool = count.Key,
                        Duty = RandomPart.DutyOf(count.Key),
                        PartsPerEdge = count.Value,
                        WearLimitMm = WearLimitMm,
                        NoseRadiusMm = count.Key == RandomPart.Finisher ? Part.NoseRadiusMm : null,
                        MaxRaUm = count.Key == RandomPart.Finisher ? MaxRaUm : null,
                    }),
                ],
            },
        };

    /// <summary>Ra is 1.1 to 1.8 times what the feed marks leave, and answers to feed, speed and wear as real surfaces do.</summary>
    private static PowerLaw DrawFinish(Chance chance, RandomPart part)
    {
        var regime = part.Calls.Single(call => call.Tool == RandomPart.Finisher).InMetal().Last().Regime;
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
}
