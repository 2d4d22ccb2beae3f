using CncAdvisor.Machining.Jobs;

namespace CncAdvisor.Advising.Motion;

/// <summary>
/// Tells what a cutting stroke does from its path. A drill feeds in Z at the centre. A groove feeds in X, as facing does,
/// but behind the part's face and away from any shoulder that the tool has turned.
/// </summary>
/// <param name="endOfApproachZ">Where a stroke that begins in air meets metal, if the load shows that.</param>
internal sealed class StrokeKinds(List<Stroke> strokes, Axes axes, Func<Stroke, double?> endOfApproachZ)
{
    private const double RadialShare = 0.6;

    /// <summary>How far in front of the face a cut may start, and how far it usually does at most.</summary>
    private const double LongestApproachMm = 15;
    private const double UsualApproachMm = 5;

    /// <summary>This near to a face or a shoulder, a stroke in X is on it.</summary>
    private const double OnFaceMm = 1.5;

    /// <summary>One facing cut takes off no more than this.</summary>
    private const double DeepestFacingMm = 4;

    /// <summary>A stroke that goes further along Z than this is a contour, and it has a shoulder where the diameter changes by this much.</summary>
    private const double WidestGrooveMm = 10;
    private const double LeastShoulderMm = 4;

    /// <summary>Null without a Z position, or without a cut.</summary>
    public Reach? Reach =>
        axes.HasZ
            ? strokes
                .Where(stroke => stroke.IsSteady)
                .Select(ReachOf)
                .Aggregate((Reach?)null, (all, one) => one.With(all))
            : null;

    /// <param name="others">Where the program's other tools cut.</param>
    public void Mark(Reach? others)
    {
        var behindFace = FaceZ(others) - OnFaceMm;
        foreach (var stroke in strokes.Where(stroke => stroke is { IsSteady: true, Kind: null }))
        {
            var isRadial = stroke.RadialShare >= RadialShare;
            var isFacing = isRadial && ReachOf(stroke).Front >= behindFace;
            if (isFacing)
                behindFace = Math.Min(behindFace, ReachOf(stroke).Front - DeepestFacingMm);
            stroke.Kind = isRadial ? KindAcross(stroke, isFacing) : KindAlong(stroke);
        }
    }

    /// <summary>A long approach through air says nothing of where the face is.</summary>
    private Reach ReachOf(Stroke stroke)
    {
        double front = Math.Max(stroke.First.Z, stroke.Last.Z);
        if (stroke.First.Z - stroke.Last.Z > LongestApproachMm && endOfApproachZ(stroke) is { } z && z > stroke.Last.Z)
            front = front - z > LongestApproachMm ? z : front;
        return new(front, Math.Min(stroke.First.Z, stroke.Last.Z));
    }

    /// <summary>Z0 is mostly the face. Where the cuts lie elsewhere, the face is just behind the foremost of them.</summary>
    private double FaceZ(Reach? others)
    {
        if (Reach?.With(others) is not { } all)
            return 0;
        var straddlesZero = all is { Front: >= -OnFaceMm and <= LongestApproachMm, Back: < -OnFaceMm };
        var isAloneBehindZero = others is null && all.Front < -OnFaceMm;
        return straddlesZero || isAloneBehindZero ? 0 : all.Front - UsualApproachMm;
    }

    private OperationKind KindAlong(Stroke stroke) =>
        stroke.IsAtCentre(axes) ? OperationKind.Drilling : OperationKind.Turning;

    private OperationKind KindAcross(Stroke stroke, bool isFacing)
    {
        if (axes is not { HasX: true, HasZ: true })
            return OperationKind.Unknown;
        return isFacing || strokes.Exists(other => other != stroke && LeavesShoulderAt(other, stroke.First.Z))
            ? OperationKind.Turning
            : OperationKind.Grooving;
    }

    /// <summary>A stroke along Z leaves one where it ends, and a contour wherever it runs across.</summary>
    private static bool LeavesShoulderAt(Stroke stroke, double z)
    {
        var endsThere = Math.Abs(stroke.Last.Z - z) <= OnFaceMm + stroke.StepMm;
        if (endsThere && stroke is { IsSteady: true, RadialShare: < RadialShare })
            return true;
        var there = stroke
            .Moments.Where(moment => Math.Abs(moment.Z - z) <= OnFaceMm / 2)
            .Select(moment => moment.Diameter)
            .DefaultIfEmpty();
        return stroke.AxialMm >= WidestGrooveMm && there.Max() - there.Min() >= LeastShoulderMm;
    }
}
