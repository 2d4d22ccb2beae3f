using CncAdvisor.Advising;

namespace CncAdvisor.Storage.Sessions;

/// <summary>Finds where a log or a table really starts. It may open with each value's last change, under stamps that are weeks old.</summary>
internal static class FileOpening
{
    /// <summary>The opening lasts until the lathe's state changes, and for no more than so many inputs.</summary>
    private const int LongestOpening = 300;

    /// <summary>What comes before such a gap in the opening is stale.</summary>
    private static readonly TimeSpan StaleGap = TimeSpan.FromHours(4);

    /// <summary>As the file has it. A sample's own time runs on where a log's stamps step back.</summary>
    public static DateTimeOffset StampOf(AdvisorInput input) => (input as Sample)?.Stamp ?? input.Time;

    public static IEnumerable<AdvisorInput> WithoutStaleStamps(IEnumerable<AdvisorInput> inputs)
    {
        using var rest = inputs.GetEnumerator();
        foreach (var input in Opening(rest))
            yield return input;
        while (rest.MoveNext())
            yield return rest.Current;
    }

    private static List<AdvisorInput> Opening(IEnumerator<AdvisorInput> inputs)
    {
        var opening = new List<AdvisorInput>();
        Sample? last = null;
        while (opening.Count < LongestOpening && inputs.MoveNext())
        {
            if (inputs.Current is not Sample { State: not RunState.Unavailable } sample)
            {
                if (last is not null)
                    opening.Add(inputs.Current);
                continue;
            }
            var followsStale = last is not null && StampOf(sample) - StampOf(last) > StaleGap;
            if (followsStale)
                opening.Clear();
            opening.Add(sample);
            if (!followsStale && last is not null && sample.State != last.State)
                break;
            last = sample;
        }
        return opening;
    }
}
