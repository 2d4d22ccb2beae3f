using CncAdvisor.Machining.Methods;

namespace CncAdvisor.Machining.Tests;

public class MethodTests
{
    [Theory]
    [InlineData(Method.Newton, 0.001)]
    [InlineData(Method.Gradient, 0.01)]
    [InlineData(Method.Genetic, 0.01)]
    [InlineData(Method.Linear, 1e-9)]
    [InlineData(Method.Corners, 1e-9)]
    public void A_method_comes_near_the_exact_optimum(Method method, double within)
    {
        var cases = Examples
            .Cases.Where(c =>
                c.Optimum is not null
                && (method is not (Method.Linear or Method.Corners) || c.Job.Objective == Objective.FeedRate)
            )
            .ToList();
        Assert.NotEmpty(cases);
        Assert.All(cases, c =>
        {
            var best = Search.Run(method, c.Job, c.WearMm).Best;
            Assert.True(Limits.Hold(c.Job, best));
            Assert.Equal(
                1,
                best.Score(c.Job.Objective) / Solver.Require(c.Job, c.WearMm).Score(c.Job.Objective),
                within
            );
        });
    }

    [Fact]
    public void The_genetic_front_has_nearly_all_of_the_exact_ones_hypervolume() =>
        Assert.All(Examples.Cases.Where(c => c.Optimum is not null).Where((_, i) => i % Needs.Rounds(3, 1) == 0), c =>
        {
            var exact = Pareto.Front(c.Job, c.WearMm);
            var scale = new FrontScale(exact);
            Assert.InRange(
                Pareto.Hypervolume(GeneticMethod.Front(c.Job, c.WearMm, 1).Front, scale)
                    / Pareto.Hypervolume(exact, scale),
                0.98,
                1.02
            );
        });

    [Fact]
    public void No_point_of_the_front_is_nearer_the_ideal_than_the_compromise()
    {
        var job = Examples.Shaft with { Objective = Objective.Compromise };
        var (front, distance) = (Pareto.Front(job, 0.2), Solver.Score(job, 0.2));

        Assert.True(front.Count > 10);
        Assert.InRange(distance(Solver.Require(job, 0.2)), 0, front.Min(distance) + 1e-6);
    }

    [Theory, InlineData(Objective.Cost), InlineData(Objective.Throughput), InlineData(Objective.Balanced)]
    public void Taylors_speed_is_the_exact_one_where_feed_is_fixed_and_nothing_binds(Objective objective)
    {
        var shaft = Examples.Shaft;
        var job = shaft with
        {
            Objective = objective,
            Limits = new(),
            Costs = shaft.Costs with { EnergyPerKwh = 0 },
            Machine = shaft.Machine with { PowerKw = 500, MaxFeedMmRev = 0.28, MinFeedMmRev = 0.28 },
        };

        Assert.Equal(1, Search.Run(Method.Taylor, job, 0).Best.Rpm / Solver.Require(job, 0).Rpm, 1e-6);
    }

    [Fact]
    public void A_quicker_change_gains_by_the_life_exponent()
    {
        var (output, cost) = TaylorMethod.QuickerChange(0.2, 5, 1, 2.5);

        Assert.Equal((1.38, 0.859), (Math.Round(output, 3), Math.Round(cost, 3)));
    }

    [Fact]
    public void A_start_outside_the_limits_is_refused_with_the_limit() =>
        Assert.Contains(
            "roughness",
            Assert
                .Throws<InputException>(() => Search.Run(Method.Newton, Examples.PublishedShaft, 0.2, (30, 0.9)))
                .Message
        );
}
