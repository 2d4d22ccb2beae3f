using MathNet.Numerics.LinearAlgebra;

namespace CncAdvisor.Advising.Wear.Fitting;

/// <summary>Fits a <see cref="DirectReading"/> by least squares, in the form that does best on edges left out.</summary>
internal static class DirectFit
{
    private static readonly double[] Powers = [0.5, 0.75, 1];
    private static readonly double[] Windows = [0.05, 0.1, 0.2];

    private const int Terms = 4;
    private const int FewestEdges = 2;

    /// <summary>Only keeps a load that never varies from making the equations singular.</summary>
    private const double Ridge = 1e-6;

    /// <summary>Null where too few edges have wear and every load of the model, or where a load would have to fall with wear.</summary>
    public static DirectReading? Fit(List<WearRow[]> edges, WearModel model)
    {
        var trials =
            from window in Windows
            from allowsForRpm in new[] { true, false }
            let form = new DirectReading
            {
                Power = 1,
                Window = window,
                AllowsForRpm = allowsForRpm,
            }
            let points = edges.Select(edge => Points(edge, model, form).ToList()).Where(own => own is not []).ToList()
            where points.Count >= FewestEdges
            from power in Powers
            select Try(points.ConvertAll(own => Sums.Of(own, power)), form with { Power = power });
        return trials
            .Where(trial => trial.Fit is { Spindle: >= 0, Feed: >= 0 })
            .OrderBy(trial => trial.Error)
            .FirstOrDefault()
            .Fit;
    }

    /// <summary>The error is that of each edge when it is left out.</summary>
    private static (DirectReading Fit, double Error) Try(List<Sums> edges, DirectReading form)
    {
        var xx = edges.Aggregate(Ridge * Matrix<double>.Build.DenseIdentity(Terms), (sum, edge) => sum + edge.Xx);
        var xy = edges.Aggregate(Vector<double>.Build.Dense(Terms), (sum, edge) => sum + edge.Xy);
        var b = xx.Solve(xy);
        return (
            form with
            {
                Constant = b[0],
                Usual = b[1],
                Spindle = b[2],
                Feed = b[3],
            },
            edges.Sum(edge => edge.SquaredError((xx - edge.Xx).Solve(xy - edge.Xy))) / edges.Sum(edge => edge.Xx[0, 0])
        );
    }

    private static IEnumerable<Point> Points(WearRow[] edge, WearModel model, DirectReading form)
    {
        var spindle = new RecentLoad(model.SpindleLoad, form);
        var feed = new RecentLoad(model.FeedLoad, form);
        var use = 0.0;
        var minutes = 0.0;
        foreach (var row in edge)
        {
            use += WearLog.UseOf(row, minutes, model);
            minutes = row.Minutes;
            spindle.Take(row, row.SpindleLoad, use);
            feed.Take(row, row.FeedLoad, use);
            var spindleLevel = model.SpindleLoad is null ? 0 : spindle.Median;
            var feedLevel = model.FeedLoad is null ? 0 : feed.Median;
            if ((row.WearMm, spindleLevel, feedLevel) is (double wearMm, double ofSpindle, double ofFeed))
                yield return new(use, ofSpindle, ofFeed, wearMm);
        }
    }

    private readonly record struct Point(double Use, double Spindle, double Feed, double WearMm);

    /// <summary>One edge's part of the normal equations.</summary>
    private sealed record Sums(Matrix<double> Xx, Vector<double> Xy, double Yy)
    {
        public static Sums Of(List<Point> points, double power)
        {
            var x = Matrix<double>.Build.DenseOfRowArrays(
                points.Select(point => TermsOf(point, Math.Pow(point.Use, power)))
            );
            var y = Vector<double>.Build.DenseOfEnumerable(points.Select(point => point.WearMm));
            return new(x.TransposeThisAndMultiply(x), x.TransposeThisAndMultiply(y), y * y);
        }

        public double SquaredError(Vector<double> b) => Yy - 2 * (b * Xy) + b * Xx * b;

        private static double[] TermsOf(Point point, double age) => [1, age, age * point.Spindle, age * point.Feed];
    }
}
