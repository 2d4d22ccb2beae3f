using System.Text.Json.Serialization;
using CncAdvisor.Advising.Motion;
using CncAdvisor.Machining.Jobs;

namespace CncAdvisor.Advising.Operations;

/// <summary>How much of one cut a cycle holds.</summary>
internal sealed record CutTally
{
    // Two cycles cut alike within this share, and so many readings, since a cut's ends fall between readings.
    private const double SameLengthShare = 0.25;
    private const double ReadingsAstray = 3;

    /// <summary>A cut of fewer readings can fall between them altogether.</summary>
    private const double FewestSureReadings = 5;

    /// <summary>A plunge, or a stroke at the centre, counts once it is this share of the cut.</summary>
    private const double LeastKindShare = 0.1;

    /// <summary>In practice force goes as about this power of the feed, whatever the material.</summary>
    private const double UsualForceExponent = 0.78;

    public double Readings { get; init; }

    /// <summary>In metal or in air.</summary>
    public double FeedingMm { get; init; }

    /// <summary>Below the clamp, where the spindle override acts, and at it.</summary>
    public Stretch Free { get; init; }
    public Stretch Clamped { get; init; }
    public CutLoad? Load { get; init; }
    public double LeastDiameterMm { get; init; }
    public double MostDiameterMm { get; init; }

    /// <summary>The widest that it meets metal at. <see cref="MostDiameterMm"/> has its approach through air too.</summary>
    public double WidestInMetalMm { get; init; }

    /// <summary>Null if no stroke was long enough to show it.</summary>
    public OperationKind? Kind { get; init; }

    [JsonIgnore]
    public Stretch InMetal => Free + Clamped;

    [JsonIgnore]
    public bool IsBrief => Readings < FewestSureReadings;

    public static CutTally Of(List<Feeding> feeding, CutPattern pattern, double wearMm)
    {
        var free = default(Stretch);
        var clamped = default(Stretch);
        foreach (var (moment, _, _, isInMetal, _) in feeding)
        {
            if (!isInMetal)
                continue;
            if (pattern.IsClamped(moment))
                clamped += Stretch.Of(moment.Travel, pattern.ClampRpm!.Value, pattern.FeedMmRev, moment.Diameter);
            else
                free += Stretch.Of(moment.Travel, pattern.ProgrammedRpmOf(moment), pattern.FeedMmRev, moment.Diameter);
        }
        return new()
        {
            Readings = feeding.Count,
            FeedingMm = feeding.Sum(each => each.Moment.Travel),
            Free = free,
            Clamped = clamped,
            Load = LoadOf(feeding, pattern, wearMm),
            LeastDiameterMm = feeding.Min(each => each.Moment.Diameter),
            MostDiameterMm = feeding.Max(each => each.Moment.Diameter),
            WidestInMetalMm = feeding.Max(DiameterInMetal),
            Kind = KindOf(feeding),
        };
    }

    /// <summary>Whether two cycles held as much of a cut; null is none of it.</summary>
    public static bool AreAlike(CutTally? a, CutTally? b)
    {
        if (a is null || b is null)
            return (a ?? b)?.IsBrief ?? true;
        var astray = ReadingsAstray * a.FeedingMm / a.Readings;
        return Math.Abs(a.FeedingMm - b.FeedingMm) <= SameLengthShare * Math.Max(a.FeedingMm, b.FeedingMm) + astray;
    }

    /// <summary>With another call of the tool in the same cycle.</summary>
    public CutTally Plus(CutTally other) =>
        new()
        {
            Readings = Readings + other.Readings,
            FeedingMm = FeedingMm + other.FeedingMm,
            Free = Free + other.Free,
            Clamped = Clamped + other.Clamped,
            Load = Load is null || other.Load?.Peak > Load?.Peak ? other.Load : Load,
            LeastDiameterMm = Math.Min(LeastDiameterMm, other.LeastDiameterMm),
            MostDiameterMm = Math.Max(MostDiameterMm, other.MostDiameterMm),
            WidestInMetalMm = Math.Max(WidestInMetalMm, other.WidestInMetalMm),
            Kind = new[] { Kind, other.Kind }.Max(),
        };

    public CutTally Times(double factor) =>
        this with
        {
            Readings = factor * Readings,
            FeedingMm = factor * FeedingMm,
            Free = factor * Free,
            Clamped = factor * Clamped,
        };

    /// <summary>A weighted mean, in which the other has the given share.</summary>
    public CutTally Towards(CutTally other, double share) =>
        Times(1 - share).Plus(other.Times(share)) with
        {
            Load = other.Load is { } load ? Load?.Towards(load, share) ?? load : Load,
        };

    /// <summary>On a face, the tool is on average half a reading into the metal when it is first seen there.</summary>
    private static double DiameterInMetal(Feeding feeding) =>
        feeding.IsInMetal ? feeding.Moment.Diameter + feeding.Stroke.RadialShare * feeding.Moment.Travel : 0;

    private static CutLoad? LoadOf(List<Feeding> feeding, CutPattern pattern, double wearMm)
    {
        var steady = Enumerable.Range(0, feeding.Count).Where(i => feeding[i].SteadyLoad is not null).ToArray();
        if (steady is [])
            return null;
        var middle = feeding[steady[steady.Length / 2]].Moment;
        var spindleRatio = pattern.IsClamped(middle) ? 1 : middle.Rpm / pattern.ProgrammedRpmOf(middle);
        var byOverrides = spindleRatio * Math.Pow(middle.Feed / pattern.FeedMmRev, UsualForceExponent);
        double AtProgrammed(int i) => Math.Max(0, feeding[i].SteadyLoad!.Value) / byOverrides;
        return new(steady.Average(AtProgrammed), steady.Quantile(AtProgrammed, 0.9), wearMm);
    }

    private static OperationKind? KindOf(List<Feeding> feeding)
    {
        Span<int> readings = stackalloc int[(int)OperationKind.Threading + 1];
        foreach (var each in feeding)
        {
            if (each.Stroke.Kind is { } shown)
                readings[(int)shown]++;
        }
        for (var kind = OperationKind.Threading; kind >= OperationKind.Unknown; kind--)
        {
            if (readings[(int)kind] >= LeastKindShare * feeding.Count)
                return kind;
        }
        return null;
    }
}
