namespace CncAdvisor.Advising.Operations;

/// <summary>One load of one cut in one pass.</summary>
/// <param name="LnLoad">The logarithm of that load over what speed and feed alone would give.</param>
/// <param name="NetPct">The load above idle or air.</param>
internal readonly record struct CutLevel(CutPattern Cut, double LnLoad, double NetPct, int Readings)
{
    /// <summary>A meter's noise is in points, so a heavy or a long cut says more.</summary>
    public double Weight => Readings * NetPct * NetPct;
}

/// <summary>How far a cut's load usually lies from its pass's, and the passes that have shown that.</summary>
internal sealed record CutBaseline(CutPattern Cut, double Offset, int Passes);

/// <summary>
/// Holds each cut's load against its own baseline. A pass then has one level, whichever of its cuts were caught by the
/// readings, and whichever were clipped.
/// </summary>
internal static class CutBaselines
{
    /// <summary>A baseline is the mean of about so many passes.</summary>
    private const int MostPasses = 20;

    /// <summary>The pass's level, which also teaches the baselines. Null if none of its cuts has one, while other cuts do.</summary>
    public static double? LevelOf(List<CutLevel> cuts, List<CutBaseline> baselines)
    {
        var sum = 0.0;
        var total = 0.0;
        foreach (var cut in cuts)
        {
            if ((baselines is [] ? 0 : baselines.Find(known => known.Cut == cut.Cut)?.Offset) is not { } offset)
                continue;
            sum += cut.Weight * (cut.LnLoad - offset);
            total += cut.Weight;
        }
        if (total == 0)
            return null;
        foreach (var cut in cuts)
            Learn(baselines, cut.Cut, cut.LnLoad - sum / total);
        return sum / total;
    }

    private static void Learn(List<CutBaseline> baselines, CutPattern cut, double offset)
    {
        var index = baselines.FindIndex(known => known.Cut == cut);
        if (index < 0)
        {
            baselines.Add(new(cut, offset, Passes: 1));
            return;
        }
        var passes = Math.Min(baselines[index].Passes + 1, MostPasses);
        baselines[index] = new(cut, double.Lerp(baselines[index].Offset, offset, 1.0 / passes), passes);
    }
}
