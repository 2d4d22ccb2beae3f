namespace CncAdvisor.Advising.Tests;

/// <summary>On a thin part a surface speed may lie wholly at the clamp, and then looks like a fixed rpm.</summary>
public class HiddenClampTests
{
    private const double ClampRpm = 1200;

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
    private static Bench ShortLivedRougher(SpindleCommand spindle)
    {
        var rougher = new ListedTool
        {
            Tool = "1",
            Duty = Duty.Roughing,
            PartsPerEdge = 20,
        };
        var shop = Examples.Learning.Learn!;
        var learn = shop with { Tools = [rougher], Costs = shop.Costs with { Edge = 100 } };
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
