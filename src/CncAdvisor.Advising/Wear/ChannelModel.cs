using CncAdvisor.Machining.Input;

namespace CncAdvisor.Advising.Wear;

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

    /// <summary>Is not read. Some model files have it.</summary>
    public bool Spare { get; init; }

    /// <summary>Measured edges have shown its scatters and its trust: on a lathe, or in the log that gave it a level.</summary>
    internal bool IsProved
    {
        get => field || Level is not null;
        init;
    }

    /// <summary>
    /// The chance that the level steps for good within a share of a life. Such steps would show in the next edge's sharp level,
    /// so a level that has proved steady leaves little room for them, and its rise is put down to wear.
    /// </summary>
    internal double StepChanceIn(double use)
    {
        const double LeastChance = 0.002;
        var chance = IsProved ? use * GainScatter * GainScatter / LoadBeliefs.StepVariance : 1;
        return Math.Clamp(chance, LeastChance, LoadBeliefs.UsualStepChance);
    }

    /// <summary>A rise of load is twice what wander and the given variance would explain.</summary>
    internal bool StandsClear(double rise, double variance) => rise >= 2 * Math.Sqrt(variance + Wander * Wander);

    internal double RiseAt(double wearShare) =>
        Math.Log(1 + Rise * (Shape == 1 ? wearShare : Math.Pow(wearShare, Shape)));

    internal Lanes RiseAt(Lanes wearShare) =>
        Lanes.Log(1 + Rise * (Shape == 1 ? wearShare : Lanes.Pow(wearShare, Shape)));
}
