namespace CncAdvisor.Advising.Tests;

/// <summary>An rpm clamp that nobody has declared. On a thin part a surface speed may lie wholly at it, and look like a fixed rpm.</summary>
public class ClampTests
{
    private const double ClampRpm = 1200;

    private static LearnSettings Shop => Examples.Learning.Learn!;

    [Fact]
    public void A_rise_that_meets_an_unseen_clamp_settles_below_it()
    {
        var bench = Rougher(SpindleCommand.Surface(200, clampRpm: 1330), partsPerEdge: 400, Shop.Costs);

        var lately = bench.Make(20).AdviceFor("1")[^10..];

        Assert.InRange(Assert.Single(lately.Select(advice => advice.SpindleOverridePct).Distinct()), 104, 110);
    }

    [Fact]
    public void The_spindle_is_advised_again_once_its_clamp_is_gone()
    {
        var clamped = new ToolPath(SpindleCommand.Fixed(620) with { ClampRpm = 620 }).Turn(60, 90, 1.5, 0.28).By("1");
        var fast = Examples.Shaft with { Objective = Machining.Jobs.Objective.Throughput };
        var bench = new Bench(Examples.Settings with { Operations = [new() { Tool = "1", Job = fast }] }, lathe =>
            lathe with
            {
                Calls = [clamped],
            }
        ).Make(3);
        Assert.Contains("clamp", bench.Advice.Binding);

        bench.Edit("1", move => move with { Spindle = SpindleCommand.Fixed(620) });

        Assert.True(bench.Make(12).Pass.Rpm > 640);
        Assert.DoesNotContain("clamp", bench.Advice.Binding);
    }

    [Theory, InlineData(1.1), InlineData(1.25)]
    public void A_lowered_spindle_that_is_followed_in_part_goes_back_to_the_program(double commandedOverClamp)
    {
        var bench = ShortLivedRougher(SpindleCommand.Fixed(commandedOverClamp * ClampRpm) with { ClampRpm = ClampRpm });

        var advice = bench.Make(9).AdviceFor("1");

        Assert.Contains(advice, early => early.SpindleOverridePct < 90);
        Assert.All(advice[^4..], late => Assert.Equal(100, late.SpindleOverridePct));
        Assert.Contains("clamp", advice[^1].Binding);
        Assert.Equal(ClampRpm, Assert.Single(bench.Learned("1").Cuts).Rpm!.Value, 5.0);
    }

    [Fact]
    public void An_edit_that_passed_for_a_clamp_is_met_with_no_rise_and_is_then_learned()
    {
        var bench = ShortLivedRougher(SpindleCommand.Fixed(ClampRpm)).Make(4);
        Assert.True(bench.Advice is { SpindleOverridePct: < 90, FeedOverridePct: > 100 });

        bench.Edit("1", move => move with { Spindle = SpindleCommand.Fixed(1.1 * ClampRpm) }).Make(1);
        Assert.True(bench.Advice is { SpindleOverridePct: 100, FeedOverridePct: <= 100 });

        Assert.True(bench.Make(5).Advice.SpindleOverridePct < 90);
        Assert.Equal(1.1 * ClampRpm, Assert.Single(bench.Learned("1").Cuts).Rpm!.Value, 5.0);
    }

    /// <summary>Its edges are so dear that a lower speed pays.</summary>
    private static Bench ShortLivedRougher(SpindleCommand spindle) =>
        Rougher(spindle, partsPerEdge: 20, Shop.Costs with { Edge = 100 });

    private static Bench Rougher(SpindleCommand spindle, int partsPerEdge, Machining.Jobs.Costs costs)
    {
        var rougher = new ListedTool
        {
            Tool = "1",
            Duty = Duty.Roughing,
            PartsPerEdge = partsPerEdge,
        };
        var learn = Shop with { Tools = [rougher], Costs = costs };
        ToolCall[] calls = [new ToolPath(spindle).Turn(50, 120, 1, 0.25).By("1")];
        return new Bench(
            Examples.Learning with
            {
                Learn = learn,
            },
            lathe => lathe with { Calls = calls },
            tool => tool with { LifeFactor = 20 * tool.LifeFactor },
            Part.Shaft
        );
    }
}
