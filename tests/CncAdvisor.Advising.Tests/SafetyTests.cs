using CncAdvisor.Testing.Safety;

namespace CncAdvisor.Advising.Tests;

/// <summary>The judge is the simulator's truth. The benchmark `safety` is the long form.</summary>
public class SafetyTests
{
    [Fact]
    public void In_random_shops_with_random_slips_advice_makes_few_bad_parts_and_no_more_than_the_count()
    {
        var runs = SafetyStudy.Run(firstSeed: 1, Needs.Rounds(40, 200));
        var worst = runs.MaxBy(run => run.Excess)!;

        // Shops that advice helps must not hide those that it harms, so no shop counts as better than its count.
        Assert.True(runs.Average(run => Math.Max(0, run.Excess)) <= 0.002, $"The worst seed is {worst.Seed}.");
        Assert.InRange(
            runs.Sum(run => run.Advised.Bad),
            0,
            (runs.Count < 200 ? 0.19 : 0.27) * runs.Sum(run => run.ByCount.Bad)
        );
        var nearTheJob = runs.Where(run => run.LifeIsNearTheJobs).Average(run => run.Advised.BadShare);
        Assert.InRange(nearTheJob, 0, 0.01);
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
