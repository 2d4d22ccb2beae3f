using CncAdvisor.Advising.Wear.Lessons;
using MathNet.Numerics.LinearAlgebra;

namespace CncAdvisor.Advising.Tooling.Pooling;

/// <summary>Adds up the experience of several lathes, so that no one of them can outweigh or mislead the rest.</summary>
internal static class Consensus
{
    /// <summary>How a lathe's unknowns differ from the plant's. However many edges it has seen, it says no more than this.</summary>
    private static readonly Matrix<double> BetweenLathes = Unknowns.Apart(0.06, 0.1, 0.08, 0.06, 0.1);

    /// <summary>One gauge alone may put wear this far below what was expected, as a logarithm. Wear goes as about the next power of the rate.</summary>
    private const double MostLoneOptimism = 0.3;
    private const double WearByRate = 0.75;

    /// <summary>A lathe is one witness, whatever the number of its tools: they share its meter and its people.</summary>
    public static Experience OfLathe(IEnumerable<Experience> tools, string basis) =>
        Sum(tools.Select(tool => tool.For(basis))).Loosened(BetweenLathes);

    /// <summary>What the lathes say of one more. The one most at odds with the others is left out until the rest agree.</summary>
    public static Experience? Of(List<Experience> lathes)
    {
        var kept = lathes.ToList();
        DropALoneLowGauge(kept);
        while (kept.Count > 1)
        {
            var (conflict, index) = kept.Select(
                    (one, i) => (Agreement.Conflict(one, Sum(kept.Where((_, j) => j != i))), i)
                )
                .Max();
            if (conflict <= Agreement.MostConflict)
                break;
            // Of two, nothing tells which is right.
            if (kept.Count == 2)
                return null;
            kept.RemoveAt(index);
        }
        DropALoneLowGauge(kept);
        return kept is [] ? null : Sum(kept).Loosened(BetweenLathes) with { Witnesses = kept.Count };
    }

    private static void DropALoneLowGauge(List<Experience> lathes)
    {
        if (lathes.FindAll(lathe => lathe.Measured > 0 && MayReadLow(lathe)) is [var alone])
            lathes.Remove(alone);
    }

    /// <summary>
    /// A gauge that reads low makes edges seem slow and loads sensitive, which no unmeasured edge can refute. Believing it would
    /// cost parts, so such an account needs a second like it.
    /// </summary>
    private static bool MayReadLow(Experience account)
    {
        var shown = Agreement.Shown(account);
        var byRate = -WearByRate * shown[Unknown.Rate].Mean;
        return (account.HasSeen(Unknown.SpindleRise) ? (byRate + shown[Unknown.SpindleRise].Mean) / 2 : byRate)
            > MostLoneOptimism;
    }

    private static Experience Sum(IEnumerable<Experience> all) =>
        all.Aggregate(Experience.None, (sum, one) => sum.Plus(one));
}
