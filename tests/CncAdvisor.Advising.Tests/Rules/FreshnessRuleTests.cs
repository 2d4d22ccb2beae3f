using CncAdvisor.Advising.Guarding.Rules;

namespace CncAdvisor.Advising.Tests.Rules;

public class FreshnessRuleTests
{
    private static Advice Standing(Bench bench) => bench.AdviceFor("1").Last(advice => advice.Program == "O1001");

    private static Bench WornElsewhere(bool hasAJobThere)
    {
        var operation = Examples.Settings.Operations[0] with { Program = hasAJobThere ? null : "O1001" };
        var bench = new Bench(Examples.Settings with { Operations = [operation] }).Make(5);
        bench.Lathe.Control.ChangesEdges = false;
        return bench.RunAs("O2").Make(14);
    }

    [Theory, InlineData(true), InlineData(false)]
    public void No_advice_stands_for_a_program_while_its_edge_wears_in_another(bool hasAJobThere)
    {
        var bench = WornElsewhere(hasAJobThere);

        Assert.IsType<Withdrawal>(RuleCase.Of(situation => [FreshnessRule.Of(situation)], bench).Rulings.Single());
        Assert.True(Standing(bench).Withdrawn);
    }

    [Theory, InlineData(true), InlineData(false)]
    public void On_return_the_advice_is_for_the_present_wear_before_the_tool_cuts(bool hasAJobThere)
    {
        var bench = WornElsewhere(hasAJobThere);
        var wearMm = bench.Lathe.TrueWearMm("1");
        bench.Events.Clear();

        var beforeThePass = bench.RunAs("O1001").Make(1).Events.TakeWhile(happened => happened is not Pass);

        var advice = beforeThePass.OfType<AdviceIssued>().Last(issued => issued.Advice.Program == "O1001").Advice;
        Assert.False(advice.Withdrawn);
        Assert.Equal(wearMm, advice.WearMm!.Value, 0.05);
    }

    [Fact]
    public void A_program_that_is_running_is_free() =>
        Assert.Empty(RuleCase.Of(situation => [FreshnessRule.Of(situation)], new Bench().Make(3)).Rulings);
}
