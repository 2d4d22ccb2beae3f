using CncAdvisor.Machining.Fitting;

namespace CncAdvisor.Machining.Tests;

public class FittingTests
{
    private static List<Dictionary<string, double>> Trials(
        string column,
        Func<Regime, double, double> truth,
        double? depth = null
    )
    {
        var chance = new Chance(5);
        return
        [
            .. Enumerable
                .Range(0, 90)
                .Select(i =>
                    (
                        Regime: new Regime(
                            chance.Between(60, 240),
                            chance.Between(0.1, 0.5),
                            depth ?? chance.Between(0.5, 3)
                        ),
                        Wear: i % 3 * 0.2
                    )
                )
                .Select(t => new Dictionary<string, double>
                {
                    ["speedMMin"] = t.Regime.SpeedMMin,
                    ["feedMmRev"] = t.Regime.FeedMmRev,
                    ["depthMm"] = t.Regime.DepthMm,
                    ["wearMm"] = t.Wear,
                    [column] = truth(t.Regime, t.Wear) * Math.Exp(0.02 * chance.Normal()),
                }),
        ];
    }

    [Fact]
    public void Where_a_power_law_holds_it_is_found_and_preferred()
    {
        var fit = TrialFit.Of(Trials("roughnessUm", Examples.PublishedShaft.Model.Roughness!.At), 1).Single();
        var law = (PowerLaw)fit.ToJobLaw(0.4)!;

        Assert.False(fit.UseNetwork);
        Assert.All([law.Feed - 1.253, law.Speed + 0.25, law.Depth - 0.338], miss => Assert.Equal(0, miss, 0.02));
        Assert.Equal(0.96, law.Wear, 0.06);
    }

    [Fact]
    public void An_input_that_was_never_varied_is_named() =>
        Assert.Equal(
            ["depthMm"],
            TrialFit
                .Of(Trials("tangentialForceN", Examples.PublishedShaft.Model.TangentialForce.At, depth: 2), 1)
                .Single()
                .Undetermined
        );

    [Fact]
    public void Wear_rates_become_taylors_law()
    {
        var truth = Examples.PublishedShaft.Model.ToolLife[1];
        var band = (
            (ToolLifeBand[])
                TrialFit
                    .Of(Trials("wearRateMmMin", (regime, _) => 0.4 / truth.MinutesAt(regime)), 1)
                    .Single()
                    .ToJobLaw(0.4)!
        ).Single();

        Assert.Equal(1, band.MinutesAt(new(100, 0.3, 2)) / truth.MinutesAt(new(100, 0.3, 2)), 0.02);
    }

    [Fact]
    public void A_network_wins_on_a_built_up_edge_and_is_solved_within_its_range()
    {
        static double Rough(Regime r, double wear) =>
            70 * r.FeedMmRev * (1 + wear) * (1 + Math.Exp(-Math.Pow(Math.Log(r.SpeedMMin / 110) / 0.3, 2)));
        var fit = TrialFit.Of(Trials("roughnessUm", Rough), 1).Single();
        var job = Examples.Shaft with
        {
            Model = Examples.Shaft.Model with { Networks = new() { Roughness = fit.Network } },
        };
        var best = Solver.Require(job, 0.2);

        Assert.True(fit.UseNetwork);
        Assert.InRange(best.SpeedMMin, 60, 240);
        Assert.Equal(20, Rough(new(best.SpeedMMin, best.FeedMmRev, 1.5), 0.2), 2.0);
        Assert.Equal(["maxTrainedWear"], Solver.Conflict(job, 0.5));
    }

    [Fact]
    public void Drive_efficiency_is_learned_by_speed_and_load()
    {
        static double Truth(double rpm, double kw) => 0.92 * kw / (kw + 0.3 + rpm / 2000);
        var trials =
            from rpm in Enumerable.Range(1, 7)
            from kw in Enumerable.Range(1, 7)
            select new Dictionary<string, double>
            {
                ["spindleRpm"] = 400 * rpm,
                ["powerKw"] = kw,
                ["efficiency"] = Truth(400 * rpm, kw),
            };

        Assert.Equal(Truth(1000, 3.5), TrialFit.Of([.. trials], 1).Single().Network!.At(1000, 3.5), 0.015);
    }
}
