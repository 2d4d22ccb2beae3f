using CncAdvisor.Machining.Jobs;
using CncAdvisor.Machining.Laws;
using CncAdvisor.Storage.Files;

namespace CncAdvisor.Advising.Tests;

/// <summary>A typed job against a program that is, or is not, what it says.</summary>
public class TypedJobTests
{
    private static readonly Job Flange = Examples.WithOwnLaws(
        JsonFile.Read<Job>(Path.Combine(Needs.Root, "examples/flange.json"))
    );

    private static ToolPath AsTheShaft => new ToolPath(SpindleCommand.Fixed(620)).Turn(60, 90, 1.5, 0.28);

    private static AdvisorSettings With(Job job) =>
        Examples.Settings with
        {
            Operations =
            [
                new()
                {
                    Program = "O1001",
                    Tool = "1",
                    Job = job,
                },
            ],
        };

    private static Bench Running(AdvisorSettings? settings, params ToolCall[] calls) =>
        new(settings, lathe => lathe with { Calls = calls, Tools = [.. lathe.Tools, new("2", Examples.Shaft)] });

    [Fact]
    public void A_job_of_several_cuts_is_advised_within_its_limits_on_each_and_its_wear_is_followed()
    {
        var bench = new Bench(With(Flange)).Make(6);

        Assert.True(
            bench.Advice is { Withdrawn: false, FeedOverridePct: > 110, SpindleOverridePct: <= 100 },
            bench.Advice.Reason
        );
        Assert.All(bench.AdviceFor("1"), advice =>
            Assert.Empty(
                Limits.Broken(
                    Flange,
                    Outcome.Of(
                        Flange,
                        Flange.Cut.ProgrammedRpm!.Value * advice.SpindleOverridePct / 100,
                        0.2 * advice.FeedOverridePct / 100,
                        advice.PlanningWearMm!.Value
                    )
                )
            )
        );
        Assert.InRange(bench.Error, 0, 0.04);
        Assert.Empty(bench.Alerts);
    }

    [Theory, InlineData("same call"), InlineData("later call"), InlineData("earlier call")]
    public void A_second_feed_that_the_job_does_not_describe_gets_no_rise_and_no_false_alert(string where)
    {
        var other = AsTheShaft.By("2");
        var light = new ToolPath(SpindleCommand.Fixed(620)).Turn(57, 90, 0.15, 0.4).By("1");
        ToolCall[] calls = where switch
        {
            "same call" => [AsTheShaft.Turn(57, 30, 1, 0.4).By("1")],
            "later call" => [AsTheShaft.By("1"), other, light],
            _ => [light, other, AsTheShaft.By("1")],
        };

        var bench = Running(null, calls).Make(8);

        Assert.DoesNotContain(bench.AdviceFor("1"), advice => advice.Overrides.Exceeds(Overrides.None));
        Assert.Contains("does not describe the program's cut at 0.4 mm/rev", bench.AdviceFor("1")[^1].Reason);
        Assert.Empty(bench.Alerts);
    }

    [Fact]
    public void Once_the_job_lists_that_cut_the_tool_is_advised()
    {
        var shaft = Examples.UnboundShaft;
        var job = shaft with
        {
            Cuts = [shaft.Cut, shaft.Cut with { DiameterMm = 57, DepthMm = 0.5, ProgrammedFeedMmRev = 0.4 }],
        };

        var bench = Running(
                With(job),
                AsTheShaft.By("1"),
                AsTheShaft.By("2"),
                new ToolPath(SpindleCommand.Fixed(620)).Turn(57, 90, 0.5, 0.4).By("1")
            )
            .Make(8);

        Assert.True(bench.AdviceFor("1")[^1].FeedOverridePct > 120);
        Assert.Equal(bench.Lathe.TrueWearMm("1"), bench.AdviceFor("1")[^1].WearMm!.Value, 0.04);
        Assert.Empty(bench.Alerts);
    }

    [
        Theory,
        InlineData(117, true, false),
        InlineData(200, true, true),
        InlineData(70, true, true),
        InlineData(117, false, false),
        InlineData(200, false, true)
    ]
    public void A_surface_speed_far_from_the_jobs_is_a_mismatch(double speed, bool withDiameter, bool differs)
    {
        var bench = Running(
            null,
            new ToolPath(SpindleCommand.Surface(speed, 3000)).Rough(63, 42, passes: 4, length: 30, feed: 0.28).By("1")
        );
        bench.Wire = sample => [withDiameter ? sample : sample with { DiameterMm = null }];

        Assert.Equal(differs, bench.Make(2).Advice.Withdrawn);
        Assert.Equal(differs, bench.Alerts.Contains(AlertKind.JobMismatch));
    }

    [
        Theory,
        InlineData("depth"),
        InlineData("force"),
        InlineData("wear term"),
        InlineData("diameter"),
        InlineData("life"),
        InlineData("library")
    ]
    public void Editing_the_job_while_it_runs_raises_no_alert_and_keeps_the_wear(string edit)
    {
        var shaft = Examples.Shaft;
        var bench = new Bench().Make(10);
        var edited = edit switch
        {
            "depth" => shaft with { Cut = shaft.Cut with { DepthMm = 1 } },
            "force" => shaft with
            {
                Model = shaft.Model with { TangentialForce = shaft.Model.TangentialForce with { C = 6000 } },
            },
            "wear term" => shaft with
            {
                Model = shaft.Model with { TangentialForce = shaft.Model.TangentialForce with { Wear = 3 } },
            },
            "diameter" => shaft with { Cut = shaft.Cut with { DiameterMm = 55 } },
            "life" => shaft with { Model = shaft.Model with { ToolLife = [shaft.Model.ToolLife[1] with { C = 165 }] } },
            _ => shaft with { Model = ModelLibrary.Entries["cast-iron/carbide"] },
        };

        bench.Reload(With(edited)).Make(4);

        Assert.Empty(bench.Alerts);
        Assert.InRange(bench.Error, 0, 0.07);
    }

    [Fact]
    public void Correcting_the_job_ends_its_mismatch()
    {
        var wrong = Examples.Shaft with { Cut = Examples.Shaft.Cut with { ProgrammedFeedMmRev = 0.2 } };
        var bench = new Bench(With(wrong), tool: tool => tool with { Job = Examples.Shaft }).Make(3);

        Assert.False(bench.Reload(Examples.Settings).Make(1).Advice.Withdrawn);
        Assert.Equal([AlertKind.JobMismatch], bench.Alerts);
        Assert.Empty(bench.Advisor.State.Tools["1"].Raised);
    }
}
