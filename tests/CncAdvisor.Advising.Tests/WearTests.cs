namespace CncAdvisor.Advising.Tests;

public class WearTests
{
    private static AdvisorSettings Monitor => Examples.Settings with { Mode = AdviceMode.Monitor };

    [Theory, InlineData(0.6, 0.9), InlineData(1.5, 0.2)]
    public void Load_corrects_a_tool_life_that_the_job_has_wrong(double lifeFactor, double errorLeft)
    {
        var parts = (int)(26 * lifeFactor);
        Bench[] Run(double force) =>
            [
                .. Enumerable
                    .Range(1, 8)
                    .Select(seed =>
                        new Bench(
                            Monitor,
                            tool: t => t with { LifeFactor = lifeFactor, ForceFactor = force },
                            seed: (ulong)seed
                        ).Make(parts)
                    ),
            ];

        var seeing = Run(force: 1);
        var blind = Run(force: 0.01);

        Assert.InRange(seeing.Average(bench => bench.Error), 0, errorLeft * blind.Average(bench => bench.Error));
        Assert.InRange(seeing.Count(bench => bench.IntervalHoldsTheTruth), 7, 8);
    }

    [Theory, InlineData(100, 60), InlineData(100, 130), InlineData(75, 100)]
    public void An_operators_override_reads_as_neither_a_sharper_nor_a_duller_tool(double spindle, double feed)
    {
        var bench = new Bench(Monitor).Make(10);
        bench.Lathe.Control.Dials = new(spindle, feed);

        Assert.InRange(bench.Make(4).Error, 0, 0.03);
        Assert.Empty(bench.Alerts);
    }

    [Theory, InlineData(1.12), InlineData(0.9)]
    public void Another_bar_is_not_wear(double hardness)
    {
        var bench = new Bench(Monitor).Make(10);
        bench.Lathe.BarHardness = hardness;

        Assert.InRange(bench.Make(4).Error, 0, 0.045);
    }

    [Theory]
    [
        InlineData("cold"),
        InlineData("clipped"),
        InlineData("deadband"),
        InlineData("facing"),
        InlineData("several cuts"),
        InlineData("no diameter")
    ]
    public void An_awkward_signal_leaves_the_estimate_true(string kind)
    {
        var bench = new Bench(
            Monitor,
            lathe =>
                kind switch
                {
                    "cold" => lathe with { IdlePct = 14, ColdShare = 1.5 },
                    "clipped" => lathe with { Gain = 4.2, ClipPct = 100 },
                    "deadband" => lathe with { DeadbandPct = 5 },
                    _ => lathe,
                },
            tool =>
                kind switch
                {
                    "facing" or "no diameter" => tool with
                    {
                        ConstantSurfaceSpeed = true,
                        ClampRpm = 2500,
                        Cuts = [new(60, 60, 1.5), new(60, 28, 1.5, 4)],
                    },
                    "several cuts" => tool with
                    {
                        ConstantSurfaceSpeed = true,
                        Cuts = [new(60, 40, 1.5), new(50, 30, 2.5), new(40, 30, 0.7)],
                    },
                    _ => tool,
                }
        );
        bench.Wire = sample => [kind == "no diameter" ? sample with { DiameterMm = null } : sample];

        Assert.InRange(bench.Make(15).Error, 0, 0.04);
        Assert.Equal(kind == "clipped" ? [AlertKind.HighLoad] : [], bench.Alerts);
    }

    [Fact]
    public void Repeated_and_late_samples_add_no_wear()
    {
        var clean = new Bench();
        var noisy = new Bench();
        var sent = new List<Sample>();
        noisy.Wire = sample =>
        {
            sent.Add(sample);
            return [sample, sample, sent[Math.Max(0, sent.Count - 4)]];
        };

        Assert.Equal(
            clean.Make(6).Events.OfType<Pass>().Select(p => (p.WearMm, p.EdgeMinutes)),
            noisy.Make(6).Events.OfType<Pass>().Select(p => (p.WearMm, p.EdgeMinutes))
        );
    }

    [Theory, InlineData(15), InlineData(130)]
    public void Cutting_during_a_dropout_is_counted_once(int seconds)
    {
        var clean = new Bench(Monitor).Make(12);
        var broken = new Bench(Monitor).Make(5);
        var count = 0;
        broken.Wire = sample => ++count > 20 && count <= 20 + seconds ? [] : [sample];

        Assert.Equal(1, broken.Make(7).Pass.EdgeMinutes / clean.Pass.EdgeMinutes, 0.06);
        Assert.Contains(broken.Events, happened => happened is Cycle { Complete: false });
    }

    [Fact]
    public void One_edge_wears_in_every_program_that_uses_it()
    {
        var bench = new Bench(Monitor with { Operations = [new() { Tool = "1", Job = Examples.Shaft }] });
        bench.Wire = sample =>
            [
                sample.PartCount / 3 % 2 >= 1
                    ? sample with
                    {
                        Program = "O2",
                        SpindleLoadPct = sample.SpindleLoadPct * 1.4,
                    }
                    : sample,
            ];

        Assert.InRange(bench.Make(15).Error, 0, 0.035);
        Assert.Empty(bench.Alerts);
    }

    [Fact]
    public void A_weak_signal_is_said_to_be_weak_and_widens_the_interval()
    {
        var good = new Bench().Make(11);
        var weak = new Bench(tool: t => t with { ForceFactor = 0.05 }).Make(11);

        Assert.Equal((SignalVerdict.Good, SignalVerdict.Weak), (good.Pass.Signal, weak.Pass.Signal));
        Assert.True(weak.Pass.WearHighMm - weak.Pass.WearLowMm > good.Pass.WearHighMm - good.Pass.WearLowMm);
        Assert.Contains("weak", weak.NotesOn("1"));
    }

    [Fact]
    public void A_deadband_is_noticed_and_a_noiseless_signal_is_not_taken_for_one()
    {
        var coarse = new Bench(lathe: l => l with { DeadbandPct = 5, NoisePct = 2.5 });
        var clean = new Bench
        {
            Wire = s =>
                [
                    s with
                    {
                        SpindleLoadPct =
                            s.SpindleRpm == 0 ? 0
                            : s.SpindleLoadPct > 14 ? 30
                            : 5,
                    },
                ],
        };

        Assert.Equal(
            (true, false),
            (coarse.Make(10).Advisor.State.Meter.IsDeadbanded(), clean.Make(10).Advisor.State.Meter.IsDeadbanded())
        );
    }

    [Fact]
    public void A_measurement_corrects_the_edge_and_calibrates_the_next()
    {
        Bench Fast(bool measured) =>
            new(
                Monitor,
                lathe => lathe with { MeasuresWear = measured },
                tool => tool with { LifeFactor = 0.55, ForceFactor = 0.05, ChangeEvery = 12 }
            );
        var measured = Fast(true).Make(46);
        var unmeasured = Fast(false).Make(46);
        Assert.True(measured.Error < unmeasured.Error / 2, $"{measured.Error} against {unmeasured.Error}");

        unmeasured.Give(new WearMeasured("T01", 0.33));
        Assert.Equal(0.33, unmeasured.Advice.WearMm!.Value, 0.015);
    }

    [Fact]
    public void The_parts_left_cover_the_parts_that_the_edge_really_makes()
    {
        var bench = new Bench(Monitor).Make(10);
        var left = bench.Pass.PartsLeft!;
        var made = 0;
        for (; bench.Lathe.TrueWearMm("1") < 0.4; made++)
            bench.Make(1);

        Assert.InRange(made, left.Low, left.High);
    }

    [Fact]
    public void A_tool_without_a_job_is_watched_and_gets_no_advice()
    {
        var advisor = new Advisor(new() { Mode = AdviceMode.Suggest });
        var events = Examples.Parts(4).SelectMany(advisor.Apply).ToList();

        Assert.Equal(4, events.Count(happened => happened is Cycle { Complete: true }));
        Assert.Equal(4, events.Count(happened => happened is Pass { WearMm: null, CuttingSeconds: > 30 and < 33 }));
        Assert.Empty(events.OfType<AdviceIssued>());
    }
}
