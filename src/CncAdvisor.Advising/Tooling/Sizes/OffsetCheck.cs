namespace CncAdvisor.Advising.Tooling;

/// <summary>Holds one pass's wear offset against what an operator would do, so that a wrong unit, sign or decimal teaches nothing.</summary>
/// <param name="warmth">After the pass.</param>
/// <param name="size">Null if the shop has not said whether the tool turns or bores.</param>
internal sealed class OffsetCheck(OffsetTrack before, Cutting cutting, Warmth warmth, double offsetMm, PartSize? size)
{
    /// <summary>Readings that differ by less are the same.</summary>
    public const double SameMm = 2e-5;

    private const double MostOffsetMm = 1;

    // No operator corrects by less than the first. From the second on, a correction is surely in millimetres. Past the third, it is
    // no ordinary one. Past the last, it is a slip, unless a cold start explains it.
    private const double LeastStepMm = 0.0009;
    private const double PlainStepMm = 0.004;
    private const double MostOrdinaryStepMm = 0.035;
    private const double MostStepMm = 0.06;

    /// <summary>An offset this near to one that was believed before is within reach, whatever the step.</summary>
    private const double NearMm = 0.015;

    private const int FineStepsToDoubt = 2;

    /// <summary>An offset that stays out of reach for longer was meant.</summary>
    private const int MostPassesAway = 5;

    // So much of a lean against wear is queried, and no more than the next is remembered either way.
    private const double WrongWayMm = 0.025;
    private const double MostLeanMm = 0.1;

    /// <summary>Heat may explain so many times its usual drift, and that room shrinks by this share in a pass once the lathe is warm.</summary>
    private const double HeatFactor = 1.25;
    private const double RoomLostAPass = 0.03;

    public double StepMm => offsetMm - before.Believed;

    public bool IsZeroed => Math.Abs(offsetMm) < SameMm && Math.Abs(before.Believed) >= SameMm;

    /// <summary>How far a cold start may have moved the size, beyond what the offset has followed.</summary>
    public double ColdStartMm => 3 * Math.Sqrt(warmth.Pending);

    /// <summary>The sign of the corrections that wear calls for.</summary>
    public int WearSign => -size?.WearDirection ?? (before.Lean > 0 ? 1 : -1);

    private bool IsSetUp => cutting.Is(CuttingMarks.SetUp);

    private bool IsWithinReach
    {
        get
        {
            var isFamiliar = offsetMm >= before.LeastMm - NearMm && offsetMm <= before.MostMm + NearMm;
            var hasFlipped = offsetMm * before.Believed < 0 && Math.Abs(offsetMm) >= NearMm;
            return isFamiliar || Math.Abs(StepMm) <= (hasFlipped ? MostOrdinaryStepMm : MostStepMm) + ColdStartMm;
        }
    }

    public OffsetTrack Track()
    {
        var track = before with { Last = offsetMm, Warmth = warmth };
        if (Math.Abs(offsetMm) > MostOffsetMm)
            return track with { Doubt = OffsetDoubt.TooLarge };
        if (IsSetUp || before.PassesAway >= MostPassesAway)
            return Judged(track with { Believed = offsetMm, Warmth = warmth.Touched(), LeastMm = 0, MostMm = 0 });
        if (!IsWithinReach)
            return track with { Doubt = OffsetDoubt.Leap, PassesAway = before.PassesAway + 1 };
        return Judged(WithStep(track with { Believed = offsetMm }));
    }

    private OffsetTrack WithStep(OffsetTrack track)
    {
        var length = IsZeroed ? 0 : Math.Abs(StepMm);
        var room =
            (1 - RoomLostAPass * warmth.Level) * before.HeatRoom + HeatFactor * Warmth.UsualDriftMm * warmth.Change;
        var ordinary = length is >= LeastStepMm and <= MostOrdinaryStepMm ? length : 0;
        var ofHeat = Math.Sign(StepMm) == WearSign ? 0 : Math.Min(ordinary, room);
        return track with
        {
            Lean = Math.Clamp(before.Lean + Math.Sign(StepMm) * (ordinary - ofHeat), -MostLeanMm, MostLeanMm),
            HeatRoom = Math.Min(room - ofHeat, HeatFactor * Warmth.UsualDriftMm),
            FineSteps = length switch
            {
                >= PlainStepMm => 0,
                >= SameMm and < LeastStepMm => before.FineSteps + 1,
                _ => before.FineSteps,
            },
        };
    }

    private OffsetTrack Judged(OffsetTrack track)
    {
        // A doubt of the direction lasts until the offset leans the right way, and so does one of the unit.
        var leastLean = before.Doubt == OffsetDoubt.WrongWay ? 0 : -WrongWayMm;
        var isWrongWay = size is not null && WearSign * track.Lean < leastLean;
        var wasOnlyZeroed = before.Doubt == OffsetDoubt.TooLarge && Math.Abs(offsetMm) < SameMm;
        var doubt =
            wasOnlyZeroed ? OffsetDoubt.TooLarge
            : track.FineSteps >= FineStepsToDoubt ? OffsetDoubt.TooFine
            : isWrongWay ? OffsetDoubt.WrongWay
            : OffsetDoubt.None;
        return track with
        {
            Doubt = doubt,
            PassesAway = 0,
            LeastMm = Math.Min(track.LeastMm, offsetMm),
            MostMm = Math.Max(track.MostMm, offsetMm),
        };
    }
}
