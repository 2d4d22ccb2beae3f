namespace CncAdvisor.Advising.TimeStudies;

/// <summary>Times a lathe's standstills, and tells nights and breaks from those in which someone could have started it.</summary>
internal sealed class Standstill
{
    /// <summary>From this length on it is a night, a weekend or a lack of work.</summary>
    private const double NightSeconds = 2 * 3600;

    /// <summary>From this length on it is a meal or a change of shift, unless the last of those was too recent.</summary>
    private const double BreakSeconds = 25 * 60;
    private static readonly TimeSpan BetweenBreaks = TimeSpan.FromHours(3);

    private double stopSeconds;
    private double waitSeconds;
    private bool leavesTheShifts;
    private DateTimeOffset? lastBreak;

    public bool HasBegun => stopSeconds + waitSeconds > 0;

    /// <summary>One standstill may begin as a program stop, and after a reset go on as a wait.</summary>
    public void Add(double seconds, bool isInCycle, bool isInShift)
    {
        stopSeconds += isInCycle ? seconds : 0;
        waitSeconds += isInCycle ? 0 : seconds;
        leavesTheShifts |= !isInShift;
    }

    /// <summary>Books it on the run in which, or after which, it came. Returns the seconds of stop that it has booked.</summary>
    /// <param name="wentOffline">It did not end by a start, so it may be the beginning of a night.</param>
    public double End(Run? run, DateTimeOffset now, bool wentOffline)
    {
        var (stop, wait) = (stopSeconds, waitSeconds);
        var isNight = leavesTheShifts || stop + wait >= NightSeconds;
        var isBreak = !isNight && (wentOffline || TakesABreak(stop + wait, now));
        (stopSeconds, waitSeconds, leavesTheShifts) = (0, 0, false);
        if (run is null)
            return 0;
        if (isNight)
        {
            run.WaitSeconds = wait > 0 ? null : run.WaitSeconds;
            return 0;
        }

        run.StoppedSeconds += stop;
        run.AttendedStopSeconds += isBreak ? 0 : stop;
        run.WaitSeconds += wait;
        run.WaitWasABreak |= isBreak && wait > 0;
        return stop;
    }

    private bool TakesABreak(double seconds, DateTimeOffset now)
    {
        if (seconds < BreakSeconds || (now - lastBreak)?.Duration() < BetweenBreaks)
            return false;
        lastBreak = now;
        return true;
    }
}
