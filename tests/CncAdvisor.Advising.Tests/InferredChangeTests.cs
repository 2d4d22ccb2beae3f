namespace CncAdvisor.Advising.Tests;

/// <summary>Nobody reports an edge change on these lathes, and no life counter does. The shop's count is 40.</summary>
public class InferredChangeTests
{
    private const int Never = int.MaxValue;

    private static Bench HalfWornEdgeChanged() => Bench.Silent(changeEvery: Never).Make(25).Stop("1").Make(4);

    private static List<bool> Requests(Bench bench) => bench.AdviceFor("1").ConvertAll(advice => advice.ChangeTool);

    private static int Separate(List<bool> requests) =>
        requests.Zip(requests.Skip(1)).Count(pair => pair is (false, true));

    [Theory, InlineData(false), InlineData(true)]
    public void Due_edges_that_are_changed_without_a_word_are_inferred_and_no_part_is_slowed(bool isMute)
    {
        var bench = Bench.Silent(isMute: isMute);
        var changes = 0;
        bench.Lathe.EdgeRemoved += (_, _) => changes++;

        var passes = bench.Make(230).Events.OfType<Pass>().ToList();

        Assert.InRange(changes, 4, 7);
        Assert.Equal(changes, bench.EdgesOf("1").Count(edge => edge.Inferred));
        Assert.All(passes, pass => Assert.InRange(pass.WearMm!.Value, 0, 0.4));
        Assert.All(passes, pass => Assert.InRange(pass.SpindleOverridePct * pass.FeedOverridePct / 100, 95, 200));
        Assert.Equal([AlertKind.Wear], bench.Alerts.Distinct());
        Assert.InRange(bench.Error, 0, 0.04);
    }

    [Fact]
    public void A_half_worn_edge_that_is_changed_at_a_stop_is_inferred_from_the_load()
    {
        var bench = HalfWornEdgeChanged();

        Assert.True(Assert.Single(bench.EdgesOf("1")) is { Inferred: true, Passes: 25, Entry: 1 });
        Assert.True(
            Assert.Single(bench.Advisor.Entries("1")) is { Inferred: true, PartsAgo: 4, Status: EntryStatus.Taken }
        );
        Assert.InRange(bench.Error, 0, 0.02);
        Assert.Empty(bench.Alerts);
    }

    [Fact]
    public void A_worn_edge_that_is_changed_with_no_stop_is_inferred_too()
    {
        var bench = Bench.Silent(changeEvery: Never).Make(38);

        bench.Lathe.FitEdge("1");

        Assert.Equal(38, Assert.Single(bench.Make(6).EdgesOf("1")).Passes);
        Assert.InRange(bench.Error, 0, 0.02);
    }

    [Theory, InlineData(1), InlineData(0.93), InlineData(1.1)]
    public void A_stop_for_another_reason_or_another_bar_invents_no_change(double hardness)
    {
        var bench = Bench.Silent(changeEvery: Never).Make(25).Stop();

        bench.Lathe.BarHardness = hardness;

        Assert.Empty(bench.Make(10).EdgesOf("1"));
        Assert.True(bench.IntervalHoldsTheTruth);
    }

    [Theory, InlineData("confirm"), InlineData("report"), InlineData("confirming report")]
    public void An_inferred_change_that_is_confirmed_or_reported_late_is_one_reported_change(string how)
    {
        var bench = HalfWornEdgeChanged();

        var events = bench.Give(
            how == "confirm" ? new EntryConfirmed("1") : new EdgeChanged("1", Confirms: how != "report")
        );

        Assert.True(
            events.OfType<Revised>().Single()
                is { EdgesReplaced: 1, Edges: [{ Event: { Inferred: false, Passes: 25 } }] }
        );
        Assert.True(Assert.Single(bench.Advisor.Entries("1")) is { Inferred: false, PartsAgo: 4 });
    }

    [Fact]
    public void An_inferred_change_that_is_undone_stays_undone_and_the_next_is_still_found()
    {
        var bench = HalfWornEdgeChanged();
        var inferred = bench.WearOf("1");

        Assert.Empty(bench.Give(new EntryUndone("1")).OfType<Revised>().Single().Edges);

        Assert.True(bench.WearOf("1").Value > inferred.High);
        Assert.Equal(1, bench.Reload(bench.Advisor.Settings).Make(25).Pass.Edge);
        Assert.Equal(2, bench.Stop("1").Make(4).Pass.Edge);
    }

    [Fact]
    public void An_inferred_change_can_be_given_another_date()
    {
        var revised = HalfWornEdgeChanged().Give(new EntryRedated("1") { PartsAgo = 5 }).OfType<Revised>().Single();

        Assert.True(revised.Edges is [{ Event: { Inferred: false, Passes: 24 } }]);
    }

    [Fact]
    public void Where_nothing_can_tell_the_age_is_unknown_the_advice_is_100_and_a_change_is_asked_for_once_each_count()
    {
        // The edges are changed at once, unasked, and the lathe never stops.
        var bench = Bench.Silent(isMute: true, changeEvery: Never);
        for (var edge = 0; edge < 4; edge++)
            bench.Make(31).Lathe.FitEdge("1");
        bench.Events.Clear();
        for (var edge = 0; edge < 13; edge++)
            bench.Make(31).Lathe.FitEdge("1");

        var advice = bench.AdviceFor("1");
        Assert.All(advice, each => Assert.Equal(Overrides.None, each.Overrides));
        Assert.All(advice, each => Assert.True(each is { WearLowMm: 0, WearHighMm: >= 0.4 and <= 0.8 }, $"{each}"));
        Assert.InRange(Separate(Requests(bench)), 9, 11);
        Assert.InRange(Requests(bench).Count(isAsked => isAsked), 9, 0.3 * advice.Count);
    }

    [Fact]
    public void A_measurement_ends_the_doubt_about_an_edge()
    {
        var bench = Bench.Silent(isMute: true, changeEvery: Never);
        for (var edge = 0; edge < 5; edge++)
            bench.Make(31).Lathe.FitEdge("1");
        Assert.Contains("unknownEdge", bench.Make(5).Advice.Binding);

        bench.Give(new WearMeasured("1", bench.Lathe.TrueWearMm("1")));

        Assert.True(bench.Make(3).Advice.Overrides.Exceeds(Overrides.None));
        Assert.InRange(bench.Error, 0, 0.02);
    }

    [Fact]
    public void An_edge_that_lasts_far_longer_than_its_count_is_not_taken_for_a_changed_one_where_load_shows_it()
    {
        var bench = Bench
            .Silent(Examples.Roughing(Examples.Rougher with { PartsPerEdge = 20 }), changeEvery: Never)
            .Make(50);

        Assert.Empty(bench.EdgesOf("1"));
        Assert.InRange(bench.Pass.WearMm!.Value, bench.Lathe.TrueWearMm("1") - 0.05, 0.8);
    }

    [Fact]
    public void A_request_in_a_program_that_the_lathe_has_left_ends_with_the_edge()
    {
        var bench = Bench.Silent(changeEvery: Never).Make(60);
        Assert.True(bench.Advice.ChangeTool);

        bench.RunAs("O2").Make(4).Stop("1").Make(4);

        Assert.DoesNotContain(bench.Advisor.State.Guard.Slots, slot => slot.Latest!.ChangeTool);
    }
}
