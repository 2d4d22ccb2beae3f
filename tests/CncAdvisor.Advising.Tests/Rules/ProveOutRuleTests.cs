using CncAdvisor.Machining.Jobs;

namespace CncAdvisor.Advising.Tests.Rules;

public class ProveOutRuleTests
{
    private static Bench Raised()
    {
        var bench = new Bench(part: Part.Shaft).Make(7);
        Assert.True(bench.AdviceOf("1").FeedOverridePct > 110);
        return bench;
    }

    private static void AssertHeld(Bench bench, string why)
    {
        Assert.False(bench.AdviceOf("1").Overrides.IsRaised);
        Assert.Contains(why, bench.AdviceOf("1").Reason);
    }

    /// <summary>The shaft's threading tool, which is listed as a roughing one, cuts only these strokes.</summary>
    private static void CutThread(Bench bench, params double[] lengths)
    {
        var path = new ToolPath(SpindleCommand.Fixed(600));
        foreach (var (pass, length) in lengths.Index())
            path.Thread(34.2 - 0.1 * pass, length, lead: 0.5, passes: 1);
        bench.Lathe.Calls = [.. bench.Lathe.Calls.Select(call => call.Tool == "4" ? path.By("4") : call)];
    }

    [Theory, InlineData(null), InlineData("shaft")]
    public void The_first_rise_follows_two_cycles_alike(string? part)
    {
        var bench = new Bench(part: part is null ? null : Part.Shaft);

        Assert.False(bench.Make(1).AdviceOf("1").Overrides.IsRaised);
        Assert.Equal(110, bench.Make(1).AdviceOf("1").FeedOverridePct);
    }

    [Theory, InlineData(1, "a feed hold"), InlineData(4, "single blocks")]
    public void Cycles_with_holds_get_no_rise_however_many_they_are(int holds, string why)
    {
        var bench = new Bench(part: Part.Shaft) { Lathe = { HoldsInEachCall = holds } }.Make(10);
        Assert.All(bench.AdviceFor("1"), advice => Assert.False(advice.Overrides.IsRaised));
        AssertHeld(bench, why);

        bench.Lathe.HoldsInEachCall = 0;

        AssertHeld(bench.Make(1), "first cycles");
        Assert.Equal(110, bench.Make(1).AdviceOf("1").FeedOverridePct);
    }

    [Fact]
    public void A_hold_in_production_takes_the_rise_back_for_one_clean_cycle()
    {
        var bench = Raised();
        bench.Lathe.HoldsInEachCall = 1;
        AssertHeld(bench.Make(1), "a feed hold");

        bench.Lathe.HoldsInEachCall = 0;

        Assert.Equal(110, bench.Make(1).AdviceOf("1").FeedOverridePct);
    }

    [Fact]
    public void A_dial_that_is_turned_down_for_a_tool_that_is_only_watched_holds_the_others()
    {
        var bench = Raised();
        bench.Wire = sample =>
            [sample.Tool == "5" ? sample with { FeedOverridePct = 70, FeedMmRev = 0.7 * sample.FeedMmRev } : sample];

        AssertHeld(bench.Make(1), "a dial turned down");
    }

    [Fact]
    public void A_program_stop_between_two_tools_in_every_cycle_is_no_prove_out()
    {
        var stopping = new People { OtherStopsAPart = 100, StopSeconds = (20, 20) };

        var bench = new Bench(lathe: spec => spec with { People = stopping }, part: Part.Shaft).Make(5);

        Assert.InRange(bench.AdviceOf("1").FeedOverridePct, 111, 150);
    }

    [Theory, InlineData("1", 1.25), InlineData("1", 0.8), InlineData("2", 0.8)]
    public void An_edit_of_any_tool_ends_the_rise_with_its_first_part(string tool, double feed)
    {
        var bench = Raised().Edit(tool, move => move with { FeedMmRev = feed * move.FeedMmRev });

        AssertHeld(bench.Make(1), tool == "1" ? "not seen before" : "tool 2 shows that the program was edited");
    }

    [Fact]
    public void A_program_whose_feed_was_lowered_rises_again_once_it_has_run_alike()
    {
        var bench = Raised().Edit("1", move => move with { FeedMmRev = 0.8 * move.FeedMmRev });

        Assert.InRange(bench.Make(5).AdviceOf("1").FeedOverridePct, 111, 150);
        Assert.Empty(bench.Advisor.Questions());
    }

    [Theory, InlineData(1, true), InlineData(12, false)]
    public void The_first_part_after_a_changeover_runs_as_programmed_unless_two_programs_alternate(
        int partsAway,
        bool isRaised
    )
    {
        var bench = Raised().ChangeOver("O2").Make(partsAway).ChangeOver("O2001");
        bench.Events.Clear();

        var first = bench.Make(1).Events.OfType<Pass>().First();

        Assert.Equal(isRaised, first.FeedOverridePct > 100);
        Assert.True(bench.AdviceOf("1").FeedOverridePct > 100);
    }

    [Theory]
    [InlineData(new[] { 25.0, 9 }, new[] { 25.0, 9 }, new[] { 25.0, 9 })]
    [InlineData(new[] { 9.0 }, new[] { 25.0 }, new[] { 25.0, 25 })]
    public void A_fine_thread_that_is_proved_out_stroke_by_stroke_gets_no_override(
        double[] first,
        double[] second,
        double[] third
    )
    {
        var bench = new Bench(part: Part.Shaft) { Wire = sample => [sample with { Block = null }] };
        foreach (var strokes in new[] { first, second, third, [25, 25, 25, 25, 25] })
        {
            CutThread(bench, strokes);
            bench.Make(1);
        }

        bench.Make(8);

        Assert.All(bench.AdviceFor("4"), advice => Assert.Equal(Overrides.None, advice.Overrides));
        Assert.Equal(OperationKind.Threading, bench.Learned("4").Kind);
    }

    [Fact]
    public void Single_strokes_that_a_setter_steps_through_do_not_make_a_threading_tool_a_turning_one()
    {
        var bench = new Bench(part: Part.Shaft) { Wire = sample => [sample with { Block = null }] };
        CutThread(bench, 25, 25, 25, 25, 25);
        bench.Make(3).Lathe.HoldsInEachCall = 1;

        CutThread(bench, 25);
        bench.Make(6);

        Assert.Equal(OperationKind.Threading, bench.Learned("4").Kind);
    }

    [Fact]
    public void Trial_cuts_with_holds_do_not_decide_what_is_usual()
    {
        var bench = new Bench(part: Part.Shaft).Make(4);
        var usualMm = bench.Learned("2").Cuts.Single().LengthMm;
        bench.Lathe.HoldsInEachCall = 1;

        bench.Edit("2", move => move with { To = move.To with { Z = Math.Max(move.To.Z, -30) } }).Make(4);

        Assert.Equal(usualMm, bench.Learned("2").Cuts.Single().LengthMm);
    }
}
