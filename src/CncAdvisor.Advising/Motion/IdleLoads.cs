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

    /// <param name="readable">
    /// The moments with a known load and a still rpm: on a heavy chuck, a step of 2% between two cuts can double the idle load.
    /// </param>
    public static void Learn(LoadMeter meter, IEnumerable<Moment> readable)
    {
        foreach (var ofOneSpeed in readable.GroupBy(moment => LoadMeter.BandOf(moment.Rpm)))
            LearnAtOneSpeed(meter, [.. ofOneSpeed]);
    }

    /// <summary>
    /// The lowest loads are idle if the tool was not feeding then, or if they agree with the idle load known so far, or,
    /// knowing none, if they lie far below the cut, or clearly below it in a short approach.
    /// </summary>
    private static void LearnAtOneSpeed(LoadMeter meter, List<Moment> all)
    {
        var least = all.Min(moment => moment.Load);
        var high = all.Quantile(moment => moment.Load, 0.9);
        var low = all.FindAll(moment => moment.Load <= least + Math.Max(LowPoints, LowShare * (high - least)));
        var rpm = low.Average(moment => moment.Rpm);
        var level = low.Average(moment => moment.Load);

        var isApproach = low[0] == all[0] && low.Count < all.Count / 4;
        // Loads that do not stand out may be a light cut with no air around it, so they never raise the idle load.
        var agrees = LiesBelowTheCut(level, high, isApproach)
            ? MayBeAir(meter, rpm, level)
            : level <= meter.IdleAt(rpm);
        var wasNotFeeding = low.Count(moment => moment.Feed == 0) > low.Count / 2;
        if ((agrees || wasNotFeeding) && !IsAboveAFasterSpindle(meter, rpm, level))
            meter.NoteIdle(rpm, level, low.Count);
    }

    private static bool MayBeAir(LoadMeter meter, double rpm, double level) =>
        meter.IdleAt(rpm) is not { } known
        || level <= MostIdle(known, isOfAnotherSpeed: !meter.Idle.ContainsKey(LoadMeter.BandOf(rpm)));

    /// <summary>A level that was taken from other speeds is less sure, and leaves more room.</summary>
    private static double MostIdle(double known, bool isOfAnotherSpeed) =>
        known + (isOfAnotherSpeed ? 3 + 0.6 * known : 2 + 0.15 * known);

    /// <summary>Friction grows with speed, so such a level is a light cut, or the last of a ramp's inertia.</summary>
    private static bool IsAboveAFasterSpindle(LoadMeter meter, double rpm, double level)
    {
        var band = LoadMeter.BandOf(rpm);
        return meter.Idle.Any(faster =>
            faster.Key > band && level > MostIdle(faster.Value.Load, isOfAnotherSpeed: true)
        );
    }

    private static bool LiesBelowTheCut(double level, double cut, bool isApproach)
    {
        var isClearlyBelow = isApproach && cut - level >= ClearlyBelowPoints;
        return level < FarBelowShare * cut || isClearlyBelow;
    }
}
