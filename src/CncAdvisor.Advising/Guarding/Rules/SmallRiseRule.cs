namespace CncAdvisor.Advising.Guarding.Rules;

/// <summary>A rise that is not worth a change is not made. It judges the solved overrides, so it comes after the other rules.</summary>
internal static class SmallRiseRule
{
    public static Cap? Of(Overrides solved, Overrides standing, OverrideBand band)
    {
        var free = OverridePlanner.NoCap;
        var holdsSpindle = IsSmall(standing.SpindleOverridePct, solved.SpindleOverridePct);
        var holdsFeed = IsSmall(standing.FeedOverridePct, solved.FeedOverridePct);
        if (!holdsSpindle && !holdsFeed)
            return null;
        var most = new Overrides(
            (holdsSpindle ? standing : free).SpindleOverridePct,
            (holdsFeed ? standing : free).FeedOverridePct
        );
        return new Cap(most, "the rise on offer is too small to be worth a change");

        // A return to the program is always worth it, or an override that was once 99% would stay there.
        bool IsSmall(double from, double to) => to != 100 && to > from && to - from < band.HysteresisPct;
    }
}
