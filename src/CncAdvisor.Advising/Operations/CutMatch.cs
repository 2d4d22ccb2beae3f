using CncAdvisor.Advising.Motion;
using CncAdvisor.Machining.Jobs;
using static System.FormattableString;

namespace CncAdvisor.Advising.Operations;

/// <summary>Whether a cut that is written down, in a job or a program's file, is one that the lathe shows.</summary>
/// <param name="topRpmOf">The rpm that a written cut cannot pass.</param>
/// <param name="mayBeClamped">The lathe runs at a clamp that is not written down.</param>
internal sealed class CutMatch(Func<Cut, double> topRpmOf, bool mayBeClamped)
{
    private const double Tolerance = 0.1;

    public static bool HasFeed(Cut cut, double feedMmRev) =>
        feedMmRev.IsNear(cut.ProgrammedFeedMmRev!.Value, Tolerance);

    public static double SpeedOf(Cut cut) => cut.SpeedAt(cut.CommandedRpm(cut.DiameterMm));

    public static string SpeedWords(CutPattern pattern) =>
        pattern.SpeedMMin is { } speed ? Invariant($"{speed:0} m/min") : Invariant($"{pattern.LowRpm:0} rpm");

    public bool Describes(Cut cut, LearnedCut seen) => HasFeed(cut, seen.Pattern.FeedMmRev) && HasSpeed(cut, seen);

    private bool HasSpeed(Cut cut, LearnedCut seen)
    {
        if (seen.Pattern.SpeedMMin is { } speed)
            return speed.IsNear(SpeedOf(cut), Tolerance);
        // One diameter under a surface speed looks like one rpm, and a job's one cut may stand for several diameters.
        var hasSurfaceSpeed =
            seen.Known.LeastDiameterMm > 0 && seen.Known.InMetal.SpeedMMin.IsNear(SpeedOf(cut), Tolerance);
        return hasSurfaceSpeed || RpmsOverlap(cut, seen.Pattern);
    }

    private bool RpmsOverlap(Cut cut, CutPattern seen)
    {
        var clamp = Math.Min(topRpmOf(cut), mayBeClamped ? seen.HighRpm : double.PositiveInfinity);
        var start = Math.Min(cut.CommandedRpm(cut.DiameterMm), clamp);
        var end = Math.Min(cut.CommandedRpm(cut.EndDiameterMm ?? cut.DiameterMm), clamp);
        return seen.LowRpm <= (1 + Tolerance) * Math.Max(start, end)
            && seen.HighRpm >= (1 - Tolerance) * Math.Min(start, end);
    }
}
