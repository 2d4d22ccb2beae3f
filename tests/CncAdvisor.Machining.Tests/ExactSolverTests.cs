using CsCheck;

namespace CncAdvisor.Machining.Tests;

public class ExactSolverTests
{
    public static TheoryData<int> CaseNumbers => [.. Enumerable.Range(0, Examples.Cases.Count)];

    private static Gen<(Job Job, double WearMm)> AnyJob =>
        from origin in Gen.OneOf<Job>([.. Examples.Cases.Select(c => c.Job)])
        from objective in Gen.OneOf(
            Objective.Cost,
            Objective.FeedRate,
            Objective.Throughput,
            Objective.Energy,
            Objective.Balanced
        )
        from scale in Gen.Double[0.4, 2.5].Array[4]
        from wear in Gen.Double[0, 0.5]
        select (
            origin with
            {
                Objective = objective,
                Cut = origin.Cut with
                {
                    DiameterMm = origin.Cut.DiameterMm * scale[0],
                    DepthMm = origin.Cut.DepthMm * scale[1],
                },
                Machine = origin.Machine with { PowerKw = origin.Machine.PowerKw * scale[2] },
                Costs = origin.Costs with { Edge = origin.Costs.Edge * scale[3] },
            },
            wear
        );

    [Theory, MemberData(nameof(CaseNumbers))]
    public void It_meets_an_independent_solver(int number)
    {
        var (job, wear, optimum, binding) = Examples.Cases[number];
        var best = Solver.Best(job, wear);

        Assert.Equal(optimum is null, best is null);
        if (optimum is null)
            return;
        Assert.Equal(1, best!.Score(job.Objective) / optimum.Score(job.Objective), 1e-6);
        Assert.Equal(binding.Order(), Solver.Binding(job, best).Order());
    }

    [Fact]
    public void Its_answer_is_feasible_and_no_sampled_regime_beats_it() => AnyJob.ForAll(400, given =>
        {
            var (job, wear) = given;
            var (best, chance, m) = (Solver.Best(job, wear), new Chance(1), job.Machine);
            Assert.True(best is null || Limits.Hold(job, best));
            for (var i = 0; i < 400; i++)
            {
                var other =
                    best is not null && i % 2 == 0
                        ? Outcome.Of(
                            job,
                            best.Rpm * Math.Exp(0.02 * chance.Normal()),
                            best.FeedMmRev * Math.Exp(0.02 * chance.Normal()),
                            wear
                        )
                        : Outcome.Of(
                            job,
                            m.MinRpm * Math.Pow(m.MaxRpm / m.MinRpm, chance.Uniform()),
                            m.MinFeedMmRev * Math.Pow(m.MaxFeedMmRev / m.MinFeedMmRev, chance.Uniform()),
                            wear
                        );
                Assert.False(
                    Limits.Hold(job, other) && !(other.Score(job.Objective) >= best?.Score(job.Objective) * (1 - 1e-8))
                );
            }
        });

    [Fact]
    public void The_grid_solver_finds_what_trying_every_setting_finds() => AnyJob.ForAll(200, given =>
        {
            var (job, wear) = given;
            double[] Around(double centre) => [.. Enumerable.Range(10, 20).Select(step => centre * step / 20.3)];
            var centre = Solver.Best(job, 0);
            var grid = new Grid(
                Around(centre?.Rpm ?? 500),
                Around(centre?.FeedMmRev ?? 0.2),
                [.. Enumerable.Repeat(1.0, 20)]
            );
            var least = grid
                .Rpms.SelectMany(rpm => grid.Feeds.Select(feed => Outcome.Of(job, rpm, feed, wear)))
                .Where(o => Limits.Hold(job, o))
                .Min(o => (double?)o.Score(job.Objective));

            Assert.Equal(least ?? -1, GridSolver.Solve(job, wear, grid)?.Outcome.Score(job.Objective) ?? -1, 1e-9);
        });

    [Fact]
    public void A_conflict_names_limits_that_are_each_needed_for_it()
    {
        var infeasible = Examples.Cases.Where(c => c.Optimum is null).ToList();
        Assert.NotEmpty(infeasible);
        foreach (var (job, wear, _, _) in infeasible)
        {
            var named = Assert.Throws<InfeasibleException>(() => Solver.Require(job, wear)).Conflict;
            var limits = Limits.Of(job).FindAll(limit => named.Contains(limit.Name));
            Assert.All(Band.Of(job, wear, limits), band => Assert.Empty(band.Polygon()));
            Assert.All(limits, left =>
                Assert.Contains(Band.Of(job, wear, limits.FindAll(limit => limit != left)), band =>
                    band.Polygon().Length > 0
                )
            );
        }
    }

    [Fact]
    public void Multipliers_agree_with_finite_differences()
    {
        foreach (var (job, wear, _, _) in Examples.Cases.Where(c => c.Optimum is not null))
        {
            var best = Solver.Require(job, wear);
            Assert.All(Sensitivity.Multipliers(job, best), limit =>
                Assert.Equal(Sensitivity.Gain(job, best, limit.Key, 1e-5) / 1e-5, limit.Value, 2e-3)
            );
        }
    }
}
