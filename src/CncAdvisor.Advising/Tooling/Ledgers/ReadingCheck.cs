using CncAdvisor.Advising.Operations;
using CncAdvisor.Advising.Wear;
using CncAdvisor.Machining.Laws;
using static System.FormattableString;

namespace CncAdvisor.Advising.Tooling;

/// <summary>Holds a reading against what is known. Good news is doubted sooner than bad, since believing it costs parts.</summary>
internal static class ReadingCheck
{
    /// <summary>A wear reading may lie below the interval by this share of the interval's lower half.</summary>
    private const double RoomBelow = 0.5;

    /// <summary>While the load is in doubt so is the estimate, and a reading may be this share of that least.</summary>
    private const double ShareInDoubt = 0.5;

    // It may be that of an edge that wears this many times faster: before edges have been measured, and after.
    private const double FasterUnproved = 3.5;
    private const double FasterProved = 2;
    private const int EdgesToProve = 2;
    private const double RoomAboveMm = 0.05;

    // In wear limits: what an edge of any age may show, and what none in use is likely to.
    private const double MostAtAnyAge = 1.25;
    private const double MostLikely = 2.5;

    /// <summary>A gauge and a small nose radius are off by less; a wiper insert is confirmed once.</summary>
    private const double LeastShareOfFeedMarks = 0.6;

    // A first reading of roughness lies within these factors of its limit.
    private const double FinerThanLimit = 6;
    private const double RougherThanLimit = 3;

    private const double MostFinishDeviations = 4;

    /// <summary>Null if it is likely enough.</summary>
    public static Query? OfWear(double wearMm, WearFilter filter, Insert insert)
    {
        var edge = insert.Edge;

        // A slight chance of a new edge must not let a slipped decimal pass.
        var wear = insert.Possibilities.IsSettled ? filter.Estimate() : EdgeWear.Estimate(insert, filter);
        var least = wear.Low - RoomBelow * (wear.Value - wear.Low) - filter.Model.MeasurementMm;
        least *= edge.Trouble == default ? 1 : ShareInDoubt;
        if (wearMm >= least && wearMm <= MostWear(wear, filter, insert))
            return null;
        var words = Invariant(
            $"{wearMm:0.###} mm is far from the estimate of {wear.Value:0.00} mm, which is likely from {wear.Low:0.00} mm to {wear.High:0.00} mm"
        );
        var ratio = wearMm / Math.Max(wear.Value, filter.Model.MeasurementMm);
        return new(words, IsOfFinish: false, ratio, edge.Number, edge.Used.Passes);
    }

    /// <summary>Null if it is likely enough.</summary>
    public static Query? OfFinish(double raUm, Operation operation, MadePart part, StationState station)
    {
        var known = FinishModel.Of(station.Finishes, part.Program, part.Edits);
        var doubt = known is null ? AgainstJob(raUm, operation, part) : AgainstReadings(raUm, known, part);
        if (doubt is not var (expectedUm, what))
            return null;
        var words = Invariant($"Ra {raUm:0.###} µm is far from the {expectedUm:0.##} µm {what}");
        var edge = station.Edge;
        return new(words, IsOfFinish: true, raUm / expectedUm, edge.Number, edge.Used.Passes)
        {
            LastEdge = edge.Number + 1,
        };
    }

    private static double MostWear(Interval wear, WearFilter filter, Insert insert)
    {
        var limit = filter.Model.WearLimitMm;
        var curve = filter.Model.Curve;
        var faster = filter.State.Checks >= EdgesToProve ? FasterProved : FasterUnproved;
        var ifFaster = limit * curve.At(faster * curve.LifeAt(wear.Value / limit)) + RoomAboveMm;
        var mayBeOfAnyAge = insert.Age != EdgeAge.Known || insert.Edge.Trouble != default || !insert.Edge.HasCut;
        var most = Math.Max(Math.Min(ifFaster, MostLikely * limit), wear.High + RoomAboveMm);
        return mayBeOfAnyAge ? Math.Max(most, MostAtAnyAge * limit) : most;
    }

    private static (double Um, string What)? AgainstReadings(double raUm, FinishModel known, MadePart part)
    {
        var expected = known.LnRa(part.FeedPct, part.WearMm);
        var deviations = Math.Abs(Math.Log(raUm) - expected.Mean) / Math.Sqrt(expected.Variance + FinishModel.Noise);
        return deviations > MostFinishDeviations ? (Math.Exp(expected.Mean), "that earlier readings expect") : null;
    }

    private static (double Um, string What)? AgainstJob(double raUm, Operation operation, MadePart part)
    {
        var job = operation.Job!;
        var finestFeed = job.AllCuts.Min(cut => cut.ProgrammedFeedMmRev!.Value) * part.FeedPct / 100;
        var marks = job.Tool.NoseRadiusMm is { } radius ? NoseMarks.RaUm(finestFeed, radius) : (double?)null;
        if (raUm < LeastShareOfFeedMarks * marks)
            return (marks!.Value, "that the feed marks alone leave");
        var limit = FinishLimit.RaUm(job);
        var isTooFine = marks is null && raUm < limit / FinerThanLimit;
        return isTooFine || raUm > RougherThanLimit * limit ? (limit!.Value, "that is allowed") : null;
    }
}
