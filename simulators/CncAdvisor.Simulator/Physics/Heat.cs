namespace CncAdvisor.Simulator.Physics;

/// <summary>
/// How a lathe's temperature moves the diameters that it turns. The headstock warms within the hour and the bed over a shift,
/// both cool while it stands, and the shop's air follows the day.
/// </summary>
/// <param name="driftMm">From cold to warm, as a change of diameter.</param>
internal sealed class Heat(double driftMm, DateTimeOffset start)
{
    private const double HeadstockHours = 0.7;
    private const double BedHours = 3.5;
    private const double HeadstockShare = 0.55;

    /// <summary>A lathe cools this many times more slowly than it warms.</summary>
    private const double CoolingFactor = 1.3;

    /// <summary>The day's swing to each side, as a share of the drift.</summary>
    private const double DailyShare = 0.12;

    private DateTimeOffset now = start;
    private double headstock;
    private double bed;

    public double DiameterMm
    {
        get
        {
            var ofTheDay = DailyShare * Math.Sin(Math.Tau * (now.TimeOfDay.TotalHours - 9) / 24);
            return driftMm * (double.Lerp(bed, headstock, HeadstockShare) + ofTheDay);
        }
    }

    /// <summary>The lathe has worked, or stood, since this was last called.</summary>
    public void Until(DateTimeOffset time, bool hasWorked)
    {
        var hours = (time - now).TotalHours / (hasWorked ? 1 : CoolingFactor);
        var target = hasWorked ? 1 : 0;
        headstock = double.Lerp(target, headstock, Math.Exp(-hours / HeadstockHours));
        bed = double.Lerp(target, bed, Math.Exp(-hours / BedHours));
        now = time;
    }
}
