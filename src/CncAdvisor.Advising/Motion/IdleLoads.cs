using CncAdvisor.Advising.Passes;

namespace CncAdvisor.Advising.Motion;

/// <summary>Finds the spindle's idle load among the readings of a pass.</summary>
internal static class IdleLoads
{
    // The lowest loads at a speed lie within so many points of the least, or this share of the range.
    private const double LowPoints = 3;
    private const double LowShare = 0.15;

    // With no idle load known, a level is idle below this share of the cut's, or so many points below it in an approach.
    private const double FarBelowShare = 0.6;
    private const double ClearlyBelowPoints = 8;

    /// <summary>
    /// At each speed the lowest loads are idle if the tool was not feeding then, or if they agree with the idle load
    /// known so far, or, knowing none, if they lie far below the cut, or clearly below it in a short approach.
    /// </summary>
    /// <param name="readable">The moments with a settled rpm and a known load.</param>
    public static void Learn(LoadMeter meter, Moment[] readable)
    {
        var bands = Array.ConvertAll(readable, moment => LoadMeter.BandOf(moment.Rpm));
        foreach (var band in bands.Distinct())
        {
            var all = readable.Where((_, i) => bands[i] == band).ToList();
            var least = all.Min(moment => moment.Load);
            var high = all.Quantile(moment => moment.Load, 0.9);
            var low = all.FindAll(moment => moment.Load <= least + Math.Max(LowPoints, LowShare * (high - least)));
            var rpm = low.Average(moment => moment.Rpm);
            var level = low.Average(moment => moment.Load);

            var isApproach = low[0] == all[0] && low.Count < all.Count / 4;
            var standsOut = LiesBelowTheCut(level, high, isApproach);
            var agrees = meter.IdleAt(rpm) is { } known
                ? level <= MostIdle(known, standsOut && !meter.Idle.ContainsKey(band))
                : standsOut;
            var wasNotFeeding = low.Count(moment => moment.Feed == 0) > low.Count / 2;
            if ((agrees || wasNotFeeding) && !IsAboveAFasterSpindle(meter, rpm, level))
                meter.NoteIdle(rpm, level, low.Count);
        }
    }

    /// <summary>
    /// A level that was taken from other speeds is less sure, and leaves more room. But only readings that stand out below
    /// a cut get that room, or a light cut with no air around it would pass for idle.
    /// </summary>
    private static double MostIdle(double known, bool isAirAtNewSpeed) =>
        known + (isAirAtNewSpeed ? 3 + 0.6 * known : 2 + 0.15 * known);

    /// <summary>Friction grows with speed, so such a level is a light cut, or the last of a ramp's inertia.</summary>
    private static bool IsAboveAFasterSpindle(LoadMeter meter, double rpm, double level)
    {
        var band = LoadMeter.BandOf(rpm);
        return meter.Idle.Any(faster =>
            faster.Key > band && level > MostIdle(faster.Value.Load, isAirAtNewSpeed: true)
        );
    }

    private static bool LiesBelowTheCut(double level, double cut, bool isApproach)
    {
        var isClearlyBelow = isApproach && cut - level >= ClearlyBelowPoints;
        return level < FarBelowShare * cut || isClearlyBelow;
    }
}
