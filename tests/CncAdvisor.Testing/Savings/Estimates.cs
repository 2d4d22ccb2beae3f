using CncAdvisor.Advising;
using CncAdvisor.Advising.Wear;
using CncAdvisor.Simulator.Physics;

namespace CncAdvisor.Testing.Savings;

/// <summary>Hands advice to a lathe, and holds one tool's estimates against its true wear.</summary>
internal sealed class Estimates(Lathe lathe, string tool)
{
    private readonly List<(double?, Interval)> pairs = [];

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
                pairs.Add((lathe.TrueWearMm(tool), new(wear, low, high)));
        }
    }
}
