using System.Xml.Linq;
using CncAdvisor.Machining.Planning;
using CncAdvisor.Machining.Reports;
using CncAdvisor.Storage.Files;

namespace CncAdvisor.Machining.Tests;

public class PlanningTests
{
    private static readonly Part Housing = JsonFile.Read<Part>(Path.Combine(Needs.Root, "examples/housing/part.json"));
    private static readonly Shop Shop = JsonFile.Read<Shop>(Path.Combine(Needs.Root, "examples/housing/shop.json"));

    [Fact]
    public void The_housing_gets_three_stages_with_every_pair_ranked_or_rejected()
    {
        var route = new Planner(Housing, Shop).Plan();

        Assert.Equal(
            [Stage.Rough, Stage.Finish, Stage.Fine],
            route.Steps.Select(step => step.Step.Rule.Stage).Distinct()
        );
        Assert.All(route.Steps, step =>
        {
            Assert.Equal(Shop.Machines.Length * Shop.Tools.Length, step.Candidates.Count);
            Assert.All(step.Candidates, candidate =>
                Assert.NotEqual(candidate.Best is null, candidate.Rejection is null)
            );
            Assert.Equal(
                step.Candidates.Min(candidate => candidate.Best?.Score(Housing.Objective)),
                step.Chosen!.Best!.Score(Housing.Objective)
            );
        });
    }

    [Fact]
    public void A_surface_too_fine_for_turning_is_sent_to_grinding() =>
        Assert.Contains(
            "grind",
            Assert
                .Throws<InputException>(() =>
                    new Planner(
                        Housing with
                        {
                            Surfaces = [Housing.Surfaces[0] with { ToleranceGrade = 2 }],
                        },
                        Shop
                    ).Plan()
                )
                .Message
        );

    [Fact]
    public void A_process_card_lowers_the_feed_with_wear_and_sums_the_stages_lives()
    {
        var card = ProcessCard.For(Examples.Shaft);

        Assert.Equal([0, 0.2, 0.4], card.Rows.Select(row => row.WearMm));
        Assert.True(
            card.Rows[0].FeedOverridePct > card.Rows[1].FeedOverridePct
                && card.Rows[1].FeedOverridePct > card.Rows[2].FeedOverridePct
        );
        Assert.Equal(
            (card.Rows[1].Regime.ToolLifeMin + card.Rows[2].Regime.ToolLifeMin) / 2,
            card.EffectiveToolLifeMin,
            1e-9
        );
    }

    [Fact]
    public void The_region_plot_is_valid_svg_and_names_the_limits_that_bind()
    {
        var job = Examples.PublishedShaft;
        var texts = XDocument
            .Parse(RegionPlot.Of(job, Solver.Require(job, 0.2), [], Units.Metric))
            .Descendants()
            .Where(e => e.Name.LocalName == "text")
            .Select(e => e.Value)
            .ToHashSet();

        Assert.Superset(new HashSet<string> { "roughness", "parts per edge", "Optimum" }, texts);
    }

    [Fact]
    public void A_name_in_a_printed_page_stays_text() =>
        Assert.DoesNotContain(
            "<script>",
            Sheet.Page(
                "<script>",
                ProcessCard.For(Examples.Shaft with { Name = "<script>" }).ToSheet(Units.Metric).ToHtml()
            )
        );
}
