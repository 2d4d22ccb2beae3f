using CncAdvisor.Machining.Input;
using static System.FormattableString;

namespace CncAdvisor.Advising.Tooling;

/// <summary>Holds a gauged size against its limits, and names the likely slip.</summary>
internal static class SizeCheck
{
    /// <summary>A bad part may lie outside its limits by so many times the tolerance, but by no less and no more than the next two.</summary>
    private const double TolerancesOutside = 1.5;
    private const double LeastReachMm = 0.03;
    private const double MostReachMm = 0.2;

    private static readonly (double Factor, string Slip)[] Slips =
    [
        (Measure.MmAnInch, "be in inches"),
        (1 / Measure.MmAnInch, "be in millimetres, typed as inches"),
        (0.001, "be in micrometres"),
        (-1, "have the wrong sign"),
        .. new[] { 10, 100, 0.1, 0.01 }.Select(factor => (factor, "have a slipped decimal")),
    ];

    public static bool Believes(Entry entry, PartSize size) =>
        entry.Input is SizeMeasured gauge && (entry.IsConfirmed || IsLikely(gauge.SizeMm, size));

    public static string DoubtOf(double sizeMm, PartSize size)
    {
        var slip = Array.Find(Slips, each => IsLikely(each.Factor * sizeMm, size)).Slip;
        slip ??= IsLikely(size.NominalMm + sizeMm, size) ? "be a deviation, where the whole diameter is wanted" : null;
        var far = Invariant(
            $"a size of {sizeMm:0.000#} mm is far from the limits of {size.LowMm:0.000#} mm to {size.HighMm:0.000#} mm"
        );
        return slip is null ? far : $"{far}, and may {slip}";
    }

    private static bool IsLikely(double sizeMm, PartSize size)
    {
        var reach = Math.Clamp(TolerancesOutside * size.ToleranceMm, LeastReachMm, MostReachMm);
        return sizeMm >= size.LowMm - reach && sizeMm <= size.HighMm + reach;
    }
}
