using System.Text.Json;
using CncAdvisor.Machining.Methods;
using CncAdvisor.Machining.Reports;
using CncAdvisor.Storage.Files;

namespace CncAdvisor.Machining.Tests;

public class SeveralCutsTests
{
    private static readonly double[] SpindlePcts = [.. Enumerable.Range(50, 71).Select(pct => (double)pct)];
    private static readonly double[] FeedPcts = [.. Enumerable.Range(50, 101).Select(pct => (double)pct)];

    private static Job Flange => JsonFile.Read<Job>(Path.Combine(Needs.Root, "examples/flange.json"));

    /// <summary>A face is a sum over 16 points in the product and 300 here, so the two differ by a little.</summary>
    [Theory, InlineData(false, 150, 1e-9), InlineData(true, 12, 5e-3)]
    public void The_best_overrides_match_a_search_of_every_whole_percent(bool withFace, int jobs, double tolerance)
    {
        var feasible = 0;
        var boundByParts = 0;
        for (var seed = 1; seed <= Needs.Rounds(jobs, 20 * jobs); seed++)
        {
            var chance = new Chance((ulong)seed);
            var job = RandomJob(chance, withFace);
            var wear = chance.Between(0, 0.4);
            var searched = SpindlePcts
                .SelectMany(spindle => FeedPcts.Select(feed => new HandArithmetic(job, spindle, feed, wear)))
                .Where(hand => hand.CutUse <= 1 + 1e-9 && hand.EdgeUse <= 1 - tolerance)
                .Min(hand => (double?)hand.Score);
            var grid = new Grid(
                Array.ConvertAll(SpindlePcts, pct => job.Cut.ProgrammedRpm!.Value * pct / 100),
                Array.ConvertAll(FeedPcts, pct => job.Cut.ProgrammedFeedMmRev!.Value * pct / 100),
                Array.ConvertAll(SpindlePcts, _ => 1.0)
            );

            Outcome?[] solved = [GridSolver.Solve(job, wear, grid)?.Outcome, Solver.Best(job, wear)];

            foreach (var best in solved)
            {
                Assert.True(
                    searched is null || best?.Score(job.Objective) <= searched * (1 + tolerance),
                    $"seed {seed}: {best} against {searched}"
                );
                if (best is null)
                    continue;
                var hand = new HandArithmetic(
                    job,
                    job.SpindlePct(best.Rpm)!.Value,
                    job.FeedPct(best.FeedMmRev)!.Value,
                    wear
                );
                Assert.True(
                    hand.CutUse <= 1 + 1e-8 && hand.EdgeUse <= 1 + tolerance,
                    $"seed {seed}: uses {hand.CutUse} and {hand.EdgeUse}"
                );
                Assert.Equal(1, best.Score(job.Objective) / hand.Score, tolerance);
            }
            feasible += searched is null ? 0 : 1;
            boundByParts += solved[1] is { } free && Solver.Binding(job, free).Contains("partsPerEdge") ? 1 : 0;
        }
        Assert.True(
            feasible > jobs / 2 && boundByParts > jobs / 20,
            $"{feasible} feasible, {boundByParts} bound by parts per edge"
        );
    }

    [Fact]
    public void No_overrides_close_to_the_exact_ones_are_better()
    {
        for (var seed = 1; seed <= 300; seed++)
        {
            var job = RandomJob(new Chance((ulong)seed), withFace: false);
            if (Solver.Best(job, 0.2) is not { } best)
                continue;
            var around = Enumerable
                .Range(0, 360)
                .Select(degrees => Math.SinCos(double.DegreesToRadians(degrees)))
                .Select(way => new HandArithmetic(
                    job,
                    job.SpindlePct(best.Rpm)!.Value + 0.05 * way.Cos,
                    job.FeedPct(best.FeedMmRev)!.Value + 0.05 * way.Sin,
                    0.2
                ));

            Assert.DoesNotContain(around, hand =>
                Math.Max(hand.CutUse, hand.EdgeUse) <= 1 && hand.Score < best.Score(job.Objective) * (1 - 1e-9)
            );
        }
    }

    [Fact]
    public void One_cut_in_a_list_is_solved_as_that_cut()
    {
        var one = ModelLibrary.ExampleJob;

        var listed = Solver.Require(one with { Cuts = [one.Cut] }, 0.2);

        Assert.Equal(Solver.Require(one, 0.2).CostPerPart, listed.CostPerPart, 1e-9);
        Assert.Equal(Solver.Require(one, 0.2).Rpm, listed.Rpm, 0.01);
    }

    [Fact]
    public void A_face_under_a_clamp_takes_the_time_of_its_closed_form()
    {
        var face = Flange with { Cuts = [Flange.Cuts![0]] };
        // At 190 m/min the clamp of 2500 rpm is reached at this diameter.
        var clampedFrom = 1000 * 190 / (Math.PI * 2500);
        var minutes =
            Math.PI * (120 * 120 - clampedFrom * clampedFrom) / (4000 * 190 * 0.2) + clampedFrom / 2 / (2500 * 0.2);

        Assert.Equal(1, Outcome.Programmed(face, 0)!.CutTimeMin / minutes, 0.002);
    }

    [Fact]
    public void Cuts_that_all_run_at_their_clamp_keep_the_programmed_speed()
    {
        var job = Flange with { Cuts = [Flange.Cuts![1] with { DiameterMm = 10, DepthMm = 1 }] };

        var best = Solver.Require(job, 0);

        Assert.Equal(100, job.SpindlePct(best.Rpm)!.Value, 1e-9);
        Assert.Equal(2500, best.OfEachCut(job).Single().Rpm);
    }

    [Fact]
    public void The_genetic_method_the_card_the_front_and_the_plots_take_several_cuts()
    {
        var job = Flange;
        var best = Solver.Require(Flange, 0.2);

        Assert.InRange(Search.Run(Method.Genetic, job, 0.2).Best.CostPerPart / best.CostPerPart, 1 - 1e-9, 1.01);
        Assert.Equal(best.CostPerPart, ProcessCard.For(job).Rows[1].Regime.CostPerPart);
        Assert.Equal(best.CostPerPart, FrontReport.For(job, 0.2).Front.Min(point => point.CostPerPart), 1e-4);
        Assert.Contains("Feed override, %", RegionPlot.Of(job, best, [], Units.Metric));
        Assert.Contains("one cut", Assert.Throws<InputException>(() => Search.Run(Method.Newton, job, 0)).Message);
    }

    [Fact]
    public void A_job_of_several_cuts_is_written_as_it_is_read()
    {
        var written = JsonSerializer.Serialize(Flange, Json.Compact);

        Assert.DoesNotContain("\"cut\"", written);
        Assert.Equal(Flange.Cuts, ModelLibrary.Binder().Read<Job>(written, "job").Cuts);
        Assert.Equal(2, JobEdit.With(Flange, JobEdit.Resolve("cuts[2].depthMm"), 2).Cuts![2].DepthMm);
    }

    [Theory]
    [InlineData("cuts[1].programmedFeedMmRev", null, "job: cuts[1].programmedFeedMmRev is missing")]
    [InlineData("cuts[2].programmedRpm", null, "job: cuts[2].programmedRpm is missing")]
    [InlineData("cuts[0].programmedRpm", "500", "job: cuts[0].programmedSpeedMMin stands beside programmedRpm")]
    [InlineData("cuts", "[]", "job: cuts has 0 entries")]
    [InlineData("cuts", null, "job: cut is missing")]
    [InlineData("cut", """{ "diameterMm": 1, "lengthMm": 1, "depthMm": 1 }""", "job: cuts stands beside cut")]
    public void A_mistake_in_the_cuts_is_named(string key, string? value, string error)
    {
        var json = JobEdit.Set(
            JobEdit.ToJson(Flange),
            key,
            value is null ? null : System.Text.Json.Nodes.JsonNode.Parse(value)
        );

        Assert.StartsWith(error, Assert.Throws<InputException>(() => JobEdit.Parse(json, "job")).Message);
    }

    private static Job RandomJob(Chance chance, bool withFace)
    {
        double? Maybe(double low, double high) => chance.Uniform() < 0.5 ? chance.Between(low, high) : null;
        Cut RandomCut(int index)
        {
            var diameter = chance.Between(20, 150);
            var speed = chance.Between(120, 280);
            var holdsSpeed = chance.Uniform() < 0.5;
            var rpm = 1000 * speed / (Math.PI * diameter);
            return new Cut
            {
                DiameterMm = diameter,
                EndDiameterMm = withFace && index == 0 ? diameter * Maybe(0.1, 1.5) ?? 0 : null,
                LengthMm = chance.Between(10, 200),
                DepthMm = chance.Between(0.3, 3),
                ProgrammedRpm = holdsSpeed ? null : rpm,
                ProgrammedSpeedMMin = holdsSpeed ? speed : null,
                ClampRpm = rpm * Maybe(0.7, 2),
                ProgrammedFeedMmRev = Math.Round(chance.Between(0.12, 0.5), 2),
            };
        }
        var example = ModelLibrary.ExampleJob;
        return example with
        {
            Cuts = [.. Enumerable.Range(0, 2 + chance.Below(4)).Select(RandomCut)],
            Machine = example.Machine with { PowerKw = chance.Between(8, 30), MaxTorqueNm = Maybe(100, 400) },
            Limits = new()
            {
                MaxRoughnessUm = Maybe(12, 50),
                MinPartsPerEdge = Maybe(10, 120),
                MinToolLifeMin = Maybe(3, 20),
                MaxSpeedMMin = Maybe(200, 350),
            },
            Costs = example.Costs with { Edge = chance.Between(1, 15), ToolChangeMin = chance.Between(0, 4) },
            Objective = (Objective)chance.Below(5),
        };
    }
}
