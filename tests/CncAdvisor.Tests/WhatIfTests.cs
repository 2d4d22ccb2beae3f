using CncAdvisor.Advising;
using CncAdvisor.Shop.Replay;
using CncAdvisor.Simulator.Physics;
using CncAdvisor.Simulator.Studies;
using CncAdvisor.Storage.Sessions;

namespace CncAdvisor.Tests;

public class WhatIfTests
{
    [Fact]
    public void Against_the_simulator_the_same_settings_cost_what_happened_and_a_narrow_band_costs_more()
    {
        using var scratch = new Scratch();
        using var session = new Session(RecordAnAdvisedLathe(scratch.Folder, parts: 240));

        var (tallies, result) = WhatIf.Run(new Replayer(session), new ReplayChanges(FeedPct: [50, 100]));

        Assert.Equal(1, tallies[1].CostPerPart / tallies[0].CostPerPart, 0.08);
        Assert.InRange(tallies[2].CostPerPart / tallies[1].CostPerPart, 1.05, 2);
        Assert.Equal(2, result.ToPage().Split("<svg").Length - 1);
        Assert.DoesNotMatch("(src|href)=\"http", result.ToPage());
    }

    private static string RecordAnAdvisedLathe(string folder, int parts)
    {
        var lathe = new Lathe(LatheSpec.For(Examples.Settings, seed: 5));
        var advisor = new Advisor(Examples.Settings);
        using (var recorder = new RecordingWriter(folder, new(), TimeProvider.System).Open("lathe-1"))
        {
            ClosedLoop.Run(
                "",
                lathe,
                (made, _) => made >= parts,
                input =>
                {
                    recorder.Add(input, advisor, input.Time);
                    foreach (var issued in advisor.Apply(input).OfType<AdviceIssued>())
                        lathe.Receive(issued.Advice);
                }
            );
        }
        return Recording.List(folder)[0].Path;
    }
}
