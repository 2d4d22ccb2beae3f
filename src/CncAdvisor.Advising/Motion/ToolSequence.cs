namespace CncAdvisor.Advising.Motion;

/// <summary>A pass, by what stays the same from part to part.</summary>
/// <param name="Seconds">Its cutting, as it would be without overrides.</param>
/// <param name="EndedAtSeconds">How far into the open cycle it ended.</param>
internal sealed record PassMark(string Program, string Tool, double Feed, double Seconds, double EndedAtSeconds = 0)
{
    private const double SameFeedShare = 0.2;
    private const double SameTimeShare = 0.25;
    private const double SamplesAstray = 2.5;

    public static PassMark Of(Pass pass)
    {
        var feedRatio = Math.Max(pass.FeedOverridePct, 1) / 100;
        return new(
            pass.Program,
            pass.Tool,
            pass.FeedMmRev / feedRatio,
            pass.CuttingSeconds * feedRatio * pass.SpindleOverridePct / 100
        );
    }

    public bool IsOf(string program, string tool) => Tool == tool && Program == program;

    public bool IsLike(PassMark other, double sampleSeconds)
    {
        var isAsLong =
            Math.Abs(Seconds - other.Seconds)
            <= SameTimeShare * Math.Max(Seconds, other.Seconds) + SamplesAstray * sampleSeconds;
        var cutsAlike = isAsLong && Feed.IsNear(other.Feed, SameFeedShare);
        return cutsAlike && IsOf(other.Program, other.Tool);
    }
}

/// <summary>Finds the part in the order of the tools, on a lathe that never gets ready and counts nothing.</summary>
internal sealed class ToolSequence
{
    /// <summary>Two parts of 32 passes each.</summary>
    private const int MostMarks = 64;

    /// <summary>The passes of the open cycle.</summary>
    public List<PassMark> Marks { get; init; } = [];

    /// <summary>The passes of one part; none until they have come twice over.</summary>
    public List<PassMark> Part { get; set; } = [];

    /// <summary>Takes a pass, and returns how many parts have ended with it: 2 as the sequence is found, and from then on 1.</summary>
    public int Add(PassMark mark, double sampleSeconds)
    {
        var isExpected = Marks.Count < Part.Count && Part[Marks.Count].IsOf(mark.Program, mark.Tool);
        if (!isExpected)
            Part = [];
        if (Marks.Count == MostMarks)
            Marks.RemoveAt(0);
        Marks.Add(mark);
        if (isExpected)
            return Marks.Count == Part.Count ? 1 : 0;

        // One tool alone ends no pass, so a part has two at least.
        for (var length = 2; 2 * length <= Marks.Count; length++)
        {
            var last = Marks[^length..];
            if (!last.Zip(Marks[^(2 * length)..]).All(pair => pair.First.IsLike(pair.Second, sampleSeconds)))
                continue;
            Part = last;
            return 2;
        }
        return 0;
    }
}

/// <summary>The end of a cycle, as the learning of operations needs it.</summary>
/// <param name="Repeated">Where the cycle turns out to have held several parts, the passes of one of them.</param>
internal sealed record CycleEnd(bool IsComplete, List<PassMark>? Repeated = null);
