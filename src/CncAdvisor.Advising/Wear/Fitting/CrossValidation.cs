namespace CncAdvisor.Advising.Wear.Fitting;

/// <summary>
/// The last step of a fit, since any fit flatters the edges that it has seen. The model is fitted again without each edge, and
/// its misses on those decide which loads are kept and how wide the interval is. A lathe learns the same from each edge that
/// is measured after it was estimated.
/// </summary>
internal sealed class CrossValidation
{
    /// <summary>Fewer edges than this cannot be left out in turn.</summary>
    private const int FewestEdges = 3;

    // More edges are left out in groups, and longer ones are thinned.
    private const int MostFolds = 10;
    private const int MostEdges = 30;
    private const int MostRowsAnEdge = 400;

    /// <summary>A load is kept if, alone, it leaves no more than this share of time's error.</summary>
    private const double MostErrorShare = 0.95;

    private const double Cover = 0.9;

    // A lathe's own edges are estimated with the same spread, so a few tame ones may not narrow it far.
    private const double LeastSpread = 0.7;
    private const double MostSpread = 2.5;

    private readonly List<(WearRow[] Rows, WearModel Model)> leftOut;

    private CrossValidation(List<WearRow[]> edges, Func<List<WearRow[]>, WearModel> fit) =>
        leftOut = [
            .. from fold in edges.Index().GroupBy(edge => edge.Index % MostFolds, edge => edge.Item)
            let model = fit([.. edges.Except(fold)])
            from edge in fold
            select (edge, model),
        ];

    /// <param name="fit">Fits a model, with every load that it can read, to some edges.</param>
    public static WearModel Settle(List<WearRow[]> edges, Func<List<WearRow[]>, WearModel> fit) =>
        edges.Count < FewestEdges ? fit(edges) : new CrossValidation(Thinned(edges), fit).Settle(fit(edges));

    private WearModel Settle(WearModel whole)
    {
        var mostErrorMm = MostErrorShare * ErrorMm(model => model.OnTimeAlone());
        var keepsSpindle =
            whole.SpindleLoad is not null && ErrorMm(model => model with { FeedLoad = null }) <= mostErrorMm;
        var keepsFeed =
            whole.FeedLoad is not null && ErrorMm(model => model with { SpindleLoad = null }) <= mostErrorMm;
        WearModel Kept(WearModel model) =>
            model with
            {
                SpindleLoad = keepsSpindle ? model.SpindleLoad : null,
                FeedLoad = keepsFeed ? model.FeedLoad : null,
            };

        var missMm = ErrorMm(Kept);
        WearModel Widened(WearModel model) =>
            Kept(model) with
            {
                UsualHalfWidthMm = Forecast.IntervalDeviations * Math.Max(missMm, 1e-3),
            };

        var misses = Estimates(Widened)
            .SelectMany(edge => edge)
            .Select(row => row.Estimate.Miss(row.WearMm))
            .Order()
            .ToList();
        // One more edge may miss by more than so few have shown.
        var reach = misses[(int)(Cover * misses.Count)] * Math.Sqrt(1 + 1.0 / leftOut.Count);
        return Widened(whole) with { Spread = Math.Clamp(reach, LeastSpread, MostSpread) };
    }

    private double ErrorMm(Func<WearModel, WearModel> change) =>
        RootMeanSquare(Estimates(change).SelectMany(edge => edge).Select(row => row.Estimate.Value - row.WearMm));

    /// <summary>Of each edge's measured rows.</summary>
    private List<List<(double WearMm, Interval Estimate)>> Estimates(Func<WearModel, WearModel> change) =>
        leftOut.ConvertAll(edge =>
            edge.Rows.Zip(WearLog.Estimate(edge.Rows, change(edge.Model)))
                .Where(pair => pair.First.WearMm is not null)
                .Select(pair => (pair.First.WearMm!.Value, pair.Second))
                .ToList()
        );

    private static double RootMeanSquare(IEnumerable<double> values) =>
        Math.Sqrt(values.Average(value => value * value));

    private static List<WearRow[]> Thinned(List<WearRow[]> edges)
    {
        static WearRow[] Rows(WearRow[] edge)
        {
            var stride = (edge.Length - 1) / MostRowsAnEdge + 1;
            bool IsKept(int i) =>
                i % stride == 0 || i == edge.Length - 1 || (edge[i].WearMm is not null && edge[i - 1].WearMm is null);
            return edge.Where((_, i) => IsKept(i)).ToArray() is var kept && WearFit.IsMeasured(kept) ? kept : edge;
        }
        return [.. edges.Where((_, i) => i % ((edges.Count - 1) / MostEdges + 1) == 0).Select(Rows)];
    }
}
