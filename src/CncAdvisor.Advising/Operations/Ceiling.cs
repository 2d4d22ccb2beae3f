namespace CncAdvisor.Advising.Tools;

/// <summary>Notices a signal that is stuck at its highest value.</summary>
public sealed class Ceiling
{
    /// <summary>Meters end at 99% or above, and mostly at one of these.</summary>
    private static readonly float[] UsualEnds = [99, 100, 127, 150, 200, 255];

    // The share of a pass's readings that lie at its top: when pegged at a meter's end, when pegged lower, and when free.
    private const double PeggedAtEnd = 0.3;
    private const double PeggedLower = 0.6;
    private const double Free = 0.15;

    public double LastTop { get; set; }
    public bool WasNoisy { get; set; }

    internal static bool IsUsualEnd(double load) => UsualEnds.Contains((float)load);

    internal bool Clips(IReadOnlyCollection<float> loads)
    {
        var top = loads.Max();
        var share = (double)loads.Count(load => load == top) / loads.Count;
        var clips = top >= UsualEnds[0] ? IsAtMetersEnd(top, share) : IsStuckAgain(top, share);
        LastTop = top;
        WasNoisy |= share < Free && loads.Distinct().Count() > 3;
        return clips;
    }

    private bool IsAtMetersEnd(float top, double share)
    {
        var steadinessIsOdd = WasNoisy || IsUsualEnd(top);
        return share >= PeggedAtEnd && steadinessIsOdd;
    }

    private bool IsStuckAgain(float top, double share)
    {
        var isStuck = share >= PeggedLower && top == LastTop;
        return isStuck && WasNoisy;
    }
}
