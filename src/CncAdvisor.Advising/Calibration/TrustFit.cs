using CncAdvisor.Advising.Wear;
using MathNet.Numerics.Distributions;

namespace CncAdvisor.Advising.Calibration;

/// <summary>
/// The last step of a fit runs the estimator itself over the measured edges. A likelihood can be misled by a signal that
/// breaks the model; the error in millimetres cannot, so it decides how far each signal is believed, and how wide the interval is.
/// </summary>
internal static class TrustFit
{
    private const int MostEdges = 30,
        MostRowsAnEdge = 400;

    /// <summary>A change of trust must bring the error down to this share.</summary>
    private const double ClearlyLess = 0.98;

    public static WearModel Settle(List<WearRow[]> edges, WearModel model)
    {
        var rows = edges
            .Where((_, i) => i % ((edges.Count - 1) / MostEdges + 1) == 0)
            .SelectMany(edge =>
                edge.Where(
                    (row, i) =>
                        i % ((edge.Length - 1) / MostRowsAnEdge + 1) == 0
                        || (row.WearMm is not null && edge[Math.Max(i - 1, 0)].WearMm is null)
                )
            )
            .ToList();
        List<(double? Truth, Interval Estimate)> Run(WearModel candidate) =>
            [.. rows.Select(row => row.WearMm).Zip(WearLog.Estimate(rows, candidate))];

        // Fewer edges than this say too little to overrule the likelihood.
        if (edges.Count < 3)
            return model;
        var error = WearEvaluation.Score(Run(model)).RmseMm;
        if (model.FeedLoad is { } feed)
            Choose(Doubted(feed).Select(channel => model with { FeedLoad = channel }));
        if (model.SpindleLoad is { } spindle)
            Choose(Doubted(spindle).Select(channel => model with { SpindleLoad = channel }));

        // The interval is set to hold 95% of the fitted edges' rows, and widened as Student's is for one more edge after so few.
        var misses = Run(model)
            .Where(pair => pair.Truth is not null)
            .Select(pair => pair.Estimate.Miss(pair.Truth!.Value))
            .Order()
            .ToList();
        var forOneMore =
            StudentT.InvCDF(0, 1, edges.Count - 1, 0.95) / Normal.InvCDF(0, 1, 0.95) * Math.Sqrt(1 + 1.0 / edges.Count);
        return model with { Spread = Math.Clamp(misses[misses.Count * 95 / 100] * forOneMore, 0.8, 2.5) };

        void Choose(IEnumerable<WearModel> candidates)
        {
            var (best, least) = candidates
                .ToList()
                .Select(candidate => (candidate, WearEvaluation.Score(Run(candidate)).RmseMm))
                .MinBy(trial => trial.RmseMm);
            if (least < ClearlyLess * error)
            {
                model = best;
                error = least;
            }
        }
    }

    private static IEnumerable<ChannelModel?> Doubted(ChannelModel channel) =>
        new[] { 0.5, 2, 4 }
            .Select(factor =>
                channel with
                {
                    Noise = Math.Clamp(channel.Noise * factor, 0.001, 5),
                    Wander = Math.Min(channel.Wander * factor, 5),
                }
            )
            .Append(null);
}
