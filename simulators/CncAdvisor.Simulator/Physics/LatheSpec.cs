using CncAdvisor.Advising;
using CncAdvisor.Machining;
using CncAdvisor.Machining.Jobs;
using CncAdvisor.Machining.Laws;
using CncAdvisor.Simulator.Programs;

namespace CncAdvisor.Simulator.Physics;

/// <summary>A simulated lathe: its program, and how it differs from what its jobs say.</summary>
public sealed record LatheSpec
{
    public required ToolSpec[] Tools { get; init; }
    public string Program { get; init; } = "O1001";
    public ulong Seed { get; init; } = 1;
    public DateTimeOffset Start { get; init; } = new(2026, 1, 5, 6, 0, 0, TimeSpan.Zero);
    public double SampleSeconds { get; init; } = 1;
    public double LoadingSeconds { get; init; } = 8;

    /// <summary>The standard deviations of the logarithm of an edge's life, and of a part's hardness.</summary>
    public double LifeScatter { get; init; } = 0.25;
    public double HardnessScatter { get; init; } = 0.02;

    /// <summary>What the load meter reads for the true load.</summary>
    public double Gain { get; init; } = 1;

    /// <summary>Idle load at 1000 rpm once warm, and by what share it is higher when cold.</summary>
    public double IdlePct { get; init; } = 6;
    public double ColdShare { get; init; } = 0.4;
    public double NoisePct { get; init; } = 0.7;
    public double DeadbandPct { get; init; }
    public double ClipPct { get; init; } = 200;
    public bool HasFeedLoad { get; init; } = true;

    /// <summary>The operator measures each edge that is taken out.</summary>
    public bool MeasuresWear { get; init; } = true;

    /// <summary>Unasked, the operator changes an edge once its wear reaches this share of the limit and shows on the part.</summary>
    public double? ChangeAtShare { get; init; } = 1.3;

    /// <summary>A whole program. Without one, each tool is called once and runs its job's cuts.</summary>
    internal ToolCall[]? Calls { get; init; }

    public People People { get; init; } = People.Ideal;

    /// <summary>False for meters that show idling and spinning up, but no cut.</summary>
    internal bool MetersShowCuts { get; init; } = true;

    /// <summary>How far its diameters move from cold to warm. It starts cold.</summary>
    internal double HeatDriftMm { get; init; }

    public bool HasLifeCounter { get; init; } = true;

    internal double RapidMmMin { get; init; } = 15_000;

    /// <summary>The program loops as the bar is fed: the lathe never gets ready, and counts no parts.</summary>
    internal bool IsBarFed { get; init; }

    internal double WarmIdlePct(double rpm) => IdlePct * (0.5 + rpm / 2000);

    /// <summary>With each edge changed at its tool's count, whatever the advice. A tool with none is never changed.</summary>
    internal LatheSpec OnACount(Dictionary<string, int> counts) =>
        this with
        {
            Tools =
            [
                .. Tools.Select(tool => tool with { ChangeEvery = counts.GetValueOrDefault(tool.Name, int.MaxValue) }),
            ],
        };

    /// <summary>The first program of a lathe's operations.</summary>
    public static LatheSpec For(AdvisorSettings settings, ulong seed)
    {
        var program = settings.Operations.FirstOrDefault(o => o.Job is not null)?.Program;
        return new LatheSpec
        {
            Program = program ?? "O1001",
            Seed = seed,
            Tools =
            [
                .. settings
                    .Operations.Where(o => o.Job is not null && (o.Program ?? program) == program)
                    .DistinctBy(o => o.Tool)
                    .Select(o => new ToolSpec(o.Tool, o.Job!)
                    {
                        FeedsPerMinute = o.FeedMode == FeedMode.PerMinute,
                        ClampRpm = o.ClampRpm,
                    }),
            ],
        };
    }

    /// <summary>Moves life, gain and the load's sensitivity to wear away from the jobs', each by up to a share, by the seed.</summary>
    public LatheSpec OffBy(double share)
    {
        var chance = new Chance(Seed ^ 0xABCDEF);
        double Off() => chance.Between(1 - share, 1 + share);
        return this with
        {
            Gain = Gain * Off(),
            Tools =
            [
                .. Tools.Select(tool =>
                    tool with
                    {
                        LifeFactor = tool.LifeFactor * Off(),
                        Sensitivity = tool.Sensitivity * Off(),
                    }
                ),
            ],
        };
    }
}

public sealed record ToolSpec(string Name, Job Job)
{
    /// <summary>The share by which the cutting force rises with a millimetre of wear, where the job does not say.</summary>
    private const double UsualWearTerm = 1.3;

    /// <summary>Left empty, the job's one cut.</summary>
    public CutSpec[] Cuts { get; init; } = [];
    public double LifeFactor { get; init; } = 1;

    /// <summary>How its life bends away from the job's law. Left out, the job's law is the truth.</summary>
    internal TrueLife Life { get; init; }

    /// <summary>The diameter that it finishes, which the operator gauges and keeps with its wear offset.</summary>
    internal PartSize? Size { get; init; }

    /// <summary>Scales the forces' rise with wear; 0 makes the load useless.</summary>
    public double Sensitivity { get; init; } = 1;

    /// <summary>Scales this tool's cutting forces.</summary>
    public double ForceFactor { get; init; } = 1;
    public bool ConstantSurfaceSpeed { get; init; }
    public double? ClampRpm { get; init; }
    public bool FeedsPerMinute { get; init; }

    /// <summary>Changes the edge after this many parts, whatever the advice.</summary>
    public int? ChangeEvery { get; init; }

    /// <summary>Changes the edge at the start of every so many shifts, whatever the advice.</summary>
    internal int? ChangeEveryShifts { get; init; }
    public string Block { get; init; } = "G01 Z-100.";

    /// <summary>The cutting force at a wear, against a sharp edge's.</summary>
    public double ForceRiseAt(double wearMm) => RiseOf(Job.Model.TangentialForce, UsualWearTerm, wearMm);

    /// <summary>Forces rise with wear even where the job leaves that out.</summary>
    internal double RiseOf(PowerLaw law, double usualWearTerm, double wearMm) =>
        1 + Sensitivity * (law.Wear > 0 ? law.Wear : usualWearTerm) * wearMm;
}

/// <summary>A cut whose diameter ends elsewhere is a taper or a face.</summary>
public sealed record CutSpec(double DiameterMm, double LengthMm, double DepthMm, double? EndDiameterMm = null);
