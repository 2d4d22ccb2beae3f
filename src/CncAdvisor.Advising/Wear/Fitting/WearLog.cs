using CncAdvisor.Advising.Wear.Fitting;
using CncAdvisor.Machining.Laws;

namespace CncAdvisor.Advising.Wear;

/// <summary>One stretch of steady cutting in a wear log.</summary>
public sealed record WearRow(
    string Edge,
    double Minutes,
    Regime Regime,
    double? SpindleLoad,
    double? FeedLoad = null,
    double? SpindleRpm = null,
    string? Material = null,
    double? WearMm = null
);

/// <summary>Runs the estimator over wear logs.</summary>
public static class WearLog
{
    /// <summary>An estimate for each row, from that row and the earlier ones of its edge.</summary>
    /// <param name="useMeasured">Lets a row's measured wear correct its edge; otherwise that column is not read.</param>
    public static IEnumerable<Interval> Estimate(IEnumerable<WearRow> rows, WearModel model, bool useMeasured = false)
    {
        var edges = new Dictionary<string, LoggedFilter>();
        foreach (var row in rows)
        {
            if (!edges.TryGetValue(row.Edge, out var edge))
                edges[row.Edge] = edge = new LoggedFilter(model);
            yield return edge.Take(row, useMeasured ? row.WearMm : null);
        }
    }

    /// <summary>Estimates each edge with a model that was fitted to all the others, with load and on time alone.</summary>
    public static WearEvaluation Evaluate(IReadOnlyList<WearRow> rows, double wearLimitMm = 0.4) =>
        new([
            .. rows.GroupBy(row => row.Edge)
                .ToList()
                .AsParallel()
                .AsOrdered()
                .SelectMany(edge =>
                {
                    var model = WearFit.Fit([.. rows.Where(row => row.Edge != edge.Key)], wearLimitMm);
                    return edge.Zip(Estimate(edge, model), Estimate(edge, model.OnTimeAlone()));
                }),
        ]);

    /// <summary>The share of a life that the edge has used in a row's regime since an earlier time.</summary>
    internal static double UseOf(WearRow row, double sinceMinutes, WearModel model) =>
        Math.Max(0, row.Minutes - sinceMinutes) / model.Life!.At(row.Regime, row.Material);

    /// <summary>Null where the reading says nothing: absent, zero or clipped. The sign of a drive's load only gives its direction.</summary>
    internal static double? LnLoad(WearRow row, double? load, ChannelModel? channel) =>
        channel?.Level is { } level && IsReadable(load, channel.Ceiling)
            ? Math.Log(Math.Abs(load!.Value) / level.At(row.Regime, row.Material, row.SpindleRpm))
            : null;

    internal static bool IsReadable(double? load, double? ceiling) =>
        load is { } value and not 0 && !(Math.Abs(value) >= ceiling);
}

public sealed record WearScore(int Rows, double RmseMm, double Coverage, double MeanWidthMm);

public sealed record WearEvaluation(IReadOnlyList<(WearRow Row, Interval Estimate, Interval TimeAlone)> Rows)
{
    public WearScore WithLoad => Score(Rows.Select(r => (r.Row.WearMm, r.Estimate)));

    public WearScore TimeAlone => Score(Rows.Select(r => (r.Row.WearMm, r.TimeAlone)));

    public static WearScore Score(IEnumerable<(double? Truth, Interval Estimate)> pairs)
    {
        var known = pairs.Where(p => p.Truth is not null).Select(p => (Truth: p.Truth!.Value, p.Estimate)).ToList();
        return known.Count == 0
            ? new(0, 0, 0, 0)
            : new(
                known.Count,
                Math.Sqrt(known.Average(p => Math.Pow(p.Estimate.Value - p.Truth, 2))),
                known.Average(p => p.Truth >= p.Estimate.Low && p.Truth <= p.Estimate.High ? 1.0 : 0),
                known.Average(p => p.Estimate.High - p.Estimate.Low)
            );
    }
}
