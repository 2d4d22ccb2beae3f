using CncAdvisor.Advising;
using CncAdvisor.Advising.Guarding;
using CncAdvisor.Machining.Laws;

namespace CncAdvisor.Simulator.Physics;

/// <summary>The pass of a job of one cut: at one feed, over one or more diameters, with no Z position shown.</summary>
internal sealed class PlainPass(ToolSpec tool, Overrides overrides, Panel panel, Cutter cutter, double sampleSeconds)
{
    private double Spindle => overrides.SpindleOverridePct / 100;

    private double Feed =>
        tool.Job.Cut.ProgrammedFeedMmRev!.Value * overrides.FeedOverridePct / 100 / (tool.FeedsPerMinute ? Spindle : 1);

    public IEnumerable<Sample> Run()
    {
        var own = tool.Job.Cut;
        return (tool.Cuts is [] ? [new(own.DiameterMm, own.LengthMm, own.DepthMm)] : tool.Cuts).SelectMany(Run);
    }

    private IEnumerable<Sample> Run(CutSpec cut)
    {
        panel.Shown = panel.Shown with { Block = "G00", DiameterMm = cut.DiameterMm };
        foreach (var sample in panel.Ramp(RpmAt(cut.DiameterMm)))
            yield return sample;
        panel.Shown = panel.Shown with { Block = tool.Block };
        foreach (var sample in panel.Idle(2, Feed).Concat(InMetal(cut)).Concat(panel.Idle(1, Feed)))
            yield return sample;
        panel.Shown = panel.Shown with { Block = "G00" };
        foreach (var sample in panel.Idle(1))
            yield return sample;
    }

    private IEnumerable<Sample> InMetal(CutSpec cut)
    {
        var done = 0.0;
        while (done < cut.LengthMm)
        {
            var diameter = double.Lerp(cut.DiameterMm, cut.EndDiameterMm ?? cut.DiameterMm, done / cut.LengthMm);
            var before = panel.Rpm;
            var rpm = panel.Rpm = RpmAt(diameter);
            var minutes = Math.Min(sampleSeconds / 60, (cut.LengthMm - done) / (rpm * Feed) + 1e-12);
            var work = cutter.Cut(new Regime(Math.PI * diameter * rpm / 1000, Feed, cut.DepthMm), minutes);
            done += rpm * Feed * minutes;
            var share = minutes * 60 / sampleSeconds;
            panel.Shown = panel.Shown with { DiameterMm = Math.Round(diameter, 2) };
            yield return panel.Read(Feed, share * work.SpindlePct + panel.Inertia(before), share * work.FeedPct);
        }
    }

    private double RpmAt(double diameter)
    {
        var own = tool.Job.Cut;
        var rpm = own.ProgrammedRpm!.Value * Spindle * (tool.ConstantSurfaceSpeed ? own.DiameterMm / diameter : 1);
        return Math.Min(rpm, tool.ClampRpm ?? double.MaxValue);
    }
}
