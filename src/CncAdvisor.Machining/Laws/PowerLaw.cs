using CncAdvisor.Machining.Input;

namespace CncAdvisor.Machining.Laws;

/// <summary>What the edge feels.</summary>
public readonly record struct Regime(double SpeedMMin, double FeedMmRev, double DepthMm);

/// <summary>c · depth^a · feed^b · speed^d, rising linearly with flank wear.</summary>
public sealed record PowerLaw : IChecked
{
    [Positive]
    public double C { get; init; }

    [Between(-5, 5)]
    public double Depth { get; init; }

    [Between(-5, 5)]
    public double Feed { get; init; }

    [Between(-5, 5)]
    public double Speed { get; init; }

    [Between(-0.19, 100)]
    public double Wear { get; init; }

    /// <summary>Kienzle's specific cutting force, N/mm². With <see cref="Mc"/> it stands in for c, depth and feed.</summary>
    [Positive]
    public double? Kc11 { get; init; }

    [Between(0, 0.9)]
    public double? Mc { get; init; }

    [Between(5, 120)]
    public double? ApproachAngleDeg { get; init; }

    public double At(Regime regime, double wearMm) =>
        C
        * Raised(regime.DepthMm, Depth)
        * Raised(regime.FeedMmRev, Feed)
        * Raised(regime.SpeedMMin, Speed)
        * (1 + Wear * wearMm);

    public object Check(Problems at)
    {
        if (Kc11 is not { } kc11)
        {
            at.AddIf(C == 0, "c", "is missing; add it, or give Kienzle's kc11 and mc.");
            at.AddIf((Mc ?? ApproachAngleDeg) is not null, "kc11", "is missing; mc and approachAngleDeg go with it.");
            return this;
        }
        at.AddIf(Mc is null, "mc", "is missing; kc11 needs it.");
        at.AddIf(C != 0 || Depth != 0 || Feed != 0, "kc11", "stands beside c, depth or feed; keep one form.");
        var mc = Mc ?? 0;
        var c = kc11 / Math.Pow(Math.Sin(double.DegreesToRadians(ApproachAngleDeg ?? 90)), mc);
        return new PowerLaw
        {
            C = c,
            Depth = 1,
            Feed = 1 - mc,
            Speed = Speed,
            Wear = Wear,
        };
    }

    /// <summary>Most laws have an exponent of 0 or 1, which needs no power taken.</summary>
    internal static double Raised(double value, double exponent) =>
        exponent switch
        {
            0 => 1,
            1 => value,
            _ => Math.Pow(value, exponent),
        };
}

/// <summary>Taylor's law v = c / (T^life · depth^a · feed^b), for feeds up to and including a border.</summary>
public sealed record ToolLifeBand
{
    [Positive]
    public double? UpToFeedMmRev { get; init; }

    [Positive]
    public required double C { get; init; }

    [Between(0.03, 5)]
    public required double Life { get; init; }

    [Between(-5, 5)]
    public double Depth { get; init; }

    [Between(-5, 5)]
    public double Feed { get; init; }

    public double MinutesAt(Regime regime) =>
        Math.Pow(
            C / (regime.SpeedMMin * PowerLaw.Raised(regime.DepthMm, Depth) * Math.Pow(regime.FeedMmRev, Feed)),
            1 / Life
        );
}
