using CncAdvisor.Dashboard.Forms;
using CncAdvisor.Machining.Jobs;
using CncAdvisor.Machining.Reports;

namespace CncAdvisor.Dashboard.Planning;

/// <summary>An engineer who types their own job over the example must not be held to the example's limits unawares.</summary>
internal static class ExampleLimits
{
    private static readonly JobDraft Example = JobDraft.Of(ModelLibrary.ExampleJob);

    /// <summary>The keys at which a draft still has a limit of the example's.</summary>
    public static List<string> In(JobDraft draft) =>
        [
            .. JobEdit.NumericKeys.Where(key =>
                JobWords.GroupOf(key) == "limits" && Example.NumberAt(key) is { } value && draft.NumberAt(key) == value
            ),
        ];

    public static string InWords(List<string> keys, Units units)
    {
        string Limit(string key)
        {
            var quantity = new QuantityText(JobWords.RangeOf(key), units);
            return $"\"{JobWords.LabelOf(key)}\" of {quantity.Format(Example.NumberAt(key).GetValueOrDefault())} {quantity.Unit}".TrimEnd();
        }
        return $"The example's own limits are in force: {string.Join(" and ", keys.Select(Limit))}. So are its lathe and its costs, until you change them.";
    }
}
