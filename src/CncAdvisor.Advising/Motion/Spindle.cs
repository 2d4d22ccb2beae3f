using CncAdvisor.Advising.Passes;

namespace CncAdvisor.Advising.Motion;

/// <summary>What the course of the rpm shows.</summary>
internal static class Spindle
{
    private const double SettledShare = 0.025;
    private const double SettlingSeconds = 0.5;

    /// <summary>A reading of rpm trembles by less.</summary>
    private const double StillShare = 0.003;

    /// <summary>A reading this close to the clamp is at it.</summary>
    public const double AtClampShare = 0.995;

    // Spin-up is over sooner than this, and one high reading is no plateau.
    private const int FewestMoments = 3;
    private const double ShortestRampSeconds = 3;
    private const double ShortestPlateauSeconds = 1;

    /// <summary>Rpm is settled where it is close to what it was and will be, half a second and at least one sample away.</summary>
    public static bool[] Settled(Moment[] moments)
    {
        var settled = new bool[moments.Length];
        var back = 0;
        var ahead = 0;
        for (var i = 1; i < moments.Length; i++)
        {
            var now = moments[i];
            back = JustBefore(moments, i, back);
            ahead = Math.Min(Math.Max(ahead, i + 1), moments.Length - 1);
            while (ahead + 1 < moments.Length && moments[ahead].At - now.At < SettlingSeconds)
                ahead++;
            var drift = Math.Max(Math.Abs(moments[back].Rpm - now.Rpm), Math.Abs(moments[ahead].Rpm - now.Rpm));
            settled[i] = now.Rpm >= 1 && drift <= SettledShare * now.Rpm + 1;
        }
        return settled;
    }

    /// <summary>Where the rpm has not moved at all, so that none of the load has gone into the chuck's inertia.</summary>
    public static bool[] Still(Moment[] moments)
    {
        var still = new bool[moments.Length];
        var back = 0;
        for (var i = 1; i < moments.Length; i++)
        {
            back = JustBefore(moments, i, back);
            still[i] = Math.Abs(moments[back].Rpm - moments[i].Rpm) <= StillShare * moments[i].Rpm + 1;
        }
        return still;
    }

    public static bool MovesInCut(Moment[] cutting)
    {
        const double LeastRange = 1.15;
        var rpms = cutting.Select(moment => moment.ProgrammedRpm).Order().ToList();
        return rpms[^1] > LeastRange * rpms[rpms.Count / 10];
    }

    /// <summary>The highest rpm, if the spindle ramped up to it and then stayed there, as it does at a clamp.</summary>
    public static double? PlateauAfterRamp(Moment[] cutting)
    {
        var top = cutting.Max(moment => moment.Rpm);
        var plateau = Array.FindAll(cutting, moment => moment.Rpm >= AtClampShare * top);
        var reached = Array.IndexOf(cutting, plateau[0]);
        var began = reached;
        while (began > 0 && Climbs(cutting[began - 1], cutting[began]))
            began--;
        var ramped = reached - began >= FewestMoments && cutting[reached].At - cutting[began].At >= ShortestRampSeconds;
        var stayed = plateau.Length >= FewestMoments && plateau.Sum(moment => moment.Seconds) >= ShortestPlateauSeconds;
        return ramped && stayed ? top : null;
    }

    /// <summary>The last moment that lies the settling time before another, searched for from an earlier one.</summary>
    private static int JustBefore(Moment[] moments, int now, int from)
    {
        while (from + 1 < now && moments[now].At - moments[from + 1].At >= SettlingSeconds)
            from++;
        return from;
    }

    /// <summary>As under constant surface speed: rpm rises while the diameter falls, and the override stands still.</summary>
    private static bool Climbs(Moment earlier, Moment later)
    {
        var movesInward = earlier.Diameter == 0 || earlier.Diameter > later.Diameter;
        var speedsUp = earlier.Rpm < later.Rpm && earlier.SpindlePct == later.SpindlePct;
        return speedsUp && movesInward;
    }
}
