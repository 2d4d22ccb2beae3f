using MathNet.Numerics.LinearAlgebra;

namespace CncAdvisor.Machining.Fitting;

/// <summary>One trial's inputs and what was measured.</summary>
public sealed record Observation(double[] Inputs, double Value);

/// <summary>
/// value = c · Π input^exponent · (1 + wear · h), by least squares on the logarithm. An input that the trials never
/// varied, or varied only in step with an earlier one, has no exponent (null) and counts as 0.
/// </summary>
public sealed record PowerFit(double C, double?[] Exponents, double?[] Errors, double? Wear, double Residual)
{
    /// <param name="withWear">The last input is flank wear.</param>
    public static PowerFit Of(IReadOnlyList<Observation> rows, bool withWear)
    {
        var count = rows[0].Inputs.Length - (withWear ? 1 : 0);
        Vector<double> Column(Func<Observation, double> value) =>
            Vector<double>.Build.DenseOfEnumerable(rows.Select(value));
        var (columns, used) = (new List<Vector<double>> { Column(_ => 1) }, new List<int>());
        bool AddsNews(Vector<double> column, double least) =>
            rows.Count > columns.Count + 1
            && Matrix<double>.Build.DenseOfColumnVectors(columns) is var known
            && (column - known * known.QR().Solve(column)).L2Norm() / Math.Sqrt(rows.Count) > least;
        foreach (
            var i in Enumerable.Range(0, count).Where(i => AddsNews(Column(row => Math.Log(row.Inputs[i])), 0.005))
        )
        {
            columns.Add(Column(row => Math.Log(row.Inputs[i])));
            used.Add(i);
        }

        var x = Matrix<double>.Build.DenseOfColumnVectors(columns);
        var qr = x.QR();
        (Vector<double> B, double Squares) Solve(double wear)
        {
            var y = Column(row => Math.Log(row.Value / (1 + wear * row.Inputs[^1])));
            var b = qr.Solve(y);
            return (b, Math.Pow((y - x * b).L2Norm(), 2));
        }
        var fitsWear = withWear && AddsNews(Column(row => row.Inputs[^1]), 0.002);
        var term = 0.0;
        for (var step = 16.0; fitsWear && step > 1e-5; step /= 1.5)
            term = new[] { term, Math.Max(term - step, -0.19), Math.Min(term + step, 100) }.MinBy(wear =>
                Solve(wear).Squares
            );

        var (best, squares) = Solve(term);
        var covariance =
            x.TransposeThisAndMultiply(x).Inverse()
            * (squares / Math.Max(1, rows.Count - columns.Count - (fitsWear ? 1 : 0)));
        double?[] ByInput(Func<int, double> value) =>
            [
                .. Enumerable
                    .Range(0, count)
                    .Select(i => used.IndexOf(i) is >= 0 and var at ? value(at + 1) : (double?)null),
            ];
        return new(
            Math.Exp(best[0]),
            ByInput(i => best[i]),
            ByInput(i => Math.Sqrt(covariance[i, i])),
            fitsWear ? term : null,
            Math.Sqrt(squares / rows.Count)
        );
    }

    public double At(double[] inputs) =>
        C
        * Exponents.Select((exponent, i) => Math.Pow(inputs[i], exponent ?? 0)).Aggregate((a, b) => a * b)
        * (1 + (Wear ?? 0) * inputs[^1]);
}
