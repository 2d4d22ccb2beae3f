using CncAdvisor.Machining.Methods;

namespace CncAdvisor.Machining.Tests;

/// <summary>The figures that docs/figures.md sets beside ours. Tolerances are the sources' rounding.</summary>
public class PublishedFiguresTests
{
    private static Job Shaft(double parts, double rz) =>
        Examples.PublishedShaft with
        {
            Limits = new() { MinPartsPerEdge = parts, MaxRoughnessUm = rz },
        };

    [Theory]
    [InlineData(15, 0.12, 352.2, 5155, 8.5)]
    [InlineData(62.7, 0.53, 24.4, 42, 38.3)]
    [InlineData(61.9, 0.53, 24.3, 43, 38.9)]
    public void The_laws_give_the_shafts_points(double speed, double feed, double cost, double parts, double rz)
    {
        var job = Examples.PublishedShaft;
        var point = Outcome.Of(job, job.Cut.RpmAt(speed), feed, 0.2);

        Assert.Equal(1, point.CostPerPart / cost, 0.01);
        Assert.Equal(1, point.PartsPerEdge / parts, 0.02);
        Assert.Equal(1, point.RoughnessUm!.Value / rz, 0.02);
    }

    [Theory]
    [InlineData(40, 40, 63.1, 0.55, 23.8)]
    [InlineData(40, 10, 80.6, 0.19, 46.9)]
    [InlineData(5, 10, 106.6, 0.201, 41.1)]
    public void The_optimum_is_the_shafts(double parts, double rz, double speed, double feed, double cost)
    {
        var best = Solver.Require(Shaft(parts, rz), 0.2);

        Assert.Equal(1, best.SpeedMMin / speed, 0.005);
        Assert.Equal(feed, best.FeedMmRev, 0.005);
        Assert.Equal(1, best.CostPerPart / cost, 0.004);
    }

    [Fact]
    public void The_corner_for_five_parts_is_a_corner_but_not_the_optimum()
    {
        var job = Shaft(5, 10) with { Machine = Examples.PublishedShaft.Machine with { PowerKw = 20 } };
        var corner = Search
            .Run(Method.Corners, job, 0.2)
            .Path.Single(point => Solver.Binding(job, point) is ["partsPerEdge", "roughness"]);

        Assert.Equal(161, corner.SpeedMMin, 1.0);
        Assert.Equal(0.22, corner.FeedMmRev, 0.005);
        Assert.Equal(59.8, corner.CostPerPart, 0.24);
        Assert.Equal(41.1, Solver.Require(job, 0.2).CostPerPart, 0.1);
    }

    [Theory, InlineData(Method.Newton), InlineData(Method.Gradient)]
    public void From_the_published_start_a_penalty_search_stays_inside_and_ends_lower(Method method)
    {
        var search = Search.Run(method, Examples.PublishedShaft, 0.2, (15, 0.12));

        Assert.All(search.Path, point => Assert.True(Limits.Hold(Examples.PublishedShaft, point)));
        Assert.Equal(15, search.Path[0].SpeedMMin, 1e-6);
        Assert.InRange(search.Best.CostPerPart, 23.7, 23.9);
    }

    [Theory]
    [InlineData(0.2, 5, 20, 30, 24.8)]
    [InlineData(0.25, 5, 15, 22.5, 18.6)]
    [InlineData(0.5, 5, 5, 7.5, 6.1)]
    [InlineData(0.2, 1, 4, 14, 8.4)]
    public void Optimal_tool_lives(double m, double changeMin, double throughput, double cost, double balanced)
    {
        Assert.Equal(throughput, TaylorMethod.OptimalLife(Objective.Throughput, m, changeMin, 2.5), 0.05);
        Assert.Equal(cost, TaylorMethod.OptimalLife(Objective.Cost, m, changeMin, 2.5), 0.05);
        Assert.Equal(balanced, TaylorMethod.OptimalLife(Objective.Balanced, m, changeMin, 2.5), 0.05);
    }

    [Theory]
    [InlineData(4, 100, 0.57, 128, 0.52, 147, 0.47, 1.1)]
    [InlineData(2.8, 112, 0.54, 128, 0.504, 147, 0.46, 4.4)]
    [InlineData(0.2, 200, 0.17, 275, 0.155, 315, 0.141, 1.9)]
    public void The_roughness_limit_gives_the_process_cards_worn_feeds(
        double depth,
        double v0,
        double s0,
        double v2,
        double s2,
        double v4,
        double s4,
        double withinPct
    )
    {
        var shaft = Examples.PublishedShaft;
        double Miss(double speed, double feed, double wear) =>
            Math.Abs(
                100
                    * (
                        Solver
                            .Require(
                                shaft with
                                {
                                    Objective = Objective.FeedRate,
                                    Machine = shaft.Machine with { PowerKw = 100 },
                                    Cut = shaft.Cut with { DepthMm = depth },
                                    Limits = new()
                                    {
                                        MaxSpeedMMin = speed,
                                        MaxRoughnessUm = shaft.Model.Roughness!.At(new(v0, s0, depth), 0),
                                    },
                                },
                                wear
                            )
                            .FeedMmRev / feed
                        - 1
                    )
            );

        Assert.Equal(withinPct, Math.Max(Miss(v2, s2, 0.2), Miss(v4, s4, 0.4)), 0.1);
    }
}
