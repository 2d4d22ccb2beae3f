namespace CncAdvisor.Advising.Tests.Rules;

/// <summary>The entries name no program, and the lathe has run O2001 before it changes over to O2.</summary>
public class ConfirmationRuleTests
{
    private static Bench ChangedOver(AdvisorSettings? settings = null, Part? part = Part.Shaft)
    {
        var bench = new Bench(settings, part: part).Make(5);
        Assert.True(bench.AdviceOf("1").FeedOverridePct > 100, bench.AdviceOf("1").Reason);
        return bench.ChangeOver("O2");
    }

    private static AdvisorSettings Learning(Func<LearnSettings, LearnSettings> change) =>
        Examples.Learning with
        {
            Learn = change(Examples.Learning.Learn!),
        };

    private static List<Advice> InO2(Bench bench, string tool = "1") =>
        bench.AdviceFor(tool).FindAll(advice => advice.Program == "O2");

    [Fact]
    public void A_new_program_in_a_harder_material_runs_as_programmed_and_still_has_its_wear()
    {
        var bench = ChangedOver();
        bench.Lathe.BarHardness = 1.25;

        bench.Make(30);

        Assert.All([.. InO2(bench), .. InO2(bench, "2")], advice =>
            Assert.False(advice.Overrides.IsRaised, advice.Reason)
        );
        Assert.Contains(InO2(bench), advice => advice is { Binding: ["newProgram"], WearMm: > 0.1 });
    }

    [Fact]
    public void Its_speed_is_not_lowered_to_save_edges_whose_life_there_nobody_knows()
    {
        var dear = Learning(learn => learn with { Costs = learn.Costs with { Edge = 40 } });
        var bench = ChangedOver(dear);
        Assert.InRange(bench.AdviceOf("1").SpindleOverridePct, 75, 90);

        Assert.Equal(Overrides.None, InO2(bench.Make(5))[^1].Overrides);
    }

    [Fact]
    public void It_is_asked_about_once_and_one_yes_lets_all_its_tools_rise()
    {
        var bench = ChangedOver().Make(4);
        var question = Assert.Single(bench.Advisor.Questions());
        Assert.Equal((QuestionKind.NewProgram, "O2", "42CrMo4"), (question.Kind, question.Program, question.Material));
        Assert.Equal([40, 90, 100, 60], question.Counts.Select(count => count.PartsPerEdge));

        bench.Give(new OperationConfirmed("o2", "T0101"));

        Assert.Equal(110, InO2(bench)[^1].FeedOverridePct);
        Assert.True(InO2(bench, "2")[^1].Overrides.IsRaised);
        Assert.Empty(bench.Reload(Examples.Learning).Make(3).Advisor.Questions());
        Assert.InRange(InO2(bench)[^1].FeedOverridePct, 111, 150);
    }

    [Theory, InlineData("trusted"), InlineData("material"), InlineData("entry")]
    public void A_program_that_is_named_or_trusted_needs_no_yes(string how)
    {
        var settings = Learning(learn =>
            how switch
            {
                "trusted" => learn with { TrustNewPrograms = true },
                "material" => learn with { Programs = new() { ["o2"] = new() { Material = "42CrMo4" } } },
                _ => learn with
                {
                    Tools =
                    [
                        .. learn.Tools,
                        learn.Tools[0] with
                        {
                            Program = "O2001",
                        },
                        learn.Tools[0] with
                        {
                            Program = "O2",
                        },
                    ],
                },
            }
        );

        var bench = ChangedOver(settings).Make(4);

        Assert.InRange(InO2(bench)[^1].FeedOverridePct, 111, 150);
        Assert.Empty(bench.Advisor.Questions());
    }

    [Fact]
    public void A_typed_job_for_any_program_is_held_to_the_same()
    {
        var any = Examples.Settings with { Operations = [Examples.Settings.Operations[0] with { Program = null }] };

        var bench = ChangedOver(any, part: null).Make(5);

        Assert.All(InO2(bench), advice => Assert.False(advice.Overrides.IsRaised));
        Assert.Null(Assert.Single(bench.Advisor.Questions()).Material);
    }

    [Fact]
    public void The_first_program_keeps_its_rises_when_it_comes_back()
    {
        var bench = ChangedOver().Make(4).Reload(Examples.Learning).ChangeOver("O2001").Make(3);

        Assert.True(bench.AdviceOf("1") is { Program: "O2001", FeedOverridePct: > 100 }, bench.AdviceOf("1").Reason);
    }

    [Fact]
    public void A_program_that_runs_once_does_not_use_up_the_first()
    {
        var bench = new Bench(part: Part.Shaft).Make(1).ChangeOver("O2").Make(4);

        Assert.InRange(InO2(bench)[^1].FeedOverridePct, 111, 150);
        Assert.Empty(bench.Advisor.Questions());
    }

    [Fact]
    public void A_yes_to_an_operation_that_has_not_run_is_refused() =>
        Assert.IsType<Refusal>(Assert.Single(new Bench().Make(1).Give(new OperationConfirmed("O7", "1"))));
}
