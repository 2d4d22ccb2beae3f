namespace CncAdvisor.Advising.Wear.Fitting;

/// <summary>
/// The last step of a fit. A likelihood can be misled by a signal that breaks the model, and any fit flatters the edges that
/// it has seen. So the model is fitted again without each edge, and its error in millimetres on those decides which loads are
/// used, how far they are believed, and how wide the interval is.
/// </summary>
internal static class TrustFit
{
    /// <summary>Fewer edges than this cannot be left out in turn. Load then gets half a say.</summary>
    private const int FewestEdges = 3;
    private const double UnprovedShare = 0.5;

    // More edges are left out in groups, and longer ones are thinned.
    private const int MostFolds = 10;
    private const int MostEdges = 30;
    private const int MostRowsAnEdge = 400;

    /// <summary>A load that earns less is switched off.</summary>
    private const double LeastShare = 0.2;

    /// <summary>Load may always disagree with time by so many half widths of time's interval.</summary>
    private const double LeastDisagreement = 1.5;

    private const double Cover = 0.9;
    private const double LeastHalfWidthMm = 0.001;

    // A lathe's own edges are estimated with the same spread, so a few tame ones may not narrow it far.
    private const double LeastSpread = 0.8;
    private const double MostSpread = 2.5;

    /// <param name="fit">Fits a model, with every load that it can read, to some edges.</param>
    public static WearModel Settle(List<WearRow[]> all, Func<List<WearRow[]>, WearModel> fit)
    {
        var model = fit(all);
        if (all.Count < FewestEdges)
            return model with { LoadShare = UnprovedShare };
        var edges = Thinned(all);
        var folds = edges
            .Index()
            .GroupBy(edge => edge.Index % MostFolds, edge => edge.Item)
            .Select(left => new Fold([.. left], [.. edges.Except(left)], fit([.. edges.Except(left)])))
            .ToList();
        var trials = Choices(model).ToDictionary(choice => choice, choice => Try(choice, folds));
        var best = trials.Values.MinBy(trial => trial.RmseMm)!;
        var share = best.Earned.LoadShare;
        var spread = Math.Clamp(Reach(best, row => row.Accounts.HalfWidth(share)), LeastSpread, MostSpread);
        var kept = Keeping(model, best.Choice, edges);
        ChannelModel? Spare(ChannelModel? channel, Choice alone) =>
            trials.GetValueOrDefault(alone)?.Earned.LoadShare > 0 ? channel! with { Spare = true } : null;
        return kept with
        {
            SpindleLoad = kept.SpindleLoad ?? Spare(model.SpindleLoad, new(Spindle: true, Feed: false)),
            FeedLoad = kept.FeedLoad ?? Spare(model.FeedLoad, new(Spindle: false, Feed: true)),
            LoadShare = share,
            Spread = spread,
            MostDisagreement = best.Earned.MostDisagreement / spread,
            UsualHalfWidthMm =
                Math.Pow(Reach(best, row => Math.Sqrt(spread * row.Accounts.HalfWidth(share))), 2) + LeastHalfWidthMm,
        };
    }

    /// <summary>How many times a yardstick the interval must reach. One more edge may miss by more than so few have shown.</summary>
    private static double Reach(Trial trial, Func<LeftOutRow, double> yardstick)
    {
        var rows = trial.Edges.SelectMany(edge => edge).ToList();
        var shown = rows.Select(row => Math.Abs(row.ErrorMm(trial.Earned)) / yardstick(row))
            .Order()
            .ElementAt((int)(Cover * rows.Count));
        return shown * Math.Sqrt(1 + 1.0 / trial.Edges.Count);
    }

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

    /// <summary>No load comes first, so that it wins a tie.</summary>
    private static IEnumerable<Choice> Choices(WearModel model) =>
        from feed in new[] { false, model.FeedLoad is not null }.Distinct()
        from spindle in new[] { false, model.SpindleLoad is not null }.Distinct()
        select new Choice(spindle, feed);

    private static WearModel Keeping(WearModel model, Choice choice, List<WearRow[]> edges)
    {
        model = model with
        {
            SpindleLoad = choice.Spindle ? model.SpindleLoad : null,
            FeedLoad = choice.Feed ? model.FeedLoad : null,
        };
        return model with { Direct = choice == default ? null : DirectFit.Fit(edges, model) };
    }

    private static Trial Try(Choice choice, List<Fold> folds)
    {
        List<LeftOutRow[]> edges =
        [
            .. from fold in folds
            let model = Keeping(fold.Model, choice, fold.Others)
            from edge in fold.LeftOut
            select LeftOutRow.Of(edge, model),
        ];
        var rows = edges.SelectMany(edge => edge).ToList();
        var held = folds[0].Model with
        {
            MostDisagreement = Math.Max(LeastDisagreement, rows.Max(row => row.Accounts.Disagreement(row.WearMm))),
        };
        var earned = held with { LoadShare = EarnedShare.Of(edges, held) is >= LeastShare and var share ? share : 0 };
        return new(choice, Math.Sqrt(rows.Average(row => Math.Pow(row.ErrorMm(earned), 2))), earned, edges);
    }

    private readonly record struct Choice(bool Spindle, bool Feed);

    private sealed record Fold(List<WearRow[]> LeftOut, List<WearRow[]> Others, WearModel Model);

    private sealed record Trial(Choice Choice, double RmseMm, WearModel Earned, List<LeftOutRow[]> Edges);
}
