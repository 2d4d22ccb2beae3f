using CncAdvisor.Advising;
using CncAdvisor.Advising.Wear;
using CncAdvisor.Simulator.Physics;

namespace CncAdvisor.Simulator.Studies;

/// <summary>Runs a simulated lathe against something that advises it, with no link and no clock between them.</summary>
public static class ClosedLoop
{
    private const int MostPasses = 200_000;

    /// <summary>The real advisor, until <paramref name="done"/> says so of the parts made and the edges used up.</summary>
    public static Tally Advised(string name, LatheSpec spec, AdvisorSettings settings, Func<int, int, bool> done)
    {
        var lathe = new Lathe(spec);
        var advisor = new Advisor(settings with { Mode = AdviceMode.Suggest });
        var pairs = new List<(double?, Interval)>();
        var tally = Run(name, lathe, done, input =>
        {
            foreach (var happened in advisor.Apply(input))
            {
                if (happened is AdviceIssued issued)
                    lathe.Receive(issued.Advice);
                if (happened is Pass { WearMm: { } wear, WearLowMm: { } low, WearHighMm: { } high } pass)
                    pairs.Add((lathe.TrueWearMm(pass.Tool), new(wear, low, high)));
            }
        });
        return tally with { Wear = WearEvaluation.Score(pairs) };
    }

    public static Tally Run(string name, Lathe lathe, Func<int, int, bool> done, Action<AdvisorInput> advise)
    {
        var passes = new List<TruePass>();
        var trace = new List<(double, double)>();
        var first = lathe.Spec.Tools[0];
        var parts = 0;
        var edges = 0;
        var feed = 100.0;
        lathe.Control.Expires = false;
        lathe.EdgeRemoved += (tool, _) => edges += tool == first.Name ? 1 : 0;
        lathe.PassEnded += pass =>
        {
            passes.Add(pass);
            if (pass.Tool == first)
                trace.Add((pass.WearMm, feed));
        };
        foreach (var input in lathe.Run())
        {
            advise(input);
            if (input is Sample sample)
                feed = sample.FeedOverridePct!.Value;
            parts = lathe.PartsMade;

            if (done(parts, edges) || passes.Count >= MostPasses)
                break;
        }

        // An edge that is still in the turret is charged by the share of its limit that it has worn.
        double Edges(ToolSpec tool) =>
            passes.Count(p => p.Tool == tool && p.FirstOnEdge)
            - (lathe.TrueWearMm(tool.Name) is > 0 and var wear ? 1 - Math.Min(1, wear / tool.Job.Tool.WearLimitMm) : 0);
        return Tally.Of(name, parts, lathe.Spec.Tools, passes, Edges) with { Trace = trace };
    }
}
