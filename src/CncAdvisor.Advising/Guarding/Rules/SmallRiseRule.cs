namespace CncAdvisor.Advising.Guarding.Rules;

/// <summary>A rise that is not worth a change is not made. It judges the solved overrides, so it comes after the other rules.</summary>
internal static class SmallRiseRule
{
    public static Cap? Of(Overrides solved, Overrides standing, OverrideBand band)
    {
        var free = OverridePlanner.NoCap;
        var holdsSpindle = IsSmall(solved.SpindleOverridePct - standing.SpindleOverridePct);
        var holdsFeed = IsSmall(solved.FeedOverridePct - standing.FeedOverridePct);
        if (!holdsSpindle && !holdsFeed)
            return null;
        var most = new Overrides(
            (holdsSpindle ? standing : free).SpindleOverridePct,
            (holdsFeed ? standing : free).FeedOverridePct
        );
        return new Cap(most, "the rise on offer is too small to be worth a change");

        bool IsSmall(double rise) => rise > 0 && rise < band.HysteresisPct;
    }
}
