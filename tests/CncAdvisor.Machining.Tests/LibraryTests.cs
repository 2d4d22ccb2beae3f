using CncAdvisor.Machining.Fitting;
using CncAdvisor.Storage.Tables;

namespace CncAdvisor.Machining.Tests;

public class LibraryTests
{
    private static CuttingModel Named(string name) =>
        ModelLibrary.Binder().Read<Job>(JobNaming($"\"{name}\""), "job.json").Model;

    private static string JobNaming(string model) =>
        Json.EmbeddedText("example-job.json").Replace("\"carbon-steel/carbide\"", model);

    [Fact]
    public void Every_figure_of_the_eleven_groups_has_a_source_and_a_spread()
    {
        var figures = Material
            .Groups.Values.Cast<object>()
            .Append(MaterialTable.Shipped.Common)
            .SelectMany(group => group.GetType().GetProperties().Select(property => property.GetValue(group)))
            .OfType<Figure>()
            .ToList();

        Assert.Equal((11, 11 * 7 + 6), (Material.Groups.Count, figures.Count));
        Assert.All(figures, figure => Assert.True(figure is { Spread: > 0, Source.Length: > 0 }));
    }

    [Fact]
    public void Every_entry_gives_a_regime() =>
        Assert.All(ModelLibrary.Entries.Values, model =>
            Assert.InRange(
                Solver.Require(ModelLibrary.ExampleJob with { Model = model, Limits = new() }, 0.2).SpeedMMin,
                10,
                800
            )
        );

    /// <summary>Kienzle's constants of the highest catalogue, and a maker's speed for 15 minutes.</summary>
    [Theory]
    [InlineData("C45", 2200, 0.14, 190, 0.35, 2.5), InlineData("42CrMo4", 2500, 0.26, 165, 0.35, 2.5)]
    [InlineData("304", 2350, 0.21, 160, 0.25, 2), InlineData("Ti-6Al-4V", 2110, 0.22, 50, 0.1, 0.5)]
    public void The_laws_give_the_published_force_and_life(
        string grade,
        double kc11,
        double mc,
        double speed,
        double feed,
        double depth
    )
    {
        var model = Named(grade);

        Assert.Equal(1, model.TangentialForce.At(new(speed, 0.2, 2), 0) / (kc11 * 2 * Math.Pow(0.2, 1 - mc)), 0.01);
        Assert.Equal(15, model.BandAt(feed).MinutesAt(new(speed, feed, depth)), 0.2);
    }

    [Theory]
    [InlineData("carbon-steel/carbide"), InlineData("alloy-steel/carbide"), InlineData("alloy-steel/cbn")]
    [InlineData("stainless/carbide"), InlineData("cast-iron/carbide"), InlineData("aluminium/carbide")]
    public void A_released_name_still_names_an_entry(string name) =>
        Assert.Equal(ModelLibrary.Entries[name].TangentialForce, Named(name).TangentialForce);

    [Theory]
    [InlineData("AISI 4140/carbide", "alloy-steel/carbide"), InlineData("scm440", "alloy-steel/carbide")]
    [InlineData("1.4301/Carbide", "stainless/carbide"), InlineData("EN-GJS-500-7", "ductile-iron/carbide")]
    [InlineData("Inconel 718", "nickel-alloy/carbide"), InlineData("hardened 100Cr6/cbn", "hardened-steel/cbn")]
    public void A_grade_in_any_standard_names_its_groups_entry(string name, string entry) =>
        Assert.Equal(entry, Named(name).Library);

    [Fact]
    public void A_known_material_with_an_unknown_tool_is_told_what_there_is() =>
        Assert.Contains("\"titanium/carbide\"", Assert.Throws<InputException>(() => Named("Ti64/ceramic")).Message);

    [Fact]
    public void A_saved_copy_of_an_earlier_librarys_laws_does_not_pass_for_the_shops_own()
    {
        const string Saved = """
            { "library": "aluminium/carbide", "toolLife": [{ "c": 1570, "life": 0.3, "depth": 0.12, "feed": 0.25 }],
              "tangentialForce": { "c": 700, "depth": 1, "feed": 0.75, "wear": 1.2 } }
            """;

        var model = ModelLibrary.Binder().Read<Job>(JobNaming(Saved), "job.json").Model;

        Assert.Equal((1570, false, false), (model.ToolLife[0].C, model.HasOwnLife, model.HasOwnForce));
    }

    /// <summary>An independent fit of the same 20 lives gives n 0.22 and a feed exponent of 0.35.</summary>
    [Fact]
    public void Fit_finds_the_law_of_measured_tool_lives_within_the_librarys_spread_for_steel()
    {
        var fit = TrialFit.Of(TrialsFile.Read(Needs.Data("trials/delozier-turning-life.csv"), 0.4), 1).Single();
        var law = ((ToolLifeBand[])fit.ToJobLaw(0.4)!).Single();
        var steel = Material.Find("steel")!;

        Assert.Equal(0.22, law.Life, 0.01);
        Assert.Equal(0.35, law.Feed, 0.01);
        Assert.Equal(["depthMm"], fit.Undetermined);
        Assert.Equal(steel.Life.Value, law.Life, 2 * steel.Life.Spread);
        Assert.Equal(steel.Feed.Value, law.Feed, 2 * steel.Feed.Spread);
    }
}
