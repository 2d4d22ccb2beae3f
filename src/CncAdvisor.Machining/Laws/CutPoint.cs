using CncAdvisor.Machining.Jobs;

namespace CncAdvisor.Machining.Laws;

/// <summary>A place on one of a job's cuts, taken as a plain cut of its own.</summary>
/// <param name="Index">Its place among the job's points.</param>
/// <param name="CutIndex">Which of the job's cuts it lies on.</param>
/// <param name="Alone">The job with this one plain cut.</param>
/// <param name="RpmRatio">Its rpm over the job's first cut's, before any clamp.</param>
/// <param name="IsTimed">It stands for a length of its cut, and adds to time, energy and cost.</param>
/// <param name="IsLimited">The job's limits must hold here.</param>
public sealed record CutPoint(
    int Index,
    int CutIndex,
    Job Alone,
    double RpmRatio,
    double FeedRatio,
    double TopRpm,
    bool IsTimed,
    bool IsLimited
)
{
    /// <summary>The job's rpm from which this point runs at its clamp; infinite if it has none.</summary>
    public double ClampsFromRpm => TopRpm / RpmRatio;

    public double RpmAt(double jobRpm) => Math.Min(jobRpm * RpmRatio, TopRpm);

    /// <summary>The feed is rounded, or the ratio's last digit could carry one that lies on a band's border into the next band.</summary>
    public Outcome OutcomeAt(double jobRpm, double jobFeedMmRev, double wearMm) =>
        Outcome.Of(Alone, RpmAt(jobRpm), Math.Round(jobFeedMmRev * FeedRatio, 14), wearMm);
}
