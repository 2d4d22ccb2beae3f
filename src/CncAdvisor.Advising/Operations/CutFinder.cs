using CncAdvisor.Advising.Motion;
using CncAdvisor.Machining.Jobs;

namespace CncAdvisor.Advising.Operations;

/// <summary>Finds cuts in the feeding that no known cut explains: by feed first, and then by speed.</summary>
internal sealed class CutFinder(List<Feeding> wholePass, Axes axes)
{
    private const double FeedWidth = 0.06;
    private const double ExactFeedWidth = 0.015;
    private const double SpeedWidth = 0.04;
    private const double RpmWidth = 0.03;
    private const int MostSpeedsAFeed = 4;

    // A feed is a cut's, and no accident of the moment of reading, if one stroke holds it for so many readings and seconds,
    // or if it recurs over this share of the pass, or over more where there are only two readings.
    private const int FewestReadings = 3;
    private const double ShortestSeconds = 0.5;
    private const double LeastShare = 0.05;
    private const double LeastShareOfTwo = 0.25;

    /// <summary>At a known feed, less than this share at some other speed is only the spindle catching up.</summary>
    private const double LeastShareOfFeed = 0.2;

    // The share of readings at one rpm that makes it the programmed one. Without a diameter, steps in rpm mean a surface speed.
    private const double OneRpmShare = 0.4;
    private const double OneRpmShareWithoutX = 0.9;

    public IEnumerable<CutPattern> In(List<Feeding> unexplained)
    {
        foreach (var ofOneFeed in Clusters.Of(unexplained, FeedOf, FeedWidth))
        {
            var feed = Math.Round(ofOneFeed.Median(FeedOf), 4);
            var readingsOfFeed = wholePass.Count(feeding => CutPattern.IsSameFeed(FeedOf(feeding), feed));
            for (var found = 0; found < MostSpeedsAFeed && IsACut(ofOneFeed, readingsOfFeed); found++)
            {
                var pattern = UnderSurfaceSpeed(ofOneFeed, feed) ?? AtItsRpm(ofOneFeed, feed);
                yield return pattern;
                ofOneFeed.RemoveAll(feeding => pattern.Explains(feeding));
            }
        }
    }

    /// <summary>A thread's lead takes no override.</summary>
    private static double FeedOf(Feeding feeding) =>
        feeding.Stroke.Kind == OperationKind.Threading ? feeding.Moment.Feed : feeding.Moment.ProgrammedFeed;

    private static double RpmOf(Feeding feeding) => feeding.Moment.ProgrammedRpm;

    private static bool HasAStroke(IEnumerable<Feeding> some) =>
        some.GroupBy(feeding => feeding.Stroke)
            .Any(stroke =>
                stroke.Count() >= FewestReadings && stroke.Sum(feeding => feeding.Moment.Seconds) >= ShortestSeconds
            );

    private bool IsACut(List<Feeding> some, int readingsOfFeed)
    {
        if (some.Count < 2)
            return false;
        if (some.Count < LeastShareOfFeed * readingsOfFeed)
            return HasAStroke(some.Where(feeding => feeding.IsSettled));
        // Readings that catch the axes slowing for a corner lie close together too, but are not the same.
        var same = Clusters.Of(some, FeedOf, ExactFeedWidth).First().Count;
        var share = (double)same / wholePass.Count;
        var recurs = same >= FewestReadings ? share >= LeastShare : same == 2 && share >= LeastShareOfTwo;
        return recurs || HasAStroke(some);
    }

    /// <summary>Null unless the rpm changes with the diameter while the surface speed stands.</summary>
    private CutPattern? UnderSurfaceSpeed(List<Feeding> ofOneFeed, double feed)
    {
        if (!axes.HasX)
            return null;
        // The rpm lags while it ramps, so readings at a settled one tell the speed better, if there are enough.
        var free = AtOneSurfaceSpeed(ofOneFeed.Where(feeding => feeding.IsSettled)) ?? AtOneSurfaceSpeed(ofOneFeed);
        if (free is null)
            return null;

        var speed = free.Median(feeding => feeding.Moment.ProgrammedSpeed);
        var slower = ofOneFeed.FindAll(feeding => feeding.Moment.ProgrammedSpeed < (1 - SpeedWidth) * speed);
        var following = ofOneFeed.FindAll(feeding => feeding.Moment.ProgrammedSpeed.IsNear(speed, SpeedWidth));
        var clamp = TopPlateau(slower, atLeast: Spindle.AtClampShare * following.Max(feeding => feeding.Moment.Rpm));
        return new(
            feed,
            Math.Round(following.Min(RpmOf)),
            clamp ?? Math.Round(following.Max(RpmOf)),
            Math.Round(speed, 1),
            clamp
        );
    }

    private static List<Feeding>? AtOneSurfaceSpeed(IEnumerable<Feeding> some) =>
        Clusters
            .Of(
                some.Where(feeding => feeding.Moment.Diameter > 0),
                feeding => feeding.Moment.ProgrammedSpeed,
                SpeedWidth
            )
            .FirstOrDefault(alike =>
                alike.Count >= FewestReadings && alike.Max(RpmOf) > (1 + SpeedWidth) * alike.Min(RpmOf)
            );

    private static double? TopPlateau(List<Feeding> some, double atLeast)
    {
        var top = some.Max(feeding => (double?)feeding.Moment.Rpm);
        var plateau = some.FindAll(feeding => feeding.Moment.Rpm >= Spindle.AtClampShare * top);
        return plateau.Count >= 2 && top >= atLeast ? Math.Round(plateau.Median(feeding => feeding.Moment.Rpm)) : null;
    }

    private CutPattern AtItsRpm(List<Feeding> ofOneFeed, double feed)
    {
        var commonest = Clusters.Of(ofOneFeed, RpmOf, RpmWidth).First();
        if (commonest.Count >= (axes.HasX ? OneRpmShare : OneRpmShareWithoutX) * ofOneFeed.Count)
        {
            var rpm = Math.Round(commonest.Median(RpmOf));
            return new(feed, rpm, rpm);
        }
        var clamp = Spindle.PlateauAfterRamp([
            .. ofOneFeed.Select(feeding => feeding.Moment).OrderBy(moment => moment.At),
        ]);
        return new(
            feed,
            Math.Round(ofOneFeed.Min(RpmOf)),
            Math.Round(ofOneFeed.Max(RpmOf)),
            ClampRpm: clamp is { } top ? Math.Round(top) : null
        );
    }
}
