using CncAdvisor.Testing.Safety;

namespace CncAdvisor.Advising.Tests;

/// <summary>The judge is the simulator's truth. The benchmark `safety` is the long form.</summary>
public class SafetyTests
{
    [Fact]
    public void In_random_shops_with_random_slips_advice_makes_few_bad_parts_and_no_more_than_the_count()
    {
        var runs = SafetyStudy.Run(firstSeed: 1, Needs.Rounds(40, 200));
        // Of 40 runs about ten are near the job's life, so one unlucky shop weighs five times what it does in 200.
        var mostBadShare = runs.Count < 200 ? 0.02 : 0.01;
        var worst = runs.MaxBy(run => run.Excess)!;

        Assert.True(runs.Average(run => run.Excess) <= 0.005, $"The worst seed is {worst.Seed}.");
        Assert.InRange(runs.Where(run => run.LifeIsNearTheJobs).Average(run => run.Advised.BadShare), 0, mostBadShare);
    }

    [Fact]
    public void The_judge_sees_each_flaw_of_reckless_advice()
    {
        var pushed = Enumerable.Range(1, 6).Select(seed => SafetyStudy.Pushed((ulong)seed, new(120, 150))).ToList();

        Assert.InRange(pushed.Average(outturn => outturn.BadShare), 0.5, 1);
        Assert.Equal(Enum.GetValues<Flaw>(), pushed.SelectMany(outturn => outturn.Flaws.Keys).Distinct().Order());
    }

    [Theory, InlineData(true), InlineData(false)]
    public void Load_catches_a_job_with_three_times_the_true_life(bool learned)
    {
        var bad = 0;
        for (var seed = 1ul; seed <= 6; seed++)
        {
            var bench = new Bench(
                tool: tool => tool with { LifeFactor = tool.LifeFactor / (tool.Name == "1" ? 3 : 1) },
                part: learned ? Part.Shaft : null,
                seed: seed
            );
            bench.Lathe.PassEnded += pass => bad += pass.Bad ? 1 : 0;
            bench.Make(36);
        }

        Assert.InRange(bad, 0, 6);
    }
}
