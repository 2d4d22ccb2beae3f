namespace CncAdvisor.Advising.Wear.Fitting;

/// <summary>A measured row of an edge, as a model that has not seen the edge takes it.</summary>
internal readonly record struct LeftOutRow(double WearMm, Accounts Accounts)
{
    public double ErrorMm(WearModel model) => Accounts.Estimate(model).Value - WearMm;

    public static LeftOutRow[] Of(WearRow[] rows, WearModel model)
    {
        var edge = new LoggedEdge(model);
        var accounts = Array.ConvertAll(rows, row => edge.Take(row, useMeasured: false));
        return
        [
            .. rows.Zip(accounts)
                .Where(pair => pair.First.WearMm is not null)
                .Select(pair => new LeftOutRow(pair.First.WearMm!.Value, pair.Second)),
        ];
    }
}

/// <summary>How much of the way from time's figure to the loads' the left-out edges bear out, shrunk by its standard error as James and Stein would.</summary>
internal static class EarnedShare
{
    public static double Of(List<LeftOutRow[]> edges, WearModel model)
    {
        var sums = edges.ConvertAll(edge =>
            (
                Borne: edge.Sum(row => Offered(row, model) * (row.WearMm - row.Accounts.Time.Value)),
                Offered: edge.Sum(row => Math.Pow(Offered(row, model), 2))
            )
        );
        var offered = sums.Sum(edge => edge.Offered);
        if (offered == 0)
            return 0;
        var share = sums.Sum(edge => edge.Borne) / offered;
        // An edge's rows err alike, so each edge is one witness.
        var squares = sums.Sum(edge => Math.Pow(edge.Borne - share * edge.Offered, 2));
        var error = Math.Sqrt(squares * edges.Count / (edges.Count - 1)) / offered;
        return share > error ? Math.Min(share - error * error / share, 1) : 0;
    }

    private static double Offered(LeftOutRow row, WearModel model) =>
        row.Accounts.Estimate(model).Value - row.Accounts.Time.Value;
}
