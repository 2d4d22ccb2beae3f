using CncAdvisor.Advising;

namespace CncAdvisor.Dashboard.Forms;

/// <summary>What is possible and what is usual on a lathe: the least, the usual range, and the most.</summary>
internal static class Ranges
{
    /// <summary>For a field that is given no range.</summary>
    public static readonly QuantityRange Any = new(null, -1e12, -1e12, 1e12, 1e12);

    public static readonly QuantityRange Wear = new("mm", 0, 0, 1, WearMeasured.MostMm);
    public static readonly QuantityRange WearLimit = new("mm", 0.01, 0.1, 0.8, 5);
    public static readonly QuantityRange Ra = new("µm", RoughnessMeasured.LeastUm, 0.1, 12.5, RoughnessMeasured.MostUm);
    public static readonly QuantityRange Rz = new("µm", 0.01, 0.4, 63, 1000);
    public static readonly QuantityRange NoseRadius = new("mm", 0.01, 0.1, 3.2, 50);

    public static readonly QuantityRange Diameter = new("mm", 0.1, 1, 999, 10_000);
    public static readonly QuantityRange InnerDiameter = Diameter with { Least = 0, UsualLow = 0 };
    public static readonly QuantityRange Length = new("mm", 0.1, 0.5, 3000, 20_000);
    public static readonly QuantityRange Depth = new("mm", 0.001, 0.02, 12, 1000);
    public static readonly QuantityRange Allowance = new("mm", 0, 0, 20, 1000);
    public static readonly QuantityRange Deflection = new("mm", 0.0001, 0.002, 0.5, 100);
    public static readonly QuantityRange HolderSize = new("mm", 0.1, 4, 300, 5000);

    public static readonly QuantityRange Rpm = new("rpm", 0.01, 10, 12_000, 100_000);
    public static readonly QuantityRange SurfaceSpeed = new("m/min", 1, 5, 1500, 10_000);
    public static readonly QuantityRange Feed = new("mm/rev", 0.001, 0.02, 1.5, 5);
    public static readonly QuantityRange LathesFeed = new("mm/rev", 0.0001, 0.001, 5, 500);
    public static readonly QuantityRange FeedRate = new("mm/min", 0.01, 1, 30_000, 1_000_000);

    public static readonly QuantityRange Power = new("kW", 0.001, 0.5, 100, 1000);
    public static readonly QuantityRange IdlePower = new("kW", 0, 0, 8, 1000);
    public static readonly QuantityRange Efficiency = new(null, 0.01, 0.5, 1, 1);
    public static readonly QuantityRange Torque = new("Nm", 0.01, 5, 10_000, 1_000_000);
    public static readonly QuantityRange Force = new("N", 0.1, 20, 50_000, 10_000_000);
    public static readonly QuantityRange Strength = new("MPa", 1, 50, 3000, 100_000);
    public static readonly QuantityRange Modulus = new("MPa", 1, 2000, 700_000, 10_000_000);
    public static readonly QuantityRange SafetyFactor = new(null, 0.1, 1, 5, 100);
    public static readonly QuantityRange ClampingFactor = new(null, 0.1, 2, 200, 10_000);

    public static readonly QuantityRange Constant = new(null, 0.000001, 0.01, 100_000, 1e9);
    public static readonly QuantityRange Exponent = new(null, -5, -2, 2.5, 5);
    public static readonly QuantityRange TaylorsExponent = new(null, 0.03, 0.08, 0.8, 5);
    public static readonly QuantityRange RiseWithWear = new(null, -0.19, 0, 10, 100);

    public static readonly QuantityRange Parts = new(null, 0.01, 1, 20_000, 1_000_000);
    public static readonly QuantityRange PartsSince = new(null, 0, 0, 500, 100_000) { IsWhole = true };
    public static readonly QuantityRange ToolLife = new("min", 0.01, 1, 500, 100_000);
    public static readonly QuantityRange Handling = new("min", 0, 0, 15, 1000);
    public static readonly QuantityRange SettingUp = new("min", 0, 0, 600, 100_000);

    // A price may be in any currency, so only the wildest is asked about.
    public static readonly QuantityRange MinutePrice = new(null, 0, 0, 500, 10_000_000);
    public static readonly QuantityRange EdgePrice = new(null, 0, 0, 5000, 10_000_000);

    // A band of overrides holds 100%, which is what withdrawn advice returns to.
    public static readonly QuantityRange LowestOverride = new("%", 1, 30, 100, 100);
    public static readonly QuantityRange HighestOverride = new("%", 100, 100, 200, 300);
    public static readonly QuantityRange Load = new("%", 10, 30, 150, 200);
    public static readonly QuantityRange Risk = new("%", 0.1, 1, 30, 50);

    public static readonly QuantityRange Validity = new("s", 1, 5, 3600, 86_400);
    public static readonly QuantityRange Sampling = new("ms", 0, 0, 2000, 5000) { IsWhole = true };
    public static readonly QuantityRange Scale = new(null, -1e9, -999, 1000, 1e9);

    /// <summary>The advisor takes no reading beyond four times the tool's limit.</summary>
    public static QuantityRange WearUnder(double limitMm) =>
        limitMm > 0 ? Wear with { UsualHigh = 2.5 * limitMm, Most = Math.Min(Wear.Most, 4 * limitMm) } : Wear;
}
