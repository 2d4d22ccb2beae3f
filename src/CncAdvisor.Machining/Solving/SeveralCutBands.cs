using CncAdvisor.Machining.Jobs;
using CncAdvisor.Machining.Laws;

namespace CncAdvisor.Machining.Solving;

/// <summary>
/// Splits a job of several cuts wherever one of them changes its band of the tool-life law or reaches its clamp. Within
/// each piece every cut's planes are those of a plain cut, shifted to the job's rpm and feed, so the problem is convex.
/// </summary>
internal sealed class SeveralCutBands
{
    private static readonly Plane AlwaysHolds = new(-1, 0, 0);

    private readonly Job job;
    private readonly double wearMm;
    private readonly List<Limit> limits;
    private readonly CutPoint[] points;

    /// <summary>For each point, the bands of its plain cut, with its own limits in their order.</summary>
    private readonly List<Band>[] plain;

    private SeveralCutBands(Job job, double wearMm, List<Limit> limits)
    {
        this.job = job;
        this.wearMm = wearMm;
        this.limits = limits;
        points = CutPoints.Of(job);
        plain = Array.ConvertAll(points, point =>
            OneCutBands.Of(point.Alone, wearMm, limits.FindAll(limit => limit.Point?.Index == point.Index))
        );
    }

    public static List<Band> Of(Job job, double wearMm, List<Limit> limits)
    {
        var bands = new SeveralCutBands(job, wearMm, limits);
        var feeds = Between(CutPoints.FeedBorders(job))
            .Select(feed => feed with { Low = feed.Low * Band.Open })
            .Where(feed => feed.Low <= feed.High);
        var rpms = Between(CutPoints.ClampBorders(job)).ToList();
        return [.. feeds.SelectMany(feed => rpms.Select(rpm => bands.Within(rpm, feed)))];
    }

    private static IEnumerable<Range> Between(double[] borders) =>
        borders.Prepend(Band.Least).Zip(borders.Append(Band.Most), (low, high) => new Range(low, high));

    private Band Within(Range rpm, Range feed)
    {
        var cuts = Array.ConvertAll(points, point => new ShiftedCut(
            point,
            plain[point.Index].First(band => feed.Middle * point.FeedRatio <= band.HighFeed),
            IsClamped: rpm.Low >= point.ClampsFromRpm
        ));
        var timed = Array.FindAll(cuts, cut => cut.Point.IsTimed);
        var totals = new Totals(
            new(timed.Select(cut => cut.Shift(cut.Band.CutTime))),
            new(timed.Select(cut => cut.Shift(cut.Band.CutTime - cut.Band.Life))),
            new(timed.Select(cut => cut.Shift(cut.Band.CutTime + cut.Band.Power)))
        );
        var first = timed[0];
        return new Band
        {
            Job = job,
            WearMm = wearMm,
            Limits = limits,
            Planes =
            [
                .. PlanesOfLimits(cuts, totals),
                .. OneCutBands.Borders(OneCutBands.Rpm, rpm.Low, rpm.High),
                .. OneCutBands.Borders(OneCutBands.Feed, feed.Low, feed.High),
            ],
            LowFeed = feed.Low,
            HighFeed = feed.High,
            CutTime = first.Shift(first.Band.CutTime),
            Life = first.Shift(first.Band.Life),
            Power = first.Shift(first.Band.Power),
            Totals = totals,
            CurvedPartsPerEdge = totals.Edges.AsPlane is null
                ? limits.Where(limit => limit.Quantity == Quantity.PartsPerEdge).Max(limit => (double?)limit.Bound)
                : null,
            SettledRpm = Array.TrueForAll(cuts, cut => cut.IsClamped)
                ? Math.Max(rpm.Low, job.Cut.ProgrammedRpm!.Value)
                : null,
        };
    }

    private IEnumerable<Plane> PlanesOfLimits(ShiftedCut[] cuts, Totals totals)
    {
        var taken = new int[cuts.Length];
        foreach (var limit in limits)
        {
            yield return limit switch
            {
                { Law: { } law } => limit.UseOf(law.AsPlane(wearMm)),
                { Point.Index: var index } => cuts[index].Shift(cuts[index].Band.Planes[taken[index]++]),
                _ => totals.Edges.AsPlane + Math.Log(limit.Bound) ?? AlwaysHolds,
            };
        }
    }

    private readonly record struct Range(double Low, double High)
    {
        public double Middle => Math.Sqrt(Low * High);
    }

    private readonly record struct ShiftedCut(CutPoint Point, Band Band, bool IsClamped)
    {
        /// <summary>A plane in this cut's own rpm and feed, as one in the job's.</summary>
        public Plane Shift(Plane own)
        {
            var origin = new Point(Math.Log(IsClamped ? Point.TopRpm : Point.RpmRatio), Math.Log(Point.FeedRatio));
            return new(own.At(origin), IsClamped ? 0 : own.X, own.Y);
        }
    }
}
