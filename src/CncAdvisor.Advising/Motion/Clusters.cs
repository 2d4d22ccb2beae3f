namespace CncAdvisor.Advising.Motion;

internal static class Clusters
{
    private const int MostClusters = 24;

    /// <summary>
    /// Groups items whose values lie within a share of each other, the largest group first. Stray values therefore
    /// never decide where a group begins.
    /// </summary>
    public static IEnumerable<List<T>> Of<T>(IEnumerable<T> items, Func<T, double> value, double width)
    {
        var rest = items.OrderBy(value).ToList();
        for (var found = 0; found < MostClusters && rest.Count > 0; found++)
        {
            var (start, count) = Densest(rest.ConvertAll(item => value(item)), width);
            yield return rest.GetRange(start, count);
            rest.RemoveRange(start, count);
        }
    }

    private static (int Start, int Count) Densest(List<double> rising, double width)
    {
        var best = (Start: 0, Count: 1);
        var end = 0;
        for (var start = 0; start < rising.Count; start++)
        {
            while (end < rising.Count && rising[end] <= rising[start] * (1 + width))
                end++;
            if (end - start > best.Count)
                best = (start, end - start);
        }
        return best;
    }
}
