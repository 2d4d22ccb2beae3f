using CncAdvisor.Machining.Jobs;

namespace CncAdvisor.Advising.Guarding.Rules;

/// <summary>A finishing feed sets the surface, and no library's law can vouch for that.</summary>
internal static class FinishRule
{
    private static readonly Cap AsProgrammed = new(
        OverridePlanner.NoCap with
        {
            FeedOverridePct = 100,
        },
        "a finishing feed is not raised while its roughness (Ra) is unmeasured",
        "unmeasuredFinish"
    );

    public static Ruling? Of(Situation situation) => Holds(situation.Operation) ? AsProgrammed : null;

    /// <summary>The job with this rule as a limit, so that no plot or process card offers a feed that advice would refuse.</summary>
    public static Job? JobToShow(Operation? operation)
    {
        if (operation is not { Job: { } job } || !Holds(operation))
            return operation?.Job;
        var programmed = job.AllCuts.Max(cut => cut.ProgrammedFeedMmRev!.Value);
        return job with { Machine = job.Machine with { MaxFeedMmRev = programmed } };
    }

    private static bool Holds(Operation operation) => operation is { Duty: Duty.Finishing, Job.Model.Roughness: null };
}
