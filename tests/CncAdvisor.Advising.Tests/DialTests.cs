using CncAdvisor.Machining.Input;

namespace CncAdvisor.Advising.Tests;

public class DialTests
{
    /// <summary>The control applies advice, but reports only where its dials stand.</summary>
    private static Bench WithDialsAlone(Bench bench)
    {
        bench.Wire = sample =>
            [
                sample with
                {
                    SpindleOverridePct = bench.Lathe.Control.Dials.SpindleOverridePct,
                    FeedOverridePct = bench.Lathe.Control.Dials.FeedOverridePct,
                },
            ];
        return bench;
    }

    [Theory, InlineData(null), InlineData("shaft"), InlineData("flange"), InlineData("pin")]
    public void A_control_that_reports_only_its_dials_is_advised_as_one_that_reports_the_total(string? name)
    {
        Part? part = name is null ? null : Enum.Parse<Part>(name, true);

        // Holding small rises back would turn a difference of one point into a lasting one of several.
        var settings = part is null ? Examples.Settings : Examples.Learning;
        settings = settings with { Overrides = settings.Overrides with { HysteresisPct = 0 } };

        var total = new Bench(settings, part: part).Make(12);
        var dials = WithDialsAlone(new Bench(settings, part: part)).Make(12);

        Assert.Contains(total.AdviceFor("1"), advice => advice.FeedOverridePct > 110);
        Assert.Equal(total.AdviceFor("1").Count, dials.AdviceFor("1").Count);
        Assert.All(total.AdviceFor("1").Zip(dials.AdviceFor("1")), pair =>
            Assert.True(
                pair.First.Overrides.IsNear(pair.Second.Overrides, 2),
                $"{pair.First.Reason}\n{pair.Second.Reason}"
            )
        );
        Assert.Equal(total.Alerts, dials.Alerts);
        Assert.Equal(
            total.Learned("1").Cuts.Select(cut => cut.FeedMmRev),
            dials.Learned("1").Cuts.Select(cut => cut.FeedMmRev)
        );
    }

    [Theory, InlineData(0.1), InlineData(0.35), InlineData(1.1)]
    public void Such_a_controls_program_is_learned_once_at_any_pace_of_samples(double sampleSeconds)
    {
        foreach (
            var (part, seed) in Enum.GetValues<Part>()
                .SelectMany(part => new ulong[] { 11, 12, 13 }.Select(seed => (part, seed)))
        )
        {
            Bench Fresh() => new(lathe: spec => spec with { SampleSeconds = sampleSeconds }, part: part, seed: seed);
            static int Withdrawals(Bench bench) => bench.Make(8).AdviceFor("1").Count(advice => advice.Withdrawn);

            Assert.Equal((part, seed, Withdrawals(Fresh())), (part, seed, Withdrawals(WithDialsAlone(Fresh()))));
        }
    }

    [Fact]
    public void Advice_that_such_a_control_stops_following_is_no_longer_counted_in()
    {
        var bench = WithDialsAlone(new Bench(part: Part.Shaft)).Make(5);
        bench.Lathe.Control.FollowsAdvice = false;

        bench.Make(3);

        Assert.Equal(100, bench.Events.OfType<Pass>().Last(pass => pass.Tool == "1").FeedOverridePct, 1.0);
        Assert.InRange(bench.AdviceFor("1")[^1].FeedOverridePct, 100, 110);
    }

    [Fact]
    public void On_such_a_control_the_operator_and_an_edit_are_still_noticed()
    {
        var overruled = WithDialsAlone(new Bench(part: Part.Shaft)).Make(5);
        var edited = WithDialsAlone(new Bench(part: Part.Shaft)).Make(5);

        overruled.Lathe.Control.Dials = new(100, 70);
        edited.Edit("1", move => move with { FeedMmRev = 1.37 * move.FeedMmRev });

        Assert.Contains(AlertKind.Overruled, overruled.Make(1).Alerts);
        Assert.True(edited.Make(1).AdviceFor("1")[^1].Withdrawn);
    }

    [Fact]
    public void Where_the_total_is_reported_an_edit_that_looks_like_advice_is_still_an_edit()
    {
        var bench = new Bench(part: Part.Shaft).Make(5);
        var feedShare = bench.AdviceFor("1")[^1].FeedOverridePct / 100;

        bench.Lathe.Control.FollowsAdvice = false;
        bench.Edit("1", move => move with { FeedMmRev = feedShare * move.FeedMmRev });
        bench.Make(1);

        Assert.True(feedShare > 1.1);
        Assert.Equal(100, bench.Events.OfType<Pass>().Last(pass => pass.Tool == "1").FeedOverridePct, 1.0);
        Assert.True(bench.AdviceFor("1")[^1].Withdrawn);
    }

    [Fact]
    public void A_control_that_stops_showing_the_advice_that_it_applies_is_understood_in_time()
    {
        var bench = WithDialsAlone(new Bench(part: Part.Shaft).Make(5));

        bench.Make(120);

        Assert.True(bench.Advisor.State.Guard.ReportsDialAlone);
        var feed = bench.Events.OfType<Pass>().Last(pass => pass.Tool == "1").FeedOverridePct;
        Assert.Equal(bench.AdviceFor("1")[^2].FeedOverridePct, feed, 2.0);
    }

    [Fact]
    public void Advice_keeps_to_the_marks_of_each_dial()
    {
        var band = new JsonBinder().Read<OverrideBand>(
            """{ "feedDial": [0, 50, 70, 90, 100, 108, 115], "spindleDial": [80, 85, 95, 100] }""",
            "plant"
        );

        var advice = new Bench(Examples.Learning with { Overrides = band }, part: Part.Shaft).Make(8).AdviceFor("1");

        Assert.Equal([100, 108, 115], advice.Select(each => each.FeedOverridePct).Distinct());
        Assert.All(advice, each => Assert.Contains(each.SpindleOverridePct, band.SpindleDial!));
        Assert.Contains("Feed 115%: its band ends at 115%", advice[^1].Reason);
    }

    [Theory, InlineData("[90, 110]"), InlineData("[110, 100]"), InlineData("[]")]
    public void A_dial_out_of_order_or_without_100_is_refused(string marks) =>
        Assert.Contains(
            "from low to high, with 100 among them",
            Assert
                .Throws<InputException>(() =>
                    new JsonBinder().Read<OverrideBand>($$"""{ "feedDial": {{marks}} }""", "plant")
                )
                .Message
        );
}
