using CncAdvisor.Machining.Laws;
using MathNet.Numerics.LinearAlgebra;

namespace CncAdvisor.Advising.Wear.Fitting;

/// <summary>Fits a <see cref="LogLinear"/> to one figure for each edge. What the edges cannot tell stays at its prior.</summary>
internal static class RegimeRegression
{
    /// <param name="prior">The exponents of speed, feed and depth that physics suggests.</param>
    /// <returns>The law, and each edge's error when it is left out of the fit.</returns>
    public static (LogLinear Law, double[] Errors) Fit(
        IReadOnlyList<(WearRow[] Rows, double LnValue)> edges,
        double[] prior
    )
    {
        var regimes = edges.Select(edge => Typical(edge.Rows.Select(row => row.Regime))).ToList();
        var centre = Typical(regimes);
        var names = edges.Select(edge => edge.Rows[0].Material?.ToLowerInvariant()).ToList();
        var materials = names.OfType<string>().Distinct().Order(StringComparer.Ordinal).ToList();
        var x = Matrix<double>.Build.DenseOfRowArrays(
            regimes.Select(
                (regime, i) =>
                    (double[])
                        [
                            1,
                            Math.Log(regime.SpeedMMin / centre.SpeedMMin),
                            Math.Log(regime.FeedMmRev / centre.FeedMmRev),
                            Math.Log(regime.DepthMm / centre.DepthMm),
                            .. materials.Select(material => material == names[i] ? 1.0 : 0),
                        ]
            )
        );
        var start = Vector<double>.Build.DenseOfArray([0, .. prior, .. materials.Select(_ => 0.0)]);
        var y = Vector<double>.Build.DenseOfEnumerable(edges.Select(edge => edge.LnValue)) - x * start;

        // A ridge of 0.1 weighs edges that scatter by 0.3 against exponents that are unsure by 1.
        var ridge = Matrix<double>.Build.DenseDiagonal(x.ColumnCount, x.ColumnCount, i => i == 0 ? 1e-9 : 0.1);
        var solve = (x.TransposeThisAndMultiply(x) + ridge).Inverse() * x.Transpose();
        var hat = x * solve;
        var b = solve * y + start;
        var errors = (y - hat * y).Select((residual, i) => residual / Math.Max(1 - hat[i, i], 0.05)).ToArray();
        return (
            new LogLinear
            {
                Value = Math.Exp(b[0]),
                SpeedMMin = centre.SpeedMMin,
                FeedMmRev = centre.FeedMmRev,
                DepthMm = centre.DepthMm,
                Speed = b[1],
                Feed = b[2],
                Depth = b[3],
                Materials = materials.Index().ToDictionary(m => m.Item, m => b[4 + m.Index]),
            },
            errors
        );
    }

    /// <summary>A standard deviation, drawn toward <paramref name="prior"/> as if by two more observations.</summary>
    public static double Spread(IReadOnlyCollection<double> errors, double prior) =>
        Math.Sqrt((errors.Sum(e => e * e) + 2 * prior * prior) / (errors.Count + 2));

    public static Regime Typical(IEnumerable<Regime> regimes)
    {
        var all = regimes.ToList();
        double Mean(Func<Regime, double> value) => Math.Exp(all.Average(regime => Math.Log(value(regime))));
        return new(Mean(r => r.SpeedMMin), Mean(r => r.FeedMmRev), Mean(r => r.DepthMm));
    }
}
