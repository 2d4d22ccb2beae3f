using CncAdvisor.Advising.Operations;
using CncAdvisor.Machining.Laws;

namespace CncAdvisor.Advising.Guarding.Rules;

/// <summary>A finishing feed sets the surface. It is not raised until that has been measured, or the job has its own law for it.</summary>
internal static class FinishRule
{
    public const string Unmeasured = "unmeasuredFinish";

    // Roughness goes about as this power of the speed, over this of the feed, and rises at least so much with wear.
    public const double SpeedExponent = -0.25;
    private const double FeedExponent = 1.25;
    private const double LeastWearTerm = 0.5;

    public static IEnumerable<Ruling> Of(Situation situation)
    {
        var job = situation.Job;
        var isFinishing = situation.Operation.Duty == Duty.Finishing || FinishLimit.IsStated(job);
        if (!isFinishing)
            return [];
        var measured = FinishModel.Of(
            situation.Station.Now.Finishes,
            situation.Slot.Program,
            situation.Learned?.Edits ?? 0
        );
        if (measured is not null && FinishLimit.IsStated(job))
            return new MeasuredFinish(situation, measured).Rulings();
        if (job.Model.HasOwnRoughness)
            return [];
        if (!FinishLimit.IsStated(job))
            return AsProgrammed(situation, "give this tool a limit for Ra and measure Ra once", null);
        return AsProgrammed(situation, "measure Ra once", MeasurementKind.Roughness);
    }

    /// <summary>The feed is not to pass the program's.</summary>
    public static Bound ProgrammedFeed(Situation situation, string name, string reason)
    {
        var limit = new Limit(name, Quantity.Feed, situation.MostFeed, "mm/rev");
        return new(situation.Programmed.Carry(limit, new(Feed: 1), situation.MostFeed), reason);
    }

    /// <summary>A lower speed roughens too, so on a worn edge it takes a lower feed with it.</summary>
    private static Ruling[] AsProgrammed(Situation situation, string remedy, MeasurementKind? liftedBy)
    {
        const string Reason = "nobody has measured the finish that this tool leaves";
        const string MayBeRougher = "with more, the unmeasured finish could be rougher than as programmed";
        var limit = new Limit(Unmeasured, Quantity.Roughness, 100, "% of the programmed cut's with a worn edge");
        var law = new RegimeLaw(SpeedExponent, FeedExponent, LeastWearTerm);
        var noRougher = situation.Programmed.Carry(limit, law, 100, situation.Job.Tool.WearLimitMm);
        Bound[] bounds = [ProgrammedFeed(situation, Unmeasured, Reason), new(noRougher, MayBeRougher)];
        return [.. bounds.Select(bound => bound with { Remedy = remedy, LiftedBy = liftedBy })];
    }
}
