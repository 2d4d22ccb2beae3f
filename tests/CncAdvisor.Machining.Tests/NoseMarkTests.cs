using CncAdvisor.Machining.Reports;
using CncAdvisor.Storage.Files;

namespace CncAdvisor.Machining.Tests;

public class NoseMarkTests
{
    private static readonly Job SmallNose = JsonFile.Read<Job>(Path.Combine(Needs.Root, "tests/cases/small-nose.json"));

    [Theory, InlineData(0), InlineData(0.4)]
    public void A_library_law_promises_no_finer_surface_than_the_nose_leaves(double wearMm)
    {
        var best = Solver.Require(SmallNose, wearMm);

        // Rz = 1000 · f² / (8 · r)
        Assert.Equal(Math.Sqrt(6.3 * 8 * 0.4 / 1000), best.FeedMmRev, 1e-6);
        Assert.Equal(6.3, best.RoughnessUm!.Value, 1e-6);
        Assert.Equal(39.8, Outcome.Of(SmallNose, 2000, 0.357, wearMm).RoughnessUm!.Value, 0.1);
    }

    [Fact]
    public void The_coarsest_of_several_cuts_keeps_to_the_nose_too()
    {
        var cut = SmallNose.Cut with { ProgrammedRpm = 2000, ProgrammedFeedMmRev = 0.1 };
        var job = SmallNose with { Cuts = [cut, cut with { ProgrammedFeedMmRev = 0.2 }] };

        Assert.Equal(0.142 / 2, Solver.Require(job, 0).FeedMmRev, 1e-3);
    }

    [Fact]
    public void A_jobs_own_law_is_believed_with_a_warning()
    {
        var job = Examples.WithOwnLaws(SmallNose);
        var best = Solver.Require(job, 0);

        Assert.Equal(0.34, best.FeedMmRev, 0.001);
        Assert.Contains(Explanation.Regime(job, best).Notes, note => note.Contains("0.4 mm nose alone leave Rz 36."));
    }

    [Fact]
    public void A_law_that_the_nose_can_meet_gets_no_warning()
    {
        var job = Examples.WithOwnLaws(SmallNose) with { Tool = new() { NoseRadiusMm = 3 } };

        Assert.Null(NoseMarks.Warning(job, Solver.Require(job, 0)));
    }
}
