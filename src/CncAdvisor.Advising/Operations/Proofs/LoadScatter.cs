using CncAdvisor.Advising.Motion;

namespace CncAdvisor.Advising.Operations;

/// <summary>How far one pass's load moved from each reading of a steady cut to the next.</summary>
/// <param name="Points">The mean step, in points of the meter.</param>
internal readonly record struct ScatterReading(double Points, double LoadPct, int Steps)
{
    private const int FewestSteps = 6;

    /// <summary>A spindle that changes its speed loads the meter through its inertia.</summary>
    private const double SameRpmShare = 0.01;

    /// <summary>The largest steps are left out, since they may be shoulders or knocks.</summary>
    private const double KeptShare = 0.8;

    /// <summary>Null for a pass with too little steady cutting.</summary>
    public static ScatterReading? Of(PassAnalysis pass)
    {
        var steps = new List<double>(pass.Steady.Length);
        for (var i = 1; i < pass.AllFeeding.Count; i++)
        {
            var (before, now) = (pass.AllFeeding[i - 1], pass.AllFeeding[i]);
            // A reading that swings far is set aside as a spike, so one steady reading of the two is enough.
            var isSteady = (before.SteadyLoad ?? now.SteadyLoad) is not null && before.Stroke == now.Stroke;
            var isComparable = IsReadable(before) && IsReadable(now);
            var rpmStays = ((double)now.Moment.Rpm).IsNear(before.Moment.Rpm, SameRpmShare);
            if (isSteady && isComparable && rpmStays)
                steps.Add(Math.Abs(now.Moment.Load - before.Moment.Load));
        }
        if (steps.Count < FewestSteps)
            return null;

        steps.Sort();
        var loadPct = pass.Steady.Average(steady => steady.Moment.Load);
        return new(steps.Take((int)(KeptShare * steps.Count)).Average(), Math.Max(loadPct, 1), steps.Count);
    }

    private static bool IsReadable(Feeding feeding) =>
        feeding is { IsSettled: true, IsInMetal: true, Moment.Load: >= 0 };
}

/// <summary>The usual scatter of one call's load, and what is remembered of a pass that had far more.</summary>
internal sealed record LoadScatter
{
    /// <summary>After a pass with far more scatter, so many calm ones are awaited.</summary>
    public const int CalmPasses = 3;

    // Far more is this many times the usual, beyond so many standard errors, and so many points more.
    private const double LeastFactor = 2;
    private const double Deviations = 4.5;
    private const double LeastPoints = 1;
    private const double LeastDeadbandedPoints = 3;

    // The usual is the mean of the first passes, and then of about so many.
    private const int FewestPasses = 2;
    private const int MostPasses = 40;

    public double UsualPoints { get; init; }
    public double UsualLoadPct { get; init; }
    public int Passes { get; init; }

    /// <summary>The mean step in the last pass that had far more.</summary>
    public double HighPoints { get; init; }
    public int CalmPassesAwaited { get; init; }

    /// <summary>Counts down the passes for which it is remembered that a rise had to be taken back.</summary>
    public int TakenBackFor { get; init; }

    /// <summary>A heavier load scatters more in proportion.</summary>
    public bool IsFarBelow(ScatterReading pass, bool isDeadbanded)
    {
        if (Passes < FewestPasses)
            return false;

        var expected = UsualPoints * Math.Max(1, pass.LoadPct / UsualLoadPct);
        var error = Math.Sqrt((1 + 1.0 / Passes) / pass.Steps);
        var factor = Math.Max(LeastFactor, 1 + Deviations * error);
        return pass.Points
            > Math.Max(factor * expected, expected + (isDeadbanded ? LeastDeadbandedPoints : LeastPoints));
    }

    public LoadScatter AfterCalm(ScatterReading pass)
    {
        var passes = Math.Min(Passes + 1, MostPasses);
        return this with
        {
            UsualPoints = double.Lerp(UsualPoints, pass.Points, 1.0 / passes),
            UsualLoadPct = double.Lerp(UsualLoadPct, pass.LoadPct, 1.0 / passes),
            Passes = passes,
            CalmPassesAwaited = Math.Max(0, CalmPassesAwaited - 1),
            TakenBackFor = Math.Max(0, TakenBackFor - 1),
        };
    }

    /// <summary>Scatter that stays with no rise is the job's own, as with a rougher forging, and slowly becomes the usual.</summary>
    public LoadScatter AfterHigh(ScatterReading pass, bool ranRaised) =>
        this with
        {
            UsualPoints = UsualPoints + (ranRaised ? 0 : Math.Max(UsualPoints, LeastPoints) / MostPasses),
            HighPoints = pass.Points,
            CalmPassesAwaited = CalmPasses,
            TakenBackFor = ranRaised ? MostPasses : TakenBackFor,
        };
}
