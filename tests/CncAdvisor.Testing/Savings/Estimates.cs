using CncAdvisor.Advising;
using CncAdvisor.Advising.Wear;
using CncAdvisor.Simulator.Physics;

namespace CncAdvisor.Testing.Savings;

/// <summary>Hands advice to a lathe, and holds one tool's estimates against its true wear.</summary>
internal sealed class Estimates
{
    private readonly Lathe lathe;
    private readonly string tool;
    private readonly List<(double?, Interval)> pairs = [];

    /// <summary>On a bar-fed lathe, the last tool's pass is only known to be over once its edge has been changed.</summary>
    private double? removedMm;

    public Estimates(Lathe lathe, string tool)
    {
        this.lathe = lathe;
        this.tool = tool;
        lathe.EdgeRemoved += (removed, wearMm) => removedMm = removed == tool ? wearMm : removedMm;
        lathe.PassEnded += pass => removedMm = pass.Tool.Name == tool ? null : removedMm;
    }

    public WearScore Score => WearEvaluation.Score(pairs);

    public void Follow(AdvisorEvent[] events)
    {
        foreach (var happened in events)
        {
            if (happened is AdviceIssued issued)
                lathe.Receive(issued.Advice);
            if (
                happened is Pass { WearMm: { } wear, WearLowMm: { } low, WearHighMm: { } high } pass
                && pass.Tool == tool
            )
                pairs.Add((removedMm ?? lathe.TrueWearMm(tool), new(wear, low, high)));
        }
    }
}
