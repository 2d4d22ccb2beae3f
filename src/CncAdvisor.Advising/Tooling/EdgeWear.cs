using CncAdvisor.Advising.Operations;
using CncAdvisor.Advising.Tools;
using CncAdvisor.Advising.Wear;
using CncAdvisor.Machining.Laws;

namespace CncAdvisor.Advising.Tooling;

/// <summary>What is left of an edge until its wear limit, at the regime last run.</summary>
internal sealed record LifeLeft(Interval Parts, Interval Minutes);

/// <summary>The edge that a program cuts with, for those who advise on it or show it. Looking changes nothing.</summary>
/// <param name="filter">Of the edge that is followed.</param>
internal sealed class EdgeWear(Station station, Insert insert, WearFilter filter, LifeLaw law)
{
    /// <summary>Other edges that together have less than this chance would not move an interval.</summary>
    private const double LeastDoubt = 0.05;

    /// <summary>No lathe makes parts at this many times the wear limit, so only a measurement can show more.</summary>
    private const double MostLimits = 2;

    /// <summary>Wear is known well enough to slow down for while its interval is no wider than this share of the limit.</summary>
    private const double WellKnownShare = 0.5;

    public Station Station => station;
    public Edge Edge => insert.Edge;
    public WearFilter Filter => filter;
    public Interval Wear { get; } = insert.Edge.Wear ?? Estimate(insert, filter);

    /// <summary>The program's insert is the one in the station. Otherwise a changeover is still to come.</summary>
    public bool IsInPlace => insert.Name == station.Now.Insert.Name;

    public EdgeAge Age => IsInPlace ? insert.Age : EdgeAge.Unknown;

    /// <summary>It is settled that the followed edge is the one in the turret.</summary>
    public bool IsSettled => insert.Possibilities.IsSettled;

    /// <summary>The wear that it surely has. Time alone never shows that an edge is past its limit, since it may last longer than was thought.</summary>
    public double SureWearMm => IsBorneOut ? Wear.Low : Math.Min(Wear.Low, filter.Model.WearLimitMm);

    /// <summary>The followed edge is borne out, and no other is likely enough to matter.</summary>
    public bool IsShownToBeIn => IsBorneOut && insert.Possibilities.KeptChance > 1 - LeastDoubt;

    public bool IsFollowedBySize =>
        filter.State.Channels.GetValueOrDefault(SizeEvidence.Channel)?.FollowsThisEdge(filter.State.Blocks) == true;

    /// <summary>A measurement or a signal supports the estimate, which otherwise rests on cutting time.</summary>
    private bool IsBorneOut =>
        Edge.IsMeasured || filter.State.Channels.Values.Any(channel => channel.FollowsThisEdge(filter.State.Blocks));

    /// <summary>Over all the edges that may be in the turret.</summary>
    public static Interval Estimate(Insert insert, WearFilter filter)
    {
        var own = filter.Estimate();
        var wear = own;
        if (insert.Possibilities.KeptChance < 1 - LeastDoubt)
        {
            var mixed = Mixed(insert, filter).Estimate();
            wear = insert.Possibilities.IsSettled
                ? new(own.Value, Math.Min(own.Low, mixed.Low), Math.Max(own.High, mixed.High))
                : OverAWholeLife(mixed, filter.Model);
        }

        var most = insert.Edge.IsMeasured ? double.PositiveInfinity : MostLimits * filter.Model.WearLimitMm;
        return new(Math.Min(wear.Value, most), Math.Min(wear.Low, most), Math.Min(wear.High, most));
    }

    public static Interval OverAWholeLife(Interval wear, WearModel model) =>
        new(wear.Value, 0, Math.Max(wear.High, model.WearLimitMm));

    /// <summary>No signal follows this edge, no edge has been measured, and more cutting will leave its work within the shop's count.</summary>
    public bool StaysWithinAnUncheckedCount(double use)
    {
        // The last part of a count is within it, though the sum of the parts may be a hair over.
        const double RoundingShare = 0.05;
        var isWithin = filter.State.Use + (1 - RoundingShare) * use <= law.ProvedLivesIn(filter.Model);
        return isWithin && Age != EdgeAge.Unknown && !IsBorneOut && filter.State.Checks == 0;
    }

    /// <summary>Well enough to slow down for. Without a load or a reading, that takes a fitting that was told, or an assumed one and wear within the limit.</summary>
    public bool IsWellKnownAt(double planningWearMm)
    {
        var limitMm = filter.Model.WearLimitMm;
        var isByTheBook = Edge.FittedBy switch
        {
            Witness.Inference or Witness.Guess => false,
            Witness.Nobody or Witness.Changeover => planningWearMm <= limitMm,
            _ => true,
        };
        return Age != EdgeAge.Unknown
            && Wear.High - Wear.Low <= WellKnownShare * limitMm
            && (IsBorneOut || isByTheBook);
    }

    /// <summary>The wear that more cutting will pass with no more than the chance <paramref name="risk"/>.</summary>
    public double WearAfter(double use, Push push, double risk)
    {
        var reach = IsSettled ? filter.WearAfter(use, push, risk) : Wear.High;
        return Math.Max(Wear.Value, Math.Min(reach, Math.Max(Wear.High, MostLimits * filter.Model.WearLimitMm)));
    }

    /// <summary>A filter over all the edges that may be in the turret.</summary>
    public WearFilter OverAllEdges() => Mixed(insert, filter);

    /// <summary>The life that the next part takes in a regime.</summary>
    public double UseAt(Outcome regime, CutHabit? habit) =>
        law.LivesIn(filter.Model) / regime.PartsPerEdge * (habit?.AllCalls.Sum(call => call.UseFactor) ?? 1);

    /// <summary>The wear that a part adds, on average over the next fifth of a life.</summary>
    public double MmAPart(CutHabit? habit)
    {
        const double Ahead = 0.2;
        var (limit, curve) = (filter.Model.WearLimitMm, filter.Model.Curve);
        var life = curve.LifeAt(Wear.Value / limit);
        var lives = (habit?.AllCalls.Sum(call => call.LifeUsed) ?? 0) * Math.Exp(filter.State.Rate.Mean);
        return limit * (curve.At(life + Ahead) - curve.At(life)) / Ahead * lives;
    }

    /// <summary>Null until the tool has cut in the program.</summary>
    /// <param name="operation">The program's own, or the one that stands in for it.</param>
    public LifeLeft? Left(Operation operation, CutHabit? habit)
    {
        if (habit is not { CuttingSecondsAPart: > 0 } || operation.Job is not { } job)
            return null;

        var use = UseAt(operation.RegimeAt(new(habit.SpindlePct, habit.FeedPct)), habit);
        var lives = (IsSettled ? filter : OverAllEdges()).UseLeft(job.Tool.WearLimitMm);
        return use > 0
            ? new(lives.Times(1 / use, digits: 0), lives.Times(habit.CuttingSecondsAPart / 60 / use, digits: 1))
            : null;
    }

    private static WearFilter Mixed(Insert insert, WearFilter filter)
    {
        var possible = insert.Possibilities;
        var others = possible.Others.Select(other => (other.Sketch, possible.ChanceOf(other.Odds)));
        return new(filter.Model, filter.State.MixedWith(possible.KeptChance, others));
    }
}
