namespace CncAdvisor.Advising.Guarding.Rules;

/// <summary>A rise that is not worth a change is not made. It judges the solved overrides, so it comes after the other rules.</summary>
internal static class SmallRiseRule
{
    /// <summary>The overrides that are not to be passed; null if neither rise is small.</summary>
    public static Overrides? Of(Overrides solved, Overrides standing, OverrideBand band)
    {
        var free = OverridePlanner.NoCap;
        var holdsSpindle = IsSmall(standing.SpindleOverridePct, solved.SpindleOverridePct, band);
        var holdsFeed = IsSmall(standing.FeedOverridePct, solved.FeedOverridePct, band);
        if (!holdsSpindle && !holdsFeed)
            return null;
        return new((holdsSpindle ? standing : free).SpindleOverridePct, (holdsFeed ? standing : free).FeedOverridePct);
    }

    /// <summary>A return to the program is always worth it, or an override that was once 99% would stay there.</summary>
    public static bool IsSmall(double fromPct, double toPct, OverrideBand band) =>
        toPct != 100 && toPct > fromPct && toPct - fromPct < band.HysteresisPct;
}
