namespace CncAdvisor.Advising.Guarding.Rules;

/// <summary>A finishing feed sets the surface, and no library's law can vouch for that.</summary>
internal static class FinishRule
{
    public static Ruling? Of(Situation situation) =>
        situation.Operation is { Duty: Duty.Finishing, Job.Model.Roughness: null }
            ? new Cap(
                OverridePlanner.NoCap with
                {
                    FeedOverridePct = 100,
                },
                "a finishing feed is not raised while its roughness (Ra) is unmeasured",
                "unmeasuredFinish"
            )
            : null;
}
