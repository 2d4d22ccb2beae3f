using CncAdvisor.Advising.Motion;
using CncAdvisor.Advising.Wear;

namespace CncAdvisor.Advising.Tooling;

/// <summary>The X wear offset in one pass. A reset marks a new edge, and each correction shows how far the size had moved.</summary>
internal sealed class OffsetEvidence : IEvidence
{
    /// <summary>Corrections that add up to this much show that the shop follows wear with this offset.</summary>
    private const double LeastLeanMm = 0.015;

    // A return to zero from less than this may be an ordinary correction: after a stop, with none, and from the side of heat.
    private const double LeastResetMm = 0.015;
    private const double LeastQuickResetMm = 0.025;
    private const double LeastResetOfHeatMm = 0.035;

    // The chance that an edge is changed and its offset left in: where offsets have been seen to be reset, and where not.
    private const double ForgottenResetChance = 0.03;
    private const double NoResetChance = 0.25;

    /// <summary>An offset that stands says only that the size has not moved far, so it is read once in this share of a count.</summary>
    private const double CountsBetweenReadings = 0.3;

    private readonly OffsetTrack before;
    private readonly OffsetTrack after;
    private readonly OffsetCheck check;
    private readonly Cutting cutting;
    private readonly double counts;

    private OffsetEvidence(OffsetTrack before, Cutting cutting, double counts, double offsetMm, PartSize? size)
    {
        this.before = before;
        this.cutting = cutting;
        this.counts = counts;
        check = new(before, cutting, before.Warmth.After(cutting, counts), offsetMm, size);
        after = check.Track();
    }

    /// <summary>It has gone back to zero. A cold start, a set-up or one correction may do that too.</summary>
    public bool IsReset =>
        check.IsZeroed && after.IsBelieved && (WornMm > 0 || (IsFollowingWear && cutting.StopBefore > Stop.None));

    public Fitted? Settles
    {
        get
        {
            var least = (WornMm > 0, cutting.StopBefore) switch
            {
                (false, _) => LeastResetOfHeatMm,
                (_, Stop.None) => LeastQuickResetMm,
                _ => LeastResetMm,
            };
            var isBeyondHeat = Math.Abs(check.StepMm) >= Math.Max(least, check.ColdStartMm);
            return IsReset && isBeyondHeat && !cutting.Is(CuttingMarks.SetUp) ? new Fitted(PassesBefore: 0) : null;
        }
    }

    /// <summary>
    /// The chance that the offset would be as it is, had the edge just been changed. A worn edge's offset makes scrap with a
    /// new one, so one that is left in speaks against a change.
    /// </summary>
    public double IfChanged
    {
        get
        {
            var isLeftIn = IsFollowingWear && WornMm >= LeastResetMm && check.WearSign * check.StepMm >= 0;
            return !isLeftIn ? 1
                : before.IsEverReset ? ForgottenResetChance
                : NoResetChance;
        }
    }

    /// <summary>How far wear had driven it before this pass. Heat may have driven it the other way.</summary>
    private double WornMm => check.WearSign * before.Believed;

    private bool IsFollowingWear => after.IsBelieved && check.WearSign * after.Lean >= LeastLeanMm;

    /// <summary>Null for a cutting that shows no offset.</summary>
    public static OffsetEvidence? Of(Insert insert, Cutting cutting, StationTerms terms)
    {
        if (cutting.WearOffsetMm is not { } reading)
            return null;
        var offsetMm = Math.Round(reading, 5);
        var before = insert.Offset ?? new(offsetMm, offsetMm, new(cutting.EndedAt));
        return new(before, cutting, terms.CountsOf(cutting, insert), offsetMm, terms.SizeAt(cutting.Place));
    }

    /// <summary>The track after the pass, and what the offset says of wear, if anything.</summary>
    public (OffsetTrack Track, SizeEvidence? Growth) Read(WearModel? model)
    {
        var unread = after with
        {
            CountsUnread = before.CountsUnread + counts,
            IsEverReset = before.IsEverReset || Settles is not null,
        };
        var isCorrected = Math.Abs(check.StepMm) >= OffsetCheck.SameMm;
        var isOverdue = unread.CountsUnread >= CountsBetweenReadings && check.ColdStartMm < LeastResetMm;
        // Nobody has gauged a part when an offset is zeroed, so that is no reading.
        var isNews = !check.IsZeroed && (isOverdue || (isCorrected && !before.IsGauged));
        if (model is null || !IsFollowingWear || !isNews)
            return (check.IsZeroed ? unread with { CountsUnread = 0 } : unread, null);
        var growth = new SizeEvidence(check.WearSign * after.Believed, after.Warmth.Variance, model);
        return (unread with { CountsUnread = 0, IsGauged = false }, growth);
    }
}
