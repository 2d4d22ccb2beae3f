using CncAdvisor.Advising.Wear;
using CncAdvisor.Simulator.Studies;
using CncAdvisor.Storage.Tables;
using CncAdvisor.Testing.Wear;

namespace CncAdvisor.Advising.Tests;

/// <summary>Floors under the figures of docs/figures.md, which the benchmarks measure.</summary>
public class StudyTests
{
    [Fact]
    public void Live_on_real_turning_edges_four_measured_edges_make_the_estimate_close_and_its_interval_honest()
    {
        var score = LiveStudy.Turning.Score(orders: 20);

        Assert.InRange(score.RmseMm, 0, 0.068);
        Assert.InRange(score.Coverage, 0.8, 0.97);
    }

    [Fact]
    public void Live_on_real_milling_edges_load_does_no_harm()
    {
        foreach (var study in new[] { LiveStudy.FaceMilling, LiveStudy.TitaniumMilling })
            Assert.InRange(study.Score(orders: 6).RmseMm, 0, 1.05 * study.OnTimeAlone.Score(orders: 6).RmseMm);
    }

    [Theory]
    [
        InlineData("vicomtech-turning.csv", 0.4, 0.062),
        InlineData("nasa-milling.csv", 0.4, 0.105),
        InlineData("nuaa-ti-milling.csv", 0.3, 0.056)
    ]
    public void On_measured_edges_load_does_no_harm_and_the_interval_is_honest(
        string file,
        double limitMm,
        double mostMm
    )
    {
        var evaluation = WearLog.Evaluate(WearLogFile.Read(Needs.Data($"wear/{file}")), limitMm);

        Assert.InRange(evaluation.WithLoad.RmseMm, 0, Math.Min(mostMm, 1.05 * evaluation.TimeAlone.RmseMm));
        Assert.InRange(evaluation.WithLoad.Coverage, 0.85, 0.95);
    }

    [Fact]
    public void A_rows_estimate_uses_no_later_row_and_not_the_measured_wear()
    {
        var rows = WearLogFile.Read(Path.Combine(Needs.Root, "examples/wear-log.csv"));
        var model = WearFit.Fit(rows);

        Assert.Equal(
            WearLog.Estimate(rows, model).Take(7),
            WearLog.Estimate(rows.Take(7).Select(row => row with { WearMm = null }), model)
        );
    }

    [Fact]
    public void Following_the_advisor_pays_and_only_the_oracle_does_better()
    {
        var tallies = Comparison.Run(Examples.Shaft, seed: 11, edges: 30);

        Assert.Equal(
            ["Oracle", "Advisor"],
            tallies.OrderBy(tally => tally.CostPerPart).Take(2).Select(tally => tally.Name)
        );
        Assert.InRange(tallies[2].BadShare, 0, 0.02);
        Assert.InRange(tallies[2].Wear!.RmseMm, 0, 0.035);
    }

    [Fact]
    public void The_simulator_repeats_by_its_seed_and_publishes_no_true_wear()
    {
        Assert.Equal(Examples.Parts(2, seed: 5), Examples.Parts(2, seed: 5));
        Assert.NotEqual(Examples.Parts(2, seed: 5), Examples.Parts(2, seed: 6));
        Assert.DoesNotContain(
            "wear",
            System.Text.Encoding.UTF8.GetString(Simulator.Faces.MqttFace.Payload(Examples.Parts(1)[30])),
            StringComparison.OrdinalIgnoreCase
        );
    }

    [Fact]
    public void A_simulated_edge_runs_in_steadies_and_then_runs_away()
    {
        var (bench, wear) = (new Bench(Examples.Settings with { Mode = AdviceMode.Monitor }), new List<double> { 0 });
        while (wear[^1] < 0.45)
            wear.Add(bench.Make(1).Lathe.TrueWearMm("1"));
        var steady = wear[wear.Count / 2] - wear[wear.Count / 2 - 1];

        Assert.True(wear[1] > 2 * steady && wear[^1] - wear[^2] > 1.5 * steady);
    }
}
