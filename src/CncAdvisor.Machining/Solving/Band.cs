using CncAdvisor.Machining.Jobs;
using CncAdvisor.Machining.Laws;

namespace CncAdvisor.Machining.Solving;

/// <summary>A job within one feed band of its tool-life law, in logarithms, where every limit is a half-plane.</summary>
public sealed class Band
{
    /// <summary>A border belongs to the band below, so the band above starts this far past it.</summary>
    private const double Open = 1 + 1e-10;

    private Band() { }

    public required Job Job { get; init; }
    public required double WearMm { get; init; }
    public required List<Limit> Limits { get; init; }

    /// <summary>The logarithm of each limit's use, in the order of <see cref="Limits"/>, and then the band's two borders.</summary>
    public required Plane[] Planes { get; init; }
    public required double LowFeed { get; init; }
    public required double HighFeed { get; init; }
    public required Plane CutTime { get; init; }
    public required Plane Life { get; init; }
    public required Plane Power { get; init; }

    public static List<Band> Of(Job job, double wearMm, List<Limit>? limits = null)
    {
        limits ??= Laws.Limits.Of(job);
        var (model, lnDepth) = (job.Model, Math.Log(job.Cut.DepthMm));
        Plane rpm = new(0, 1, 0),
            feed = new(0, 0, 1),
            speed = rpm + Math.Log(job.Cut.SpeedAt(1));
        Plane force = Law(model.TangentialForce),
            power = force + speed + -Math.Log(60_000),
            cutTime = new(Math.Log(job.Cut.LengthMm), -1, -1);

        // Tool life alone differs by band, so it is left out here and added for each.
        var shared = new Plane[limits.Count + 2];
        for (var i = 0; i < limits.Count; i++)
        {
            var limit = limits[i];
            var value = limit.Quantity switch
            {
                Quantity.Rpm => rpm,
                Quantity.Feed => feed,
                Quantity.FeedSquared => 2 * feed,
                Quantity.Speed => speed,
                Quantity.FeedRate => rpm + feed,
                Quantity.DrivePower => power + -Math.Log(job.Machine.Efficiency),
                Quantity.Force => force,
                Quantity.RadialForce => Law(model.RadialForce!),
                Quantity.FeedForce => Law(model.FeedForce!),
                Quantity.Roughness => Law(model.Roughness!),
                Quantity.ToolLife => default,
                Quantity.PartsPerEdge => -1 * cutTime,
                _ => throw new InvalidOperationException("A job with networks has no half-planes."),
            };
            shared[i] = (limit.IsMinimum ? -1 : 1) * (value + Math.Log(limit.Factor / limit.Bound));
        }

        var bands = new List<Band>(model.ToolLife.Length);
        var low = 1e-12;
        foreach (var law in model.ToolLife)
        {
            var high = law.UpToFeedMmRev ?? 1e13;
            var life = 1 / law.Life * (new Plane(Math.Log(law.C) - law.Depth * lnDepth, 0, -law.Feed) - speed);
            Plane[] planes = [.. shared];
            for (var i = 0; i < limits.Count; i++)
            {
                if (limits[i].Quantity is Quantity.ToolLife or Quantity.PartsPerEdge)
                    planes[i] -= life;
            }
            (planes[^2], planes[^1]) = (new(Math.Log(low), 0, -1), new(-Math.Log(high), 0, 1));
            bands.Add(
                new Band
                {
                    Job = job,
                    WearMm = wearMm,
                    Limits = limits,
                    Planes = planes,
                    LowFeed = low,
                    HighFeed = high,
                    CutTime = cutTime,
                    Life = life,
                    Power = power,
                }
            );
            low = high * Open;
        }
        return bands;

        Plane Law(PowerLaw law) =>
            new Plane(Math.Log(law.C * (1 + law.Wear * wearMm)) + law.Depth * lnDepth, 0, law.Feed) + law.Speed * speed;
    }

    /// <summary>The corners of the feasible region, anticlockwise; none if it is empty.</summary>
    public Point[] Polygon()
    {
        const double Far = 40;
        Span<Point> corners = stackalloc Point[Planes.Length + 8],
            clipped = stackalloc Point[Planes.Length + 8];
        (corners[0], corners[1], corners[2], corners[3]) = (
            new(-Far, -Far),
            new(Far, -Far),
            new(Far, Far),
            new(-Far, Far)
        );
        var count = 4;
        foreach (var plane in Planes)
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
                (from, before) = (to, after);
            }
            if ((count = kept) == 0)
                return [];
            var spare = corners;
            corners = clipped;
            clipped = spare;
        }
        return corners[..count].ToArray();
    }

    /// <summary>Whether no limit is passed by more than <paramref name="room"/>; a negative one asks for slack.</summary>
    public bool Holds(Point point, double room) => Array.TrueForAll(Planes, plane => plane.At(point) <= room);

    /// <summary>The regime at a point, kept on this band's side of its borders despite rounding.</summary>
    public Outcome OutcomeAt(Point point) =>
        Outcome.Of(Job, Math.Exp(point.X), Math.Clamp(Math.Exp(point.Y), LowFeed, HighFeed), WearMm);
}
