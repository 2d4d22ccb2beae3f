using CncAdvisor.Machining.Input;

namespace CncAdvisor.Machining.Jobs;

public sealed record Machine : IChecked
{
    [Positive]
    public required double MinRpm { get; init; }

    [Positive]
    public required double MaxRpm { get; init; }

    [Positive]
    public required double MinFeedMmRev { get; init; }

    [Positive]
    public required double MaxFeedMmRev { get; init; }

    [Positive]
    public required double PowerKw { get; init; }

    [Between(0.01, 1)]
    public double Efficiency { get; init; } = 1;

    [NotNegative]
    public double IdlePowerKw { get; init; }

    [Positive]
    public double? MaxFeedRateMmMin { get; init; }

    [Positive]
    public double? MaxTorqueNm { get; init; }

    [Positive]
    public double? MaxFeedForceN { get; init; }

    public object Check(Problems at)
    {
        at.AddIf(MinRpm > MaxRpm, "minRpm", $"is {MinRpm}, above maxRpm {MaxRpm}; put the lower bound in minRpm.");
        at.AddIf(
            MinFeedMmRev > MaxFeedMmRev,
            "minFeedMmRev",
            $"is {MinFeedMmRev}, above maxFeedMmRev {MaxFeedMmRev}; put the lower bound in minFeedMmRev."
        );
        return this;
    }
}
