using CncAdvisor.Machining.Jobs;

namespace CncAdvisor.Advising.Motion;

/// <summary>
/// Finds threads from motion alone. A thread repeats one lead over one span at one rpm, stepping in X by less than that lead.
/// A slow rapid repeats too, but only as the way back from a slower stroke.
/// </summary>
internal static class Threads
{
    private const double FinestLead = 0.3;

    /// <summary>From this lead up, equal strokes at one rpm are a thread; finer ones may be roughing, and need more to show it.</summary>
    public const double CoarseLead = 0.7;

    /// <summary>Without a diameter, so many strokes are taken for a thread from this lead up.</summary>
    public const double DoubtfulLead = 0.45;
    private const int ManyStrokes = 6;
    private const int UsualStrokes = 3;

    private const double SameLeadShare = 0.04;
    private const double SameRpmShare = 0.02;
    private const double SameLengthShare = 0.35;

    /// <summary>A thread is about 0.6 of its lead deep, and is cut in several steps.</summary>
    private const double MostStepInLeads = 0.5;
    private const double LeastStepMm = 0.005;

    /// <summary>A taper thread and its run-out move less in X than this.</summary>
    private const double MostRadialShare = 0.25;

    /// <summary>An infeed between two strokes of a thread is shorter than this share of them; the cut before a return is not.</summary>
    private const double LongestInfeedShare = 0.2;

    public static void Mark(List<Stroke> strokes, Axes axes)
    {
        var candidates = strokes.Where(stroke => stroke is { Feed: >= FinestLead, RadialShare: <= MostRadialShare });
        // The finest lead comes first, since the returns between its strokes are then known for what they are.
        foreach (
            var ofOneLead in Clusters
                .Of(candidates, stroke => stroke.Feed, SameLeadShare)
                .OrderBy(alike => alike[0].Feed)
        )
        {
            ofOneLead.Sort((a, b) => a.Start - b.Start);
            if (!IsTap(ofOneLead, axes) && !HasRepeats(ofOneLead, strokes, axes))
                continue;
            ofOneLead.ForEach(stroke => stroke.Kind = OperationKind.Threading);
        }
    }

    /// <summary>A tap feeds in at the centre, and out again at the same lead.</summary>
    private static bool IsTap(List<Stroke> ofOneLead, Axes axes)
    {
        var directions = ofOneLead
            .Where(stroke => stroke.IsSteady && stroke.IsAtCentre(axes))
            .Select(stroke => stroke.Direction)
            .ToList();
        var goesInAndOut = directions.Contains(-1) && directions.Contains(1);
        return goesInAndOut && ofOneLead[0].MmPerMinute < Rapids.FastMmMin;
    }

    private static bool HasRepeats(List<Stroke> ofOneLead, List<Stroke> all, Axes axes)
    {
        var needed = StrokesNeeded(ofOneLead[0], axes);
        var inARow = 1;
        for (var i = 1; i < ofOneLead.Count && inARow < needed; i++)
        {
            var repeats =
                Repeats(ofOneLead[i - 1], ofOneLead[i], axes) && !HasCutBetween(ofOneLead[i - 1], ofOneLead[i], all);
            inARow = repeats ? inARow + 1 : 1;
        }
        return inARow >= needed;
    }

    private static int StrokesNeeded(Stroke stroke, Axes axes) =>
        (stroke.Feed, axes) switch
        {
            (>= CoarseLead, { HasX: true, HasZ: true }) when stroke.IsSteady => 2,
            (>= CoarseLead, _) or (_, { HasX: true }) => UsualStrokes,
            (>= DoubtfulLead, _) => ManyStrokes,
            _ => int.MaxValue,
        };

    private static bool Repeats(Stroke earlier, Stroke later, Axes axes)
    {
        var longer = Math.Max(earlier.Travel, later.Travel);
        var isAsLong = Math.Abs(later.Travel - earlier.Travel) <= SameLengthShare * longer + earlier.StepMm;
        var isAlike = isAsLong && ((double)later.Middle.Rpm).IsNear(earlier.Middle.Rpm, SameRpmShare);
        var isOverSameSpan =
            Math.Abs(later.Middle.Z - earlier.Middle.Z) <= longer && later.Direction * earlier.Direction >= 0;
        var isInSamePlace = isOverSameSpan && (!axes.HasX || StepsAsAThread(earlier, later, axes));
        return isAlike && isInSamePlace;
    }

    private static bool StepsAsAThread(Stroke earlier, Stroke later, Axes axes)
    {
        if (earlier.IsAtCentre(axes))
            return false;
        var step = Math.Abs(later.Middle.Diameter - earlier.Middle.Diameter) / 2;
        var least = earlier.Feed >= CoarseLead ? 0 : LeastStepMm;
        return step >= least && step <= MostStepInLeads * earlier.Feed;
    }

    private static bool HasCutBetween(Stroke earlier, Stroke later, List<Stroke> all) =>
        all.Where(stroke => stroke.Start > earlier.Start && stroke.Start < later.Start)
            .Any(stroke => stroke.Kind == OperationKind.Threading || IsCutBeside(stroke, earlier));

    private static bool IsCutBeside(Stroke stroke, Stroke faster)
    {
        var isNoInfeed = stroke.IsSteady && stroke.Travel >= LongestInfeedShare * (faster.Travel - faster.StepMm);
        return isNoInfeed && stroke.MmPerMinute < faster.MmPerMinute;
    }
}
