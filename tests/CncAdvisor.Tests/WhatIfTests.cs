using CncAdvisor.Advising;
using CncAdvisor.Shop.Replay;
using CncAdvisor.Simulator.Physics;
using CncAdvisor.Simulator.Programs;
using CncAdvisor.Simulator.Studies;
using CncAdvisor.Storage.Sessions;

namespace CncAdvisor.Tests;

public sealed class WhatIfTests : IDisposable
{
    private static readonly ReplayChanges AsProgrammed = new(FeedPct: [100, 100], SpindlePct: [100, 100]);

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Against_the_simulator_the_same_settings_cost_what_happened_and_a_narrow_band_costs_more()
    {
        using var session = Record(Examples.Settings, (LatheSpec.For(Examples.Settings, seed: 5), 240));

        var (tallies, result) = WhatIf.Run(new Replayer(session), new ReplayChanges(FeedPct: [50, 100]));

        Assert.Equal(1, tallies[1].CostPerPart / tallies[0].CostPerPart, 0.08);
        Assert.InRange(tallies[2].CostPerPart / tallies[1].CostPerPart, 1.05, 2);
        Assert.Equal(2, result.ToPage().Split("<svg").Length - 1);
        Assert.DoesNotMatch("(src|href)=\"http", result.ToPage());

        var inTheTable = result.Comparison.Rows[2][result.Comparison.Headers.ToList().IndexOf("Against as before, %")];
        Assert.EndsWith(FormattableString.Invariant($" {inTheTable}% dearer"), result.Finding);
        Assert.Matches(
            "(?s)lathe-1, from 5 Jan 2026 06:00 to .*240 parts of O1001.*changes are a feed of 50% to 100%",
            result.ToPage()
        );
    }

    [Fact]
    public void At_the_same_overrides_a_heavier_cut_than_the_jobs_takes_the_same_energy_in_both()
    {
        var settings = Examples.Settings with { Mode = AdviceMode.Monitor };
        var usual = LatheSpec.For(settings, seed: 2);
        using var session = Record(settings, (usual with { Tools = [usual.Tools[0] with { ForceFactor = 1.6 }] }, 90));

        var (tallies, _) = WhatIf.Run(new Replayer(session), AsProgrammed);

        Assert.Equal(1, tallies[2].EnergyPerPartKwh / tallies[0].EnergyPerPartKwh, 0.03);
    }

    [Fact]
    public void Every_program_is_fitted_and_weighed_by_its_parts()
    {
        var longer = Examples.Shaft with
        {
            Cut = Examples.Shaft.Cut with { LengthMm = 3 * Examples.Shaft.Cut.LengthMm },
        };
        var second = Examples.SettingsFor(longer).Operations[0] with { Program = "O1002", Tool = "2" };
        var settings = Examples.Settings with
        {
            Mode = AdviceMode.Monitor,
            Operations = [Examples.Settings.Operations[0], second],
        };
        var shafts = LatheSpec.For(settings, seed: 1);
        var longShafts = LatheSpec.For(settings with { Operations = [second] }, seed: 1) with
        {
            Start = shafts.Start.AddHours(1),
        };
        var unknown = shafts with { Program = "O9", Start = shafts.Start.AddHours(2) };
        using var session = Record(settings, (shafts, 30), (longShafts, 10), (unknown, 4));

        var (tallies, result) = WhatIf.Run(new Replayer(session), AsProgrammed);

        var oneShaft = Machining.Laws.Outcome.Programmed(Examples.Shaft, 0)!.TimePerPartMin;
        Assert.Equal(["O1001", "O1002"], result.Fitted.Rows.Select(row => row[0]));
        Assert.All([tallies[0], tallies[2]], run =>
            Assert.Equal((30 + 3 * 10) / 40.0, run.TimePerPartMin / oneShaft, 0.08)
        );
        Assert.Contains(result.Context, sentence => sentence.Contains("O9, so those parts are left out"));
    }

    [Fact]
    public void A_limit_on_roughness_that_a_learned_lathe_cannot_keep_leads_with_the_bad_parts_and_is_no_saving()
    {
        var settings = Examples.Roughing(Examples.Learning.Learn!.Tools[..2]);
        using var session = Record(settings, (Workshop.For(Part.Shaft, settings.Learn, seed: 1), 8));

        var (tallies, result) = WhatIf.Run(new Replayer(session), new ReplayChanges(MaxRoughnessUm: 0.1));

        Assert.Equal(1, tallies[2].BadShare);
        Assert.StartsWith("In simulation, 100% of the parts are bad with your changes", result.Finding);
        Assert.DoesNotContain("cheaper", result.Finding);
        Assert.Contains("no good part", result.Comparison.Rows[2]);
        Assert.Contains(result.Context, sentence =>
            sentence.StartsWith("The roughness left by tool 2 is not", StringComparison.Ordinal)
        );
    }

    /// <summary>One recording of a lathe that makes each batch in turn.</summary>
    private Session Record(AdvisorSettings settings, params (LatheSpec Spec, int Parts)[] batches)
    {
        var advisor = new Advisor(settings);
        using (var recorder = new RecordingWriter(scratch.Folder, new(), TimeProvider.System).Open("lathe-1"))
        {
            foreach (var (spec, parts) in batches)
            {
                var lathe = new Lathe(spec);
                ClosedLoop.Run(
                    "",
                    lathe,
                    (made, _) => made >= parts,
                    input =>
                    {
                        recorder.Add(input, advisor, input.Time);
                        foreach (
                            var issued in advisor
                                .Apply(input)
                                .OfType<AdviceIssued>()
                                .Where(issued => issued.Delivery == Delivery.Sent)
                        )
                            lathe.Receive(issued.Advice);
                    }
                );
            }
        }
        return new(Recording.List(scratch.Folder)[0].Path);
    }
}
