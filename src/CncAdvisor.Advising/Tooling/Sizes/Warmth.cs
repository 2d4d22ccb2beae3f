using CncAdvisor.Advising.Motion;

namespace CncAdvisor.Advising.Tooling;

/// <summary>
/// How far heat may have moved a diameter. Neither its amount nor its direction is known, only when it moves: as the lathe
/// cools in a long stop, and as it warms up again.
/// </summary>
/// <param name="At">The end of the last pass, in Unix milliseconds.</param>
/// <param name="Level">From 0 for a cold lathe to 1 for a warm one.</param>
internal sealed record Warmth(long At, double Level = 0)
{
    /// <summary>Lathes move by 0.015 to 0.09 mm between cold and warm, and typically by this much.</summary>
    public const double UsualDriftMm = 0.04;

    /// <summary>The rest of the way to warm, or to cold, falls by e in this time.</summary>
    private const double SettlingHours = 2;

    /// <summary>The shop's air moves a diameter too, by about this much in an hour.</summary>
    private const double AmbientMm = 0.005;

    /// <summary>An offset follows a cold start only as parts are gauged, so this share of what is still to come is expected in each pass.</summary>
    private const double ShareAPass = 0.2;

    /// <summary>How far <see cref="Level"/> moved before the last pass.</summary>
    public double Change { get; init; }

    /// <summary>The variance, in mm², of all the drift so far. Its growth between two readings is the doubt between them.</summary>
    public double Variance { get; init; }

    /// <summary>The variance of a cold start's drift that the offset may not have followed yet.</summary>
    public double Pending { get; init; }

    /// <param name="counts">The cutting's share of the shop's count.</param>
    public Warmth After(Cutting cutting, double counts)
    {
        var hours = Math.Clamp(TimeSpan.FromMilliseconds(cutting.EndedAt - At).TotalHours, 0, 24);
        var hasCooled = cutting.StopBefore == Stop.Long;
        var level = double.Lerp(hasCooled ? 0 : 1, Level, Math.Exp(-hours / SettlingHours));
        var change = Math.Abs(level - Level);
        // Heat moves one way for hours. So the variances of an edge's passes must add up to the square of all its drift.
        var overAnEdge = hasCooled ? change : Math.Min(1 - Level, change / Math.Max(counts, 1e-9));
        var ofHeat = UsualDriftMm * UsualDriftMm * change * overAnEdge;
        var ofAir = AmbientMm * AmbientMm * hours;
        var pending = (1 - ShareAPass) * Pending + (hasCooled ? ofHeat : 0);
        return new(cutting.EndedAt, level)
        {
            Change = change,
            Pending = pending,
            Variance = Variance + ofHeat + ofAir + ShareAPass * pending,
        };
    }

    /// <summary>Someone has set the tool anew, so its diameters have nothing to do with those before.</summary>
    public Warmth Touched()
    {
        const double AnyShiftMm = 0.2;
        return this with { Variance = Variance + AnyShiftMm * AnyShiftMm };
    }
}
