using CncAdvisor.Advising.Tooling.Pooling;
using CncAdvisor.Advising.Wear.Lessons;
using CncAdvisor.Testing.Savings;

namespace CncAdvisor.Advising.Tests;

public class PoolTests
{
    private const string Insert = "CNMG120408 in steel";
    private const string Basis = "O1, 40";

    private static readonly PoolQuestion Question = new("1", Insert, Basis);

    private readonly Pool pool = new();

    /// <summary>The benchmark `pool` is the long form.</summary>
    [Fact]
    public void A_new_lathe_errs_less_with_the_pool_even_beside_a_lathe_whose_gauge_is_out()
    {
        var runs = PoolStudy.Run(firstSeed: 1, Needs.Rounds(6, 40), measuresEvery: 1);
        var alone = runs.Average(run => run.Alone.RmseMm);

        Assert.InRange(runs.Average(run => run.Pooled.RmseMm), 0, 0.75 * alone);
        Assert.InRange(runs.Average(run => run.WithABadLathe.RmseMm), 0, 0.8 * alone);
    }

    [Fact]
    public void A_lathe_at_odds_with_the_others_is_left_out_however_many_edges_and_tools_it_has()
    {
        Give("a", rate: 0.3, rise: 0.1);
        Give("b", rate: 0.35, rise: 0.05);
        var without = pool.Answer("new", Question).Experience!;
        pool.Give(
            "bad",
            [.. Enumerable.Range(1, 8).Select(tool => new Share($"{tool}", Insert, Measured(1.2, -0.6, edges: 200)))]
        );

        var with = pool.Answer("new", Question).Experience!;

        Assert.Equal(without.Weighted, with.Weighted);
        Assert.Equal(2, with.Witnesses);
    }

    [Fact]
    public void Two_lathes_that_disagree_give_nothing()
    {
        Give("a", rate: 0, rise: 0);
        Give("b", rate: 0.8, rise: -0.6);

        Assert.Null(pool.Answer("new", Question).Experience);
    }

    [Fact]
    public void A_gauge_that_finds_far_less_wear_than_expected_needs_a_second()
    {
        Give("a", rate: -0.7, rise: 0.5);
        Assert.Null(pool.Answer("new", Question).Experience);

        Give("b", rate: -0.65, rise: 0.5);
        Assert.Equal(-0.67, RateBy(pool.Answer("new", Question).Experience!).Mean, 0.05);
    }

    [Fact]
    public void A_low_gauge_is_not_borne_out_by_one_that_has_measured_too_little_to_refute_it()
    {
        pool.Give("a", [new("1", Insert, Measured(rate: -0.2, rise: 0.1, edges: 1))]);
        Give("low", rate: -0.55, rise: 0.35);

        Assert.Equal(1, pool.Answer("new", Question).Experience!.Witnesses);
    }

    [Fact]
    public void A_tool_is_not_told_its_own_edges_nor_those_of_another_insert()
    {
        Give("a", rate: 0.3, rise: 0);

        Assert.Null(pool.Answer("a", Question).Experience);
        Assert.Null(pool.Answer("b", Question with { Pairing = "DNMG150608 in steel" }).Experience);
        Assert.NotNull(pool.Answer("a", Question with { Tool = "2" }).Experience);
    }

    [Fact]
    public void Another_program_takes_over_the_loads_rise_but_is_less_sure_of_the_rate()
    {
        Give("a", rate: 0.3, rise: 0.2);

        var same = pool.Answer("b", Question).Experience!;
        var other = pool.Answer("b", Question with { Basis = "O2, 90" }).Experience!;

        Assert.InRange(RateBy(other).Deviation, 1.5 * RateBy(same).Deviation, 1);
        Assert.Equal(0.2, Shown(other)[Unknown.SpindleRise].Mean, 0.01);
        Assert.InRange(Shown(other)[Unknown.SpindleRise].Deviation, 0, 0.12);
    }

    [Fact]
    public void A_tools_own_edges_overrule_a_pool_that_they_contradict()
    {
        var own = Measured(rate: 0.7, rise: 0);

        Assert.Same(own, Agreement.Beside(own, Measured(rate: -0.2, rise: 0)));
    }

    [Theory, InlineData("cnmg 12-04-08", "4140", true), InlineData("CNMG 120408", "304", false)]
    public void Insert_and_material_match_by_group_and_in_any_spelling(string insert, string material, bool isSame)
    {
        var tool = new ListedTool
        {
            Tool = "1",
            Duty = Duty.Roughing,
            PartsPerEdge = 40,
            Insert = "CNMG 120408",
        };

        Assert.Equal(
            isSame,
            Pairing.NameOf(tool, "42CrMo4") == Pairing.NameOf(tool with { Insert = insert }, material)
        );
    }

    private static Expectation Shown(Experience experience) => Expectation.From([9, 9, 9, 9, 9], experience);

    private static Wear.Gaussian RateBy(Experience experience) => Shown(experience)[Unknown.Rate];

    private static Experience Measured(double rate, double rise, int edges = 8) =>
        Experience
            .None.With(Unknowns.Only(Unknown.Rate), new(rate, 0.05 / edges))
            .With(Unknowns.Only(Unknown.SpindleRise), new(rise, 0.01 / edges)) with
        {
            Measured = edges,
            Basis = Basis,
        };

    private void Give(string lathe, double rate, double rise) =>
        pool.Give(lathe, [new("1", Insert, Measured(rate, rise))]);
}
