using CncAdvisor.Advising;
using CncAdvisor.Advising.Guarding;
using CncAdvisor.Machining;
using CncAdvisor.Machining.Jobs;
using CncAdvisor.Machining.Laws;

namespace CncAdvisor.Simulator.Physics;

/// <summary>A machine that a face can present: the simulated lathe, or a recording.</summary>
public interface IMachine
{
    IEnumerable<AdvisorInput> Run();

    void Receive(Advice advice);
}

/// <summary>What really happened in one pass. It is never published; only tests and comparisons see it.</summary>
public sealed record TruePass(
    ToolSpec Tool,
    double WearMm,
    double CutMinutes,
    double EnergyKwh,
    bool Bad,
    bool FirstOnEdge
)
{
    public static bool IsBad(Job job, double roughnessUm, double wearMm) =>
        roughnessUm > 1.02 * job.Limits.MaxRoughnessUm || wearMm > 1.1 * job.Tool.WearLimitMm;
}

/// <summary>Runs a program for ever, and gives what a control would show of it.</summary>
public sealed class Lathe : IMachine
{
    private static readonly PowerLaw UsualFeedForce = new()
    {
        C = 3400,
        Depth = 1,
        Feed = 0.55,
        Speed = -0.35,
    };

    private readonly Chance noise,
        stock;
    private readonly Dictionary<string, (Edge Edge, Chance Box)> turret;
    private Sample shown;
    private double rpm,
        hardness = 1;
    private long ticks;

    public Lathe(LatheSpec spec)
    {
        // Edges, stock and noise are drawn apart, so that two strategies meet the same edges.
        var chance = new Chance(spec.Seed);
        (Spec, noise, stock) = (spec, chance.Fork(), chance.Fork());
        turret = spec.Tools.ToDictionary(
            tool => tool.Name,
            tool => chance.Fork() is var box ? (new Edge(tool, spec.LifeScatter, box), box) : default
        );
        shown = new Sample
        {
            Time = spec.Start,
            State = RunState.Ready,
            Program = spec.Program,
            Tool = "",
            SpindleOverridePct = 100,
            FeedOverridePct = 100,
            PartCount = 0,
            Automatic = true,
        };
    }

    public event Action<TruePass>? PassEnded;

    /// <summary>With the tool and its true wear.</summary>
    public event Action<string, double>? EdgeRemoved;

    public LatheSpec Spec { get; }

    public Control Control { get; } = new();

    /// <summary>The present bar's hardness against the usual; 0 is an empty chuck.</summary>
    public double BarHardness { get; set; } = 1;

    public double TrueWearMm(string tool) => turret[tool].Edge.WearMm;

    public void SetWear(string tool, double wearMm) => turret[tool].Edge.WearMm = wearMm;

    /// <summary>Fits a new edge without telling anyone.</summary>
    public void FitEdge(string tool) =>
        turret[tool] = (
            new Edge(Array.Find(Spec.Tools, t => t.Name == tool)!, Spec.LifeScatter, turret[tool].Box),
            turret[tool].Box
        );

    public void Receive(Advice advice) => Control.Receive(advice, Spec.Program, shown.Time);

    public IEnumerable<AdvisorInput> Run()
    {
        while (true)
        {
            shown = shown with { State = RunState.Ready, Tool = "", Block = "M30", ToolLifeUsed = null };
            foreach (var _ in Ticks(Spec.LoadingSeconds / 2))
                yield return Show(0);
            foreach (var tool in Spec.Tools.Where(IsDue))
            {
                var measured = Math.Round(Math.Max(0, TrueWearMm(tool.Name) + 0.01 * noise.Normal()), 2);
                EdgeRemoved?.Invoke(tool.Name, TrueWearMm(tool.Name));
                FitEdge(tool.Name);
                yield return new EdgeChanged(
                    tool.Name,
                    Spec.MeasuresWear ? Math.Min(measured, WearMeasured.MostMm) : null
                )
                {
                    Time = shown.Time,
                };
            }
            foreach (var _ in Ticks(Spec.LoadingSeconds / 2))
                yield return Show(0);
            hardness = BarHardness * Math.Exp(Spec.HardnessScatter * stock.Normal());
            foreach (var sample in Spec.Tools.SelectMany(Pass))
                yield return sample;
            foreach (var sample in Ramp(0))
                yield return sample;
            shown = shown with { PartCount = shown.PartCount + 1 };
        }
    }

    /// <summary>Advice to change may still be about the last edge, so it is not taken until this one has cut twice.</summary>
    private bool IsDue(ToolSpec tool)
    {
        var edge = turret[tool.Name].Edge;
        if (tool.ChangeEvery is { } count)
            return edge.Parts >= count;
        return edge.WearMm >= Spec.ChangeAtShare * tool.Job.Tool.WearLimitMm
            || (
                Control.ChangesEdges
                && edge.Parts >= (Control.Expires ? 2 : 1)
                && Control.For(tool.Name, shown.Time)?.ChangeTool == true
            );
    }

    private IEnumerable<Sample> Pass(ToolSpec tool)
    {
        shown = shown with { State = RunState.Running, Tool = "", Block = $"T{tool.Name}", ToolLifeUsed = null };
        foreach (var _ in Ticks(1))
            yield return Show(0);
        var (job, edge, overrides) = (tool.Job, turret[tool.Name].Edge, Control.OverridesFor(tool.Name, shown.Time));
        var (spindle, minutes, energy, rough) = (overrides.SpindleOverridePct / 100, 0.0, 0.0, 0.0);
        var feed =
            job.Cut.ProgrammedFeedMmRev!.Value * overrides.FeedOverridePct / 100 / (tool.FeedsPerMinute ? spindle : 1);
        double RpmAt(double diameter) =>
            Math.Min(
                job.Cut.ProgrammedRpm!.Value
                    * spindle
                    * (tool.ConstantSurfaceSpeed ? job.Cut.DiameterMm / diameter : 1),
                tool.ClampRpm ?? double.MaxValue
            );
        shown = shown with
        {
            Tool = tool.Name,
            SpindleOverridePct = overrides.SpindleOverridePct,
            FeedOverridePct = overrides.FeedOverridePct,
            ToolLifeUsed = edge.Parts,
        };

        foreach (var cut in tool.Cuts is [] ? [new(job.Cut.DiameterMm, job.Cut.LengthMm, job.Cut.DepthMm)] : tool.Cuts)
        {
            shown = shown with { Block = "G00", DiameterMm = cut.DiameterMm };
            foreach (var sample in Ramp(RpmAt(cut.DiameterMm)))
                yield return sample;
            shown = shown with { Block = tool.Block };
            foreach (var _ in Ticks(2))
                yield return Show(feed);
            for (var done = 0.0; done < cut.LengthMm; )
            {
                var (diameter, before) = (
                    double.Lerp(cut.DiameterMm, cut.EndDiameterMm ?? cut.DiameterMm, done / cut.LengthMm),
                    rpm
                );
                rpm = RpmAt(diameter);
                var regime = new Regime(Math.PI * diameter * rpm / 1000, feed, cut.DepthMm);
                var step = Math.Min(Spec.SampleSeconds / 60, (cut.LengthMm - done) / (rpm * feed) + 1e-12);
                edge.Cut(regime, step, hardness);
                var driveKw =
                    edge.Force(job.Model.TangentialForce, 1.3, regime, hardness)
                    * regime.SpeedMMin
                    / 60_000
                    / job.Machine.Efficiency;
                (done, minutes, energy) = (
                    done + rpm * feed * step,
                    minutes + step,
                    energy + (job.Machine.IdlePowerKw + driveKw) * step / 60
                );
                rough = job.Model.Roughness?.At(regime, edge.WearMm) ?? 0;
                shown = shown with { DiameterMm = Math.Round(diameter, 2) };
                var share = step * 60 / Spec.SampleSeconds;
                yield return Show(
                    feed,
                    share * 100 * driveKw / job.Machine.PowerKw + Inertia(before),
                    share * edge.Force(job.Model.FeedForce ?? UsualFeedForce, 3.5, regime, hardness) / 60
                );
            }
            foreach (var _ in Ticks(1))
                yield return Show(feed);
            shown = shown with { Block = "G00" };
            foreach (var _ in Ticks(1))
                yield return Show(0);
        }
        edge.Parts++;
        PassEnded?.Invoke(
            new(tool, edge.WearMm, minutes, energy, TruePass.IsBad(job, rough, edge.WearMm), edge.Parts == 1)
        );
    }

    private IEnumerable<Sample> Ramp(double target)
    {
        for (var most = Math.Max(Math.Max(rpm, target) / 2, 50) * Spec.SampleSeconds; rpm != target; )
        {
            var before = rpm;
            rpm = Math.Abs(target - rpm) <= most ? target : rpm + Math.Sign(target - rpm) * most;
            yield return Show(0, 60 + Inertia(before));
        }
    }

    /// <summary>The power that goes into speeding up the chuck, or braking it.</summary>
    private double Inertia(double rpmBefore) =>
        Math.Min(110, 1.5e-4 * Math.Abs(rpm - rpmBefore) / Spec.SampleSeconds * Math.Max(rpm, rpmBefore));

    private Sample Show(double feed, double workPct = 0, double feedWorkPct = 0)
    {
        var seconds = ++ticks * Spec.SampleSeconds;
        var idle = rpm == 0 ? 0 : Spec.IdlePct * (0.5 + rpm / 2000) * (1 + Spec.ColdShare * Math.Exp(-seconds / 2400));
        return shown = shown with
        {
            Time = Spec.Start.AddMilliseconds(Math.Round(seconds * 1000)),
            SpindleRpm = Math.Round(rpm * (1 + 0.0005 * noise.Normal()), 1),
            FeedMmRev = Math.Round(feed, 4),
            SpindleLoadPct = Meter(Spec.Gain * (idle + workPct), shown.SpindleLoadPct),
            FeedLoadPct = Spec.HasFeedLoad ? Meter((feed > 0 ? 5 : 2) + feedWorkPct, shown.FeedLoadPct) : null,
            AcknowledgedId = Control.AcknowledgedId,
        };
    }

    private double Meter(double load, double? before)
    {
        var reading =
            load == 0
                ? 0
                : Math.Clamp(
                    Math.Round(load * (1 + 0.015 * noise.Normal()) + Spec.NoisePct * noise.Normal()),
                    0,
                    Spec.ClipPct
                );
        return Math.Abs(reading - (before ?? -100)) < Spec.DeadbandPct ? before!.Value : reading;
    }

    private IEnumerable<int> Ticks(double seconds) =>
        Enumerable.Range(0, (int)Math.Ceiling(seconds / Spec.SampleSeconds));
}
