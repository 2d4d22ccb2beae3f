namespace CncAdvisor.Advising.Motion;

internal static class Statistics
{
    private const int MostOnStack = 2048;

    /// <summary>The value that a share of the others do not pass; 0 if there are none.</summary>
    public static double Quantile<T>(this IReadOnlyList<T> items, Func<T, double> value, double share)
    {
        if (items.Count == 0)
            return 0;
        var values = items.Count <= MostOnStack ? stackalloc double[items.Count] : new double[items.Count];
        for (var i = 0; i < values.Length; i++)
            values[i] = value(items[i]);
        // Overrides and feeds mostly stand still.
        if (values.ContainsAnyExcept(values[0]))
            values.Sort();
        return values[(int)(share * (values.Length - 1) + 0.5)];
    }

    public static double Median<T>(this IReadOnlyList<T> items, Func<T, double> value) => items.Quantile(value, 0.5);

    public static double WeightedMean<T>(this IReadOnlyList<T> items, Func<T, double> value, Func<T, double> weight)
    {
        var sum = 0.0;
        var total = 0.0;
        for (var i = 0; i < items.Count; i++)
        {
            var share = weight(items[i]);
            sum += value(items[i]) * share;
            total += share;
        }
        return sum / total;
    }

    /// <summary>Whether a value is within a share of another.</summary>
    public static bool IsNear(this double value, double wanted, double share) => Math.Abs(value / wanted - 1) <= share;
}
