using CncAdvisor.Advising.Tooling;

namespace CncAdvisor.Advising.Tests;

/// <summary>What people enter may be wrong or late. These lathes only watch, so that two of them cut alike whatever is entered.</summary>
public class EntryTests
{
    private static readonly AdvisorSettings Monitor = Examples.Settings with { Mode = AdviceMode.Monitor };

    private static Bench Watching() => new(Monitor) { Wire = sample => [sample with { ToolLifeUsed = null }] };

    private static string Outlook(Bench bench) => $"{bench.Advisor.Outlook("O1001", "1")!.Value}";

    private static EntryView Newest(Bench bench) => bench.Advisor.Entries("1")[0];

    private static string RefusalOf(AdvisorEvent[] events) => events.OfType<Refusal>().Single().Reason;

    [Theory]
    [InlineData(26, 0.03, false), InlineData(26, 0.03, true), InlineData(26, 0.012, true), InlineData(4, 0.7, false)]
    public void A_slipped_decimal_is_queried_and_teaches_nothing(int parts, double typedMm, bool withAChange)
    {
        var slipped = Watching().Make(parts);
        var clean = Watching().Make(parts);

        slipped.Give(withAChange ? new EdgeChanged("1", typedMm) : new WearMeasured("1", typedMm));
        if (withAChange)
        {
            slipped.Lathe.FitEdge("1");
            clean.ChangeEdge("1");
        }

        Assert.Equal(EntryStatus.Queried, Newest(slipped).Status);
        Assert.Contains(AlertKind.EntryQueried, slipped.Alerts);
        Assert.Equal(Outlook(clean.Make(3)), Outlook(slipped.Make(3)));
    }

    [Fact]
    public void After_a_slipped_decimal_no_part_is_bad()
    {
        var bench = new Bench().Make(18);
        var bad = 0;
        bench.Lathe.PassEnded += pass => bad += pass.Bad ? 1 : 0;

        bench.Give(new WearMeasured("1", bench.Lathe.TrueWearMm("1") / 10));
        bench.Make(94);

        Assert.Equal(0, bad);
    }

    [Fact]
    public void A_queried_reading_of_more_wear_holds_the_rise_and_once_confirmed_is_believed()
    {
        var bench = new Bench().Make(10).ChangeEdge("1").Make(4);

        bench.Give(new WearMeasured("1", 0.45));
        Assert.False(bench.Advice.Overrides.Exceeds(Overrides.None));
        Assert.Contains("queriedReading", bench.Advice.Binding);

        bench.Give(new EntryConfirmed("1"));
        Assert.Equal(0.45, bench.Advice.WearMm!.Value, 0.05);
        Assert.True(bench.Advice.ChangeTool);
    }

    [Fact]
    public void A_second_reading_that_is_off_alike_is_no_slip()
    {
        var bench = Watching().Make(24);
        bench.Give(new WearMeasured("1", 0.09));
        Assert.Equal(EntryStatus.Queried, Newest(bench).Status);

        bench.Make(1).Give(new WearMeasured("1", 0.1));

        Assert.Equal(EntryStatus.Taken, Newest(bench).Status);
    }

    [Theory]
    [InlineData("1", 3, "give millimetres"), InlineData("1", -0.1, "give millimetres")]
    [InlineData("1", double.NaN, "give millimetres"), InlineData("11", 0.2, "has no tool 11")]
    public void An_impossible_reading_or_tool_is_refused(string tool, double wearMm, string remedy)
    {
        var bench = Watching().Make(10);
        var before = Outlook(bench);

        Assert.Contains(remedy, RefusalOf(bench.Give(new WearMeasured(tool, wearMm))));
        Assert.Equal(before, Outlook(bench));
        Assert.Empty(bench.Advisor.Entries(tool));
    }

    [Fact]
    public void A_change_counts_though_its_reading_is_refused()
    {
        var bench = Watching().Make(10);

        Assert.Contains("noted, but not its measurement", RefusalOf(bench.Give(new EdgeChanged("1", 3))));
        Assert.Null(bench.Events.OfType<EdgeEnded>().Single().MeasuredWearMm);
    }

    [Theory, InlineData(true, 0), InlineData(true, 5), InlineData(false, 0), InlineData(false, 5)]
    public void After_an_undo_the_estimate_is_what_it_would_have_been(bool isAChange, int partsLater)
    {
        var slipped = Watching().Make(12);
        var clean = Watching().Make(12 + partsLater);
        slipped.Give(isAChange ? new EdgeChanged("1", 0.2) : new WearMeasured("1", 0.22));
        Assert.NotEqual(Outlook(clean), Outlook(slipped.Make(partsLater)));

        slipped.Reload(Monitor).Give(new EntryUndone("1"));

        Assert.Equal(Outlook(clean.Reload(Monitor)), Outlook(slipped));
        Assert.Equal(Outlook(clean.Make(3)), Outlook(slipped.Make(3)));
        Assert.Equal(EntryStatus.Undone, Newest(slipped).Status);
    }

    [Theory, InlineData(true, 3), InlineData(true, 17), InlineData(false, 10), InlineData(false, 17)]
    public void A_slip_that_is_made_in_mid_cut_is_undone_as_wholly(bool isAChange, int samplesIn)
    {
        var clean = Watching().Make(14);
        var slipped = Watching().Make(12);
        slipped.GiveInMidCut(isAChange ? new EdgeChanged("1") : new WearMeasured("1", 0.22), samplesIn).Make(2);

        slipped.Give(new EntryUndone("1"));

        Assert.Equal(Outlook(clean), Outlook(slipped));
    }

    [Fact]
    public void A_change_that_is_reported_in_mid_cut_was_made_before_that_cut()
    {
        var punctual = Watching().Make(12).ChangeEdge("1").Make(2);
        var late = Watching().Make(12);
        late.Lathe.FitEdge("1");

        late.GiveInMidCut(new EdgeChanged("1"), samples: 15).Make(2);

        Assert.Equal(Outlook(punctual), Outlook(late));
    }

    [Fact]
    public void A_change_during_a_feed_hold_leaves_the_cutting_so_far_with_the_old_edge()
    {
        var bench = Watching().Make(12);
        var wire = bench.Wire;
        var fed = 0;
        bench.Wire = sample =>
            sample.IsFeeding && ++fed == 10
                ? [.. wire(sample with { State = RunState.Paused }), new EdgeChanged("1")]
                : wire(sample);

        bench.Make(1);

        Assert.Equal([1, 2], bench.Events.OfType<Pass>().TakeLast(2).Select(pass => pass.Edge));
    }

    [Theory, InlineData("parts"), InlineData("time"), InlineData("afterwards")]
    public void A_late_change_that_is_dated_back_is_as_one_reported_on_time(string how)
    {
        var punctual = Watching().Make(12).ChangeEdge("1", isMeasured: true).Make(12);
        var late = Watching().Make(12);
        var change = new EdgeChanged("1", late.Lathe.TrueWearMm("1"));
        var changedAt = late.Advisor.State.Last!.Time;
        late.Lathe.FitEdge("1");
        late.Make(12);

        late.Give(
            how switch
            {
                "parts" => change with { PartsAgo = 12 },
                "time" => change with { At = changedAt },
                _ => change,
            }
        );
        if (how == "afterwards")
            late.Give(new EntryRedated("1") { PartsAgo = 12 });

        Assert.Equal(Outlook(punctual), Outlook(late));
        Assert.Equal(12, late.Events.OfType<Revised>().Last().Edges.Single().Event.Passes);
        Assert.Equal(Outlook(punctual.ChangeEdge("1").Make(5)), Outlook(late.ChangeEdge("1").Make(5)));
    }

    [Fact]
    public void An_entry_can_be_undone_for_250_passes_and_later_the_refusal_says_what_to_do()
    {
        var slipped = new Bench(Monitor).Make(230);
        var clean = new Bench(Monitor).Make(230 + Ledger.ChapterPasses);
        slipped.Give(new WearMeasured("1", slipped.Lathe.TrueWearMm("1") + 0.02));
        var id = Newest(slipped).Id;

        slipped.Make(Ledger.ChapterPasses).Give(new EntryUndone("1", id));
        Assert.Equal(Outlook(clean), Outlook(slipped));

        Assert.Contains("Measure its edge", RefusalOf(slipped.Make(120).Give(new EntryUndone("1", 1))));
        Assert.Contains("Measure its edge", RefusalOf(slipped.Give(new EdgeChanged("1") { PartsAgo = 590 })));
    }

    [Fact]
    public void An_entry_is_undone_once_and_only_a_queried_one_is_confirmed()
    {
        var bench = Watching().Make(5).ChangeEdge("1");

        Assert.Contains("is not queried", RefusalOf(bench.Give(new EntryConfirmed("1", 1))));
        bench.Give(new EntryUndone("1", 1));
        Assert.Contains("has been undone", RefusalOf(bench.Give(new EntryUndone("1", 1))));
    }

    [Theory, InlineData(0.08), InlineData(8)]
    public void A_slipped_reading_of_roughness_is_queried_and_moves_no_feed(double raUm)
    {
        var bench = new Bench(part: Part.Shaft).Make(5);

        bench.Give(new RoughnessMeasured("2", raUm));

        Assert.Equal(EntryStatus.Queried, bench.Advisor.Entries("2")[0].Status);
        Assert.Equal(100, bench.Make(3).AdviceFor("2")[^1].FeedOverridePct);
    }

    [Fact]
    public void Undoing_the_only_reading_of_roughness_holds_the_feed_again_at_once()
    {
        var bench = new Bench(part: Part.Shaft).Make(5);
        bench.Give(new RoughnessMeasured("2", 0.8));
        Assert.InRange(bench.Make(3).AdviceFor("2")[^1].FeedOverridePct, 110, 141);

        bench.Give(new EntryUndone("2"));

        Assert.Equal(100, bench.AdviceFor("2")[^1].FeedOverridePct);
    }
}
