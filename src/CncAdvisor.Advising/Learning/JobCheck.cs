using CncAdvisor.Advising.Motion;
using CncAdvisor.Advising.Passes;
using CncAdvisor.Machining.Jobs;
using static System.FormattableString;

namespace CncAdvisor.Advising.Learning;

/// <summary>Overrides scale what the program commands, so they are only right if some cut of the pass is the job's.</summary>
internal static class JobCheck
{
    private const double Tolerance = 0.1;
    private const double LeastShare = 0.05;

    public static string? Mismatch(PassAnalysis pass, Cut cut, bool atClamp)
    {
        var rpm = cut.ProgrammedRpm!.Value;
        var feed = cut.ProgrammedFeedMmRev!.Value;
        bool Some(Func<Moment, double[]> readings, double wanted) =>
            pass.ShareOfCutting(moment => Array.Exists(readings(moment), value => value.IsNear(wanted, Tolerance)))
            >= LeastShare;

        if (!Some(m => [m.ProgrammedFeed, m.ProgrammedFeed * m.SpindlePct / 100, m.Feed], feed))
            return Invariant(
                $"the program feeds {pass.MeanOverCutting(m => m.ProgrammedFeed):0.###} mm/rev, but the job says {feed:0.###}"
            );
        if (atClamp || Spindle.MovesInCut(pass.Cutting))
            return null;
        return Some(m => [m.ProgrammedRpm, m.Rpm, m.ProgrammedRpm * m.Diameter / cut.DiameterMm], rpm)
            ? null
            : Invariant(
                $"the program turns {pass.MeanOverCutting(m => m.ProgrammedRpm):0} rpm, but the job says {rpm:0}"
            );
    }
}
