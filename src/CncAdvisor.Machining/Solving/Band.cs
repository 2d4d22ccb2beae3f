using CncAdvisor.Machining.Jobs;
using CncAdvisor.Machining.Laws;

namespace CncAdvisor.Machining.Solving;

/// <summary>What a part takes of cutting time in minutes, of edges, and of cutting work in kW · min.</summary>
internal readonly record struct Totals(PlaneSum CutTime, PlaneSum Edges, PlaneSum Work);

/// <summary>
/// A job within one feed band of its tool-life law, in logarithms, where every limit is a half-plane. For several cuts it is
/// a range of feed and rpm in which no cut changes its band or reaches its clamp.
/// </summary>
public sealed class Band
{
    /// <summary>A border belongs to the band below, so the band above starts this far past it.</summary>
    internal const double Open = 1 + 1e-10;

    /// <summary>Beyond any real feed or rpm.</summary>
    internal const double Least = 1e-12,
        Most = 1e13;

    internal Band() { }

    public required Job Job { get; init; }
    public required double WearMm { get; init; }
    public required List<Limit> Limits { get; init; }

    /// <summary>The logarithm of each limit's use, in the order of <see cref="Limits"/>, and then the band's borders.</summary>
    public required Plane[] Planes { get; init; }
    public required double LowFeed { get; init; }
    public required double HighFeed { get; init; }

    /// <summary>These three are of the first cut, where there are several.</summary>
    public required Plane CutTime { get; init; }
    public required Plane Life { get; init; }
    public required Plane Power { get; init; }

    internal Totals Totals { get; init; }

    /// <summary>
    /// The least parts per edge, where that limit is no half-plane: cuts in different bands, or at a clamp, use their
    /// shares of an edge by different laws. It is convex still, and stands among <see cref="Planes"/> as one that always holds.
    /// </summary>
    internal double? CurvedPartsPerEdge { get; init; }

    /// <summary>Where every cut is at its clamp, all speeds are alike, and this one is reported.</summary>
    internal double? SettledRpm { get; init; }

    internal bool IsFeasible =>
        CurvedPartsPerEdge is null ? Polygon().Length > 0 : ExactSolver.Minimum(this, new(CutTime: 1)) is not null;

    public static List<Band> Of(Job job, double wearMm, List<Limit>? limits = null)
    {
        limits ??= Laws.Limits.Of(job);
        return job.Cuts is null ? OneCutBands.Of(job, wearMm, limits) : SeveralCutBands.Of(job, wearMm, limits);
    }

    /// <summary>The corners of the feasible region, anticlockwise; none if it is empty.</summary>
    public Point[] Polygon() => Polygon(Planes);

    /// <summary>Whether no limit is passed by more than <paramref name="room"/>; a negative one asks for slack.</summary>
    public bool Holds(Point point, double room) =>
        Array.TrueForAll(Planes, plane => plane.At(point) <= room) && CurveAt(point) <= room;

    /// <summary>The regime at a point, kept on this band's side of its borders despite rounding.</summary>
    public Outcome OutcomeAt(Point point) =>
        Outcome.Of(Job, SettledRpm ?? Math.Exp(point.X), Math.Clamp(Math.Exp(point.Y), LowFeed, HighFeed), WearMm);

    /// <summary>The logarithm of the curved limit's use.</summary>
    internal double CurveAt(Point point) =>
        CurvedPartsPerEdge is { } parts ? Math.Log(parts * Totals.Edges.At(point)) : double.NegativeInfinity;

    /// <summary>A half-plane that holds wherever the curved limit does, and agrees with it at one point.</summary>
    internal Plane CurveTangent(Point point) => Totals.Edges.Tangent(point) + Math.Log(CurvedPartsPerEdge!.Value);

    internal static Point[] Polygon(ReadOnlySpan<Plane> planes)
    {
        const double Far = 40;
        Span<Point> corners = stackalloc Point[planes.Length + 8],
            clipped = stackalloc Point[planes.Length + 8];
        ReadOnlySpan<Point> box = [new(-Far, -Far), new(Far, -Far), new(Far, Far), new(-Far, Far)];
        box.CopyTo(corners);
        var count = box.Length;
        foreach (var plane in planes)
        {
            var kept = 0;
            var from = corners[count - 1];
            var before = plane.At(from) - 1e-12;
            foreach (var to in corners[..count])
            {
                var after = plane.At(to) - 1e-12;
                if (before > 0 != after > 0)
                    clipped[kept++] = from + before / (before - after) * (to - from);
                if (after <= 0)
                    clipped[kept++] = to;
                from = to;
                before = after;
            }
            if ((count = kept) == 0)
                return [];
            var spare = corners;
            corners = clipped;
            clipped = spare;
        }
        return corners[..count].ToArray();
    }
}
