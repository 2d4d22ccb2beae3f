using CncAdvisor.Advising.Wear;
using CncAdvisor.Machining;

namespace CncAdvisor.Advising.Tests;

/// <summary>On made-up logs, whose edges wear along a curve that is not the estimator's.</summary>
public class WearLogTests
{
    [Fact]
    public void A_load_that_follows_wear_earns_its_say_and_halves_the_error()
    {
        var model = WearFit.Fit(Log(seed: 1, Follows));
        var unseen = Log(seed: 2, Follows);

        Assert.InRange(model.SpindleLoad!.Trust, 0.99, 1);
        Assert.InRange(Error(unseen, model), 0, 0.5 * Error(unseen, model.OnTimeAlone()));
    }

    /// <summary>On eight edges such a load may earn a small say by chance, so the bound is on the mean of several logs.</summary>
    [Fact]
    public void A_load_that_climbs_on_each_edge_at_a_pace_of_its_own_does_no_harm()
    {
        var overTimeAlone = Enumerable
            .Range(1, 8)
            .Select(seed =>
            {
                var model = WearFit.Fit(Log((ulong)seed, Drifts));
                var unseen = Log((ulong)seed + 100, Drifts, edges: 30);
                return Error(unseen, model) / Error(unseen, model.OnTimeAlone());
            });

        Assert.InRange(overTimeAlone.Average(), 0.9, 1.05);
    }

    [Fact]
    public void A_trusted_load_that_sinks_is_given_up_within_that_edge()
    {
        var model = WearFit.Fit(Log(seed: 1, Follows));

        var (estimate, onTime) = LastOfAWildEdge(model, pace: -1);

        Assert.Equal(onTime.Value, estimate.Value, 0.06);
    }

    /// <summary>As on a lathe, too much wear is the safe mistake.</summary>
    [Fact]
    public void A_trusted_load_that_climbs_without_end_reads_as_a_worn_edge_and_no_more()
    {
        var model = WearFit.Fit(Log(seed: 1, Follows));

        var (estimate, onTime) = LastOfAWildEdge(model, pace: 1);

        Assert.InRange(estimate.Value, onTime.Value, 2 * model.WearLimitMm);
    }

    [Fact]
    public void The_poorer_of_two_signals_still_serves_a_log_that_lacks_the_better()
    {
        var noise = new Chance(9);
        List<WearRow> Both(ulong seed) =>
            Log(seed, Follows)
                .ConvertAll(row =>
                    row with
                    {
                        FeedLoad = 10 * (1 + 5 * row.WearMm) * (1 + 0.002 * noise.Normal()),
                        SpindleLoad = row.SpindleLoad * (1 + 0.03 * noise.Normal()),
                    }
                );
        var model = WearFit.Fit(Both(seed: 1));
        var unseen = Both(seed: 2).ConvertAll(row => row with { FeedLoad = null });

        Assert.InRange(Error(unseen, model), 0, 0.8 * Error(unseen, model.OnTimeAlone()));
    }

    [Fact]
    public void A_measurement_corrects_an_edge_whose_load_has_another_level()
    {
        var model = WearFit.Fit(Log(seed: 1, Follows));
        var edge = Log(seed: 3, Follows, edges: 1).ConvertAll(row => row with { SpindleLoad = 1.08 * row.SpindleLoad });

        Assert.Equal(edge[^1].WearMm!.Value, WearLog.Estimate(edge, model, useMeasured: true).Last().Value, 0.015);
    }

    private static (Interval Estimate, Interval OnTime) LastOfAWildEdge(WearModel model, double pace)
    {
        var edge = Log(seed: 3, Follows, edges: 1)
            .ConvertAll(row =>
                row with
                {
                    SpindleLoad = row.SpindleLoad * Math.Exp(pace * Math.Max(0, row.Minutes - 5) / 3),
                }
            );
        return (WearLog.Estimate(edge, model).Last(), WearLog.Estimate(edge, model.OnTimeAlone()).Last());
    }

    private static double Follows(double wearMm, double minutes, double pace) => 1 + 1.2 * wearMm;

    private static double Drifts(double wearMm, double minutes, double pace) => 1 + 0.02 * pace * minutes;

    private static double Error(List<WearRow> rows, WearModel model) =>
        WearEvaluation.Score(rows.Select(row => row.WearMm).Zip(WearLog.Estimate(rows, model))).RmseMm;

    private static List<WearRow> Log(ulong seed, Func<double, double, double, double> load, int edges = 8)
    {
        var chance = new Chance(seed);
        var rows = new List<WearRow>();
        for (var edge = 0; edge < edges; edge++)
        {
            var lifeMin = 20 * Math.Exp(0.35 * chance.Normal());
            var pace = chance.Between(0.2, 1.8);
            for (var minutes = 1; minutes <= 18; minutes++)
            {
                var wearMm = 0.4 * Math.Pow(minutes / lifeMin, 0.7);
                var reading = 30 * load(wearMm, minutes, pace) * (1 + 0.01 * chance.Normal());
                rows.Add(new($"{edge}", minutes, new(200, 0.2, 2), reading, WearMm: wearMm));
            }
        }
        return rows;
    }
}
