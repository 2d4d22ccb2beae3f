using CncAdvisor.Machining.Input;

namespace CncAdvisor.Machining.Jobs;

/// <summary>Where the trials lay that a model's laws were fitted to. Beyond that they are a guess, so it is a limit.</summary>
public sealed record TrialRange
{
    [Positive]
    public double? MinSpeedMMin { get; init; }

    [Positive]
    public double? MaxSpeedMMin { get; init; }

    [Positive]
    public double? MinFeedMmRev { get; init; }

    [Positive]
    public double? MaxFeedMmRev { get; init; }

    [Positive]
    public double? MinDepthMm { get; init; }

    [Positive]
    public double? MaxDepthMm { get; init; }

    /// <summary>What every law was tried over; null for no law.</summary>
    /// <param name="trialsOfEachLaw">Speed, feed and depth, in that order, of each of its trials.</param>
    public static TrialRange? Common(List<List<double[]>> trialsOfEachLaw)
    {
        double Least(int input) => trialsOfEachLaw.Max(trials => trials.Min(trial => trial[input]));
        double Most(int input) => trialsOfEachLaw.Min(trials => trials.Max(trial => trial[input]));
        return trialsOfEachLaw is []
            ? null
            : new()
            {
                MinSpeedMMin = Least(0),
                MaxSpeedMMin = Most(0),
                MinFeedMmRev = Least(1),
                MaxFeedMmRev = Most(1),
                MinDepthMm = Least(2),
                MaxDepthMm = Most(2),
            };
    }
}
