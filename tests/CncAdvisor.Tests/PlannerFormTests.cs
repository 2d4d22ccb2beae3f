using CncAdvisor.Dashboard.Planning;
using CncAdvisor.Machining.Input;
using CncAdvisor.Machining.Jobs;

namespace CncAdvisor.Tests;

public class PlannerFormTests
{
    private readonly JobDraft draft = new(ModelLibrary.ExampleJob);

    [Fact]
    public void Every_key_has_shop_words_that_no_other_of_its_group_has()
    {
        draft.AddCut();

        Assert.All(draft.Groups(), group =>
        {
            var words = group.Select(JobWords.LabelOf).Append(JobWords.OfGroup(group.Key)).ToList();
            Assert.Distinct(words);
            Assert.All(words, label => Assert.DoesNotMatch(@"[a-z][A-Z][a-z]|[.\[]", label.Replace("kWh", "")));
        });
    }

    [Fact]
    public void Cuts_are_added_and_removed_without_losing_what_was_typed()
    {
        draft.AddCut();
        draft["cuts[1].diameterMm"] = 45;
        draft["cuts[1].programmedSpeedMMin"] = 200;
        Assert.Equal([60, 45], draft.Parse().Cuts!.Select(cut => cut.DiameterMm));

        draft.RemoveCut(0);

        Assert.Equal((45, 200), (draft.Parse().Cut.DiameterMm, draft.Parse().Cut.ProgrammedSpeedMMin));
    }

    [Fact]
    public void A_grade_brings_the_laws_of_its_group()
    {
        draft.Material = "1.4301";

        Assert.Equal(("1.4301", "stainless/carbide"), (draft.Parse().Material, draft.Parse().Model.Library));
    }

    [Fact]
    public void An_error_names_the_field_as_the_form_does()
    {
        draft["machine.minRpm"] = 5000;

        Assert.StartsWith(
            "\"Lowest speed\" under Lathe is 5000, above \"Highest speed\" 4000",
            Assert.Throws<InputException>(draft.Parse).Message
        );
    }
}
