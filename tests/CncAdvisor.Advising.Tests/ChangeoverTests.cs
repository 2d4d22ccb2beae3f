namespace CncAdvisor.Advising.Tests;

/// <summary>One station in two programs, O2001 and O2.</summary>
public class ChangeoverTests
{
    private const int Never = int.MaxValue;

    private static AdvisorSettings Naming(string? first, string? second) =>
        Examples.Roughing(
            Examples.Rougher with
            {
                Program = "O2001",
                Insert = first,
            },
            Examples.Rougher with
            {
                Program = "O2",
                Insert = second,
            }
        );

    [Theory, InlineData(false), InlineData(true)]
    public void Another_insert_has_a_new_edge_and_the_old_one_is_remembered_when_it_comes_back(bool isMute)
    {
        var bench = Bench.Silent(Naming("CNMG 120408", "WNMG 080408"), isMute, Never).Make(25);
        var setAsideMm = bench.Lathe.TrueWearMm("1");

        bench.RunAs("O2").Stop("1").Make(5);
        Assert.InRange(bench.Error, 0, 0.03);
        Assert.Equal(setAsideMm, bench.WearOf("1", "O2001").Value, 0.04);

        bench.RunAs("O2001").Stop("1").Lathe.SetWear("1", setAsideMm);
        Assert.InRange(bench.Make(2).Error, 0, 0.04);
        Assert.Equal(
            [(1, 25, false), (2, 5, false)],
            bench.EdgesOf("1").Select(edge => (edge.Edge, edge.Passes, edge.Inferred))
        );
        Assert.Empty(bench.Alerts);
    }

    [Fact]
    public void An_insert_that_comes_back_with_a_sharp_edge_is_found_to_have_one()
    {
        var bench = Bench.Silent(Naming("CNMG 120408", "WNMG 080408"), changeEvery: Never).Make(30);

        bench.RunAs("O2").Stop("1").Make(5).RunAs("O2001").Stop("1").Make(3);

        Assert.InRange(bench.Error, 0, 0.02);
    }

    [Fact]
    public void A_change_that_is_reported_with_the_changeover_is_of_the_insert_that_comes()
    {
        var bench = Bench.Silent(Naming("CNMG 120408", "WNMG 080408"), isMute: true, Never).Make(30);
        bench.RunAs("O2").Stop("1").Make(20);

        bench.Stop().ChangeEdge("1").RunAs("O2001").Make(3);

        Assert.InRange(bench.Error, 0, 0.03);
        Assert.Equal([1, 2], bench.EdgesOf("1").Select(edge => edge.Edge));
    }

    [Fact]
    public void The_same_insert_in_another_spelling_keeps_its_edge_in_the_next_program()
    {
        var bench = Bench.Silent(Naming("CNMG 120408", "cnmg-120408"), changeEvery: Never).Make(20);

        bench.RunAs("O2").Stop().Make(5);

        Assert.Equal(1, bench.Pass.Edge);
        Assert.InRange(bench.Error, 0, 0.03);
    }

    [Theory, InlineData(true), InlineData(false)]
    public void After_a_set_up_with_an_insert_that_is_not_known_the_age_is_unknown_until_a_change_is_seen(
        bool isChanged
    )
    {
        var bench = Bench.Silent(Naming(null, null), changeEvery: Never).Make(20);

        bench.RunAs("O2").Stop(isChanged ? ["1"] : []).Make(3);
        Assert.Equal(Overrides.None, bench.Advice.Overrides);
        Assert.True(bench.IntervalHoldsTheTruth);

        bench.Make(20).Stop("1").Make(5);
        Assert.True(bench.Advice.Overrides.Exceeds(Overrides.None));
        Assert.InRange(bench.Error, 0, 0.03);
    }

    [Fact]
    public void A_job_that_comes_back_a_month_later_is_still_learned_and_its_load_tells_the_edge()
    {
        var bench = Bench.Silent(changeEvery: Never).Make(30).Stop("1").Make(25);
        for (var other = 0; other < 20; other++)
            bench.RunAs($"O{other}").Make(1);

        bench.Stop("1").Wire = sample => [sample with { Time = sample.Time.AddDays(30) }];
        bench.Events.Clear();

        Assert.InRange(bench.Make(5).Error, 0, 0.03);
        Assert.True(bench.Advice.Overrides.Exceeds(Overrides.None), bench.Advice.Reason);
        Assert.DoesNotContain(bench.AdviceFor("1"), advice =>
            advice.Program == "O2001" && advice.Reason.Contains("being learned")
        );
    }
}
