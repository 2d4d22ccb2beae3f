using CncAdvisor.Machining;
using MathNet.Numerics.Distributions;

namespace CncAdvisor.Advising.Wear;

/// <summary>Standard normal numbers from a table, which is quicker than working each one out.</summary>
internal static class NormalDraws
{
    /// <summary>One for each particle.</summary>
    public static double[] Table { get; } = Strata(WearFilter.Count);

    /// <summary>Evenly spaced quantiles.</summary>
    public static double[] Strata(int count) =>
        [.. Enumerable.Range(0, count).Select(i => Normal.InvCDF(0, 1, (i + 0.5) / count))];

    public static double Next(Chance chance) => Table[chance.Below(Table.Length)];
}
