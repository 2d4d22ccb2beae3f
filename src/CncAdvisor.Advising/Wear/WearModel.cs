using CncAdvisor.Machining.Input;
using CncAdvisor.Machining.Jobs;
using CncAdvisor.Machining.Laws;

namespace CncAdvisor.Advising.Wear;

/// <summary>A figure and its 90% interval.</summary>
public sealed record Interval(double Value, double Low, double High)
{
    internal Interval Times(double factor, int digits) =>
        new(Math.Round(Value * factor, digits), Math.Round(Low * factor, digits), Math.Round(High * factor, digits));

    /// <summary>How far off a true value is: 1 at either end of the interval.</summary>
    internal double Miss(double truth) =>
        Math.Abs(truth - Value) / Math.Max(truth > Value || Low == 0 ? High - Value : Value - Low, 1e-6);
}

/// <summary>What the estimator believes before it has seen an edge: the defaults, or the result of `wear fit`.</summary>
public sealed record WearModel : IChecked
{
    public const int CurrentVersion = 1;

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

    /// <summary>The chance that edges last only a half to a quarter of what is assumed, as where nobody has checked the job's life.</summary>
    internal double WrongLifeChance { get; init; }

    /// <summary>A force law without a wear term says nothing of wear, so typical measured terms stand in. They, and the library's, get more doubt.</summary>
    public static WearModel For(Job job)
    {
        var limit = job.Tool.WearLimitMm;
        var spindle = job.Model.TangentialForce.Wear;
        var feed = job.Model.FeedForce?.Wear ?? 0;
        var isOwn = job.Model.HasOwnForce;
        return new WearModel
        {
            Version = CurrentVersion,
            WearLimitMm = limit,
            WrongLifeChance = 0.015,
            SpindleLoad = new()
            {
                Rise = limit * (spindle > 0 ? spindle : 1.2),
                RiseDoubt = isOwn && spindle > 0 ? 0.22 : 0.4,
            },
            FeedLoad = new()
            {
                Rise = limit * (feed > 0 ? feed : 4),
                RiseDoubt = isOwn && feed > 0 ? 0.3 : 0.45,
                Wander = 0.03,
                Trust = 0.7,
            },
        };
    }

    public object Check(Problems at)
    {
        at.AddIf(
            Version != CurrentVersion,
            "version",
            $"is {Version}, but this release reads {CurrentVersion}; upgrade CncAdvisor."
        );
        at.AddIf(
            Curve.RunIn + Curve.Acceleration > 0.95,
            "curve",
            "leaves no steady wear; keep runIn + acceleration at 0.95 or less."
        );
        return this;
    }
}

/// <summary>Wear as a share of its limit against the share of life used: run-in, steady, accelerating.</summary>
public sealed record WearCurve
{
    /// <summary>Past this share of life the curve goes on straight, since nothing was measured there.</summary>
    private const double Knee = 1.25;
    private const double RunInLife = 0.05;

    /// <summary>The shares of the limit that run-in and acceleration contribute.</summary>
    [Between(0, 0.9)]
    public double RunIn { get; init; } = 0.2;

    [Between(0, 0.9)]
    public double Acceleration { get; init; } = 0.2;

    [Between(1, 10)]
    public double Power { get; init; } = 4;

    /// <param name="runInScale">This edge's run-in against the usual one; the steady part makes up the difference.</param>
    public double At(double life, double runInScale = 1)
    {
        var runIn = Math.Min(RunIn * runInScale, 0.97 - Acceleration);
        var late = life <= Knee ? Raised(life) : Raised(Knee) * (1 + Power * (life / Knee - 1));
        return runIn * (1 - Math.Exp(-life / RunInLife)) + (1 - runIn - Acceleration) * life + Acceleration * late;
    }

    private double Raised(double life) => Power == 4 ? life * life * (life * life) : Math.Pow(life, Power);

    public double LifeAt(double share, double runInScale = 1)
    {
        var low = 0.0;
        var high = 1.0;
        while (At(high, runInScale) < share)
            high *= 2;
        while (high - low > 1e-5 * (1 + low))
        {
            var middle = (low + high) / 2;
            if (At(middle, runInScale) < share)
                low = middle;
            else
                high = middle;
        }
        return low;
    }
}

/// <summary>How the logarithm of one load signal answers to wear, and how it moves for other reasons.</summary>
public sealed record ChannelModel
{
    /// <summary>Load is the sharp edge's times 1 + rise · (wear / limit)^shape.</summary>
    [Between(0, 100)]
    public double Rise { get; init; }

    [Between(0.3, 5)]
    public double Shape { get; init; } = 1;

    /// <summary>How unsure the rise is, and how it differs from edge to edge, as shares of itself.</summary>
    [Between(0, 5)]
    public double RiseDoubt { get; init; }

    [Between(0, 5)]
    public double RiseScatter { get; init; } = 0.05;

    /// <summary>How the sharp edge's load differs from edge to edge.</summary>
    [Between(0, 5)]
    public double GainScatter { get; init; } = 0.015;

    [Between(0.001, 5)]
    public double Noise { get; init; } = 0.03;

    /// <summary>Slow changes that are not wear, such as hardness along a bar, and the share of a life that they last.</summary>
    [Between(0, 5)]
    public double Wander { get; init; } = 0.015;

    [Between(0.001, 10)]
    public double WanderLife { get; init; } = 0.25;

    /// <summary>The chance that this signal says anything of an edge's wear.</summary>
    [Between(0, 1)]
    public double Trust { get; init; } = 0.85;

    /// <summary>For wear logs: the sharp edge's load by regime, and the value at which the signal clips.</summary>
    public LogLinear? Level { get; init; }
    public double? Ceiling { get; init; }

    internal double RiseAt(double wearShare) =>
        Math.Log(1 + Rise * (Shape == 1 ? wearShare : Math.Pow(wearShare, Shape)));
}

/// <summary>A value at a reference regime, with exponents away from it and a factor for each material.</summary>
public sealed record LogLinear
{
    [Positive]
    public required double Value { get; init; }

    [Positive]
    public required double SpeedMMin { get; init; }

    [Positive]
    public required double FeedMmRev { get; init; }

    [Positive]
    public required double DepthMm { get; init; }

    [Positive]
    public double? SpindleRpm { get; init; }

    [Between(-20, 20)]
    public double Speed { get; init; }

    [Between(-20, 20)]
    public double Feed { get; init; }

    [Between(-20, 20)]
    public double Depth { get; init; }

    [Between(-20, 20)]
    public double Rpm { get; init; }

    /// <summary>The logarithm of each material's factor.</summary>
    public Dictionary<string, double> Materials { get; init; } = [];

    public Regime Reference() => new(SpeedMMin, FeedMmRev, DepthMm);

    public double At(Regime regime, string? material, double? rpm = null) =>
        Value
        * Math.Pow(regime.SpeedMMin / SpeedMMin, Speed)
        * Math.Pow(regime.FeedMmRev / FeedMmRev, Feed)
        * Math.Pow(regime.DepthMm / DepthMm, Depth)
        * Math.Pow(rpm / SpindleRpm ?? 1, Rpm)
        * Math.Exp(Materials.GetValueOrDefault(material?.ToLowerInvariant() ?? ""));
}
