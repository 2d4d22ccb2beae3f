using CncAdvisor.Advising.Wear.Lessons;
using CncAdvisor.Machining.Input;
using CncAdvisor.Machining.Jobs;
using CncAdvisor.Machining.Laws;

namespace CncAdvisor.Advising.Wear;

/// <summary>What the estimator believes before it has seen an edge: the defaults, or the result of `wear fit`.</summary>
public sealed record WearModel : IChecked
{
    public const int CurrentVersion = 2;

    public required int Version { get; init; }

    /// <summary>The wear at which one life is used up.</summary>
    [Between(0.01, 5)]
    public double WearLimitMm { get; init; } = 0.4;
    public WearCurve Curve { get; init; } = new();

    /// <summary>Minutes of life by regime. Absent, the job's law holds.</summary>
    public LogLinear? Life { get; init; }

    /// <summary>How unsure the typical wear rate is, as a standard deviation of its logarithm. Measured wear shrinks it.</summary>
    [Between(0, 3)]
    public double RateDoubt { get; init; } = 0.25;

    /// <summary>How the rate differs from edge to edge.</summary>
    [Between(0.01, 3)]
    public double RateScatter { get; init; } = 0.28;

    /// <summary>How the rate wanders within an edge.</summary>
    [Between(0, 3)]
    public double RateWander { get; init; } = 0.2;

    /// <summary>The share of edges that have cut before their record starts, and the most life that they have used.</summary>
    [Between(0, 1)]
    public double UsedShare { get; init; }

    [Between(0, 3)]
    public double UsedLife { get; init; }

    /// <summary>For wear logs: the wear at which half of the edges have been taken out. An edge that still cuts is likelier to be short of it.</summary>
    [Positive]
    public double? RemovalMm { get; init; }

    /// <summary>Scales every interval, by how far estimates have missed.</summary>
    [Between(0.5, 3)]
    public double Spread { get; init; } = 1;

    /// <summary>The error of a wear measurement, which also keeps intervals from closing.</summary>
    [Between(0.001, 1)]
    public double MeasurementMm { get; init; } = 0.01;
    public ChannelModel? SpindleLoad { get; init; }
    public ChannelModel? FeedLoad { get; init; }

    /// <summary>
    /// How far estimates have missed in the log, as half of a 90% interval. It holds until a tool's own measured edges show more.
    /// </summary>
    [Positive]
    public double? UsualHalfWidthMm { get; init; }

    // These three are not read. Some model files have them.
    public DirectReading? Direct { get; init; }

    [Between(0, 1)]
    public double LoadShare { get; init; } = 1;

    [Positive]
    public double? MostDisagreement { get; init; }

    /// <summary>How a diameter answers to wear.</summary>
    internal ChannelModel Size
    {
        get => field ?? SizeEvidence.UsualModel(WearLimitMm);
        init;
    }

    /// <summary>The chance that edges last only a half to a quarter of what is assumed, as where nobody has checked the job's life.</summary>
    internal double WrongLifeChance { get; init; }

    /// <summary>A law that the job lacks, or has from the library, has the library's spread.</summary>
    public static WearModel For(Job job)
    {
        // A shop's own wear terms are this unsure, as shares of themselves. No life law is more unsure than the last.
        const double OwnSpindleDoubt = 0.22;
        const double OwnFeedDoubt = 0.3;
        const double MostRateDoubt = 0.4;
        var laws = job.Model;
        var model = Usual(job.Tool.WearLimitMm);
        ChannelModel By(ChannelModel usual, PowerLaw? law, double ownDoubt) =>
            law is { Wear: > 0 }
                ? usual with
                {
                    Rise = model.WearLimitMm * law.Wear,
                    RiseDoubt = laws.HasOwnForce ? ownDoubt : usual.RiseDoubt,
                }
                : usual;
        return model with
        {
            RateDoubt = laws is { HasOwnLife: false, LibraryMaterial: { } material }
                ? Math.Min(material.SpeedMMin.RelativeSpread / material.Life.Value, MostRateDoubt)
                : model.RateDoubt,
            SpindleLoad = By(model.SpindleLoad!, laws.TangentialForce, OwnSpindleDoubt),
            FeedLoad = By(model.FeedLoad!, laws.FeedForce, OwnFeedDoubt),
        };
    }

    /// <summary>With the library's figures for how forces rise with wear.</summary>
    internal static WearModel Usual(double wearLimitMm)
    {
        var common = MaterialTable.Shipped.Common;
        return new()
        {
            Version = CurrentVersion,
            WearLimitMm = wearLimitMm,
            WrongLifeChance = 0.015,
            SpindleLoad = new()
            {
                Rise = wearLimitMm * common.ForceWear.Value,
                RiseDoubt = common.ForceWear.RelativeSpread,
            },
            FeedLoad = new()
            {
                Rise = wearLimitMm * common.FeedForceWear.Value,
                RiseDoubt = common.FeedForceWear.RelativeSpread,
                Wander = 0.03,
                Trust = 0.7,
            },
        };
    }

    internal WearModel OnTimeAlone() => this with { SpindleLoad = null, FeedLoad = null };

    /// <param name="rise">As <see cref="Unknowns.RiseOf"/> gives it.</param>
    internal ChannelModel? ChannelOf(Unknown? rise) =>
        rise switch
        {
            null => Size,
            Unknown.FeedRise => FeedLoad,
            _ => SpindleLoad,
        };

    public object Check(Problems at)
    {
        at.AddIf(
            Version is < 1 or > CurrentVersion,
            "version",
            $"is {Version}, but this release reads 1 to {CurrentVersion}; upgrade CncAdvisor."
        );
        at.AddIf(
            Curve.RunIn + Curve.Acceleration > 0.95,
            "curve",
            "leaves no steady wear; keep runIn + acceleration at 0.95 or less."
        );
        return this;
    }
}
