using CncAdvisor.Dashboard.Planning;
using CncAdvisor.Machining.Jobs;
using CncAdvisor.Machining.Reports;

namespace CncAdvisor.Tests;

public class PlannerFormTests
{
    private static readonly JobDraft Example = JobDraft.Of(ModelLibrary.ExampleJob);

    [Fact]
    public void Every_key_has_shop_words_that_no_other_of_its_group_has() =>
        Assert.All(Example.WithAnotherCut().Groups(), group =>
        {
            var words = group.Select(JobWords.LabelOf).Append(JobWords.OfGroup(group.Key)).ToList();
            Assert.Distinct(words);
            Assert.All(words, label => Assert.DoesNotMatch(@"[a-z][A-Z][a-z]|[.\[]", label.Replace("kWh", "")));
        });

    [Fact]
    public void Cuts_are_added_and_removed_without_losing_what_was_typed()
    {
        var draft = Example
            .WithAnotherCut()
            .With("cuts[1].diameterMm", 45.0)
            .With("cuts[1].programmedRpm", null)
            .With("cuts[1].programmedSpeedMMin", 200.0);
        Assert.Equal([60, 45], draft.Parse().Job!.Cuts!.Select(cut => cut.DiameterMm));

        var cut = JobDraft.Read(draft.WithoutCut(0).ToText()).Parse().Job!.Cut;

        Assert.Equal((45, 200), (cut.DiameterMm, cut.ProgrammedSpeedMMin));
    }

    [Fact]
    public void A_grade_brings_the_laws_of_its_group()
    {
        var job = Example.WithMaterial("1.4301").Parse().Job!;

        Assert.Equal(("1.4301", "stainless/carbide"), (job.Material, job.Model.Library));
    }

    [Fact]
    public void An_error_belongs_to_its_field_and_is_in_the_visitors_units()
    {
        var problem = Assert.Single(Example.With("machine.minFeedMmRev", 1.27).Parse().Problems);

        Assert.Equal("machine.minFeedMmRev", problem.Path);
        Assert.StartsWith(
            "This is above \"Highest feed\" 0.0315 in/rev;",
            problem.Beside(new Units(Inch: true), JobWords.NameOf)
        );
    }
}
