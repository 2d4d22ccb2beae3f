using System.Text.Json.Serialization;
using CncAdvisor.Machining.Jobs;

namespace CncAdvisor.Advising.Operations;

/// <summary>One cut of an operation, and how much of it a cycle usually holds.</summary>
internal sealed class LearnedCut
{
    /// <summary>A cut is believed once so many cycles have shown it.</summary>
    public const int CyclesToConfirm = 2;

    /// <summary>The usual figures are the mean of so many cycles, and then stand until the program changes.</summary>
    private const int CyclesToAverage = 3;

    /// <summary>A cut is forgotten after so many cycles without it: if they were alike, and whatever they were like.</summary>
    private const int AlikeMissesToForget = 2;
    private const int MissesToForget = 8;

    /// <summary>Less than this share of the cut is some stray reading at its feed.</summary>
    private const double LeastShareSeen = 0.15;

    // Wear and another bar move a load by less than this share and so many points.
    private const double SameLoadShare = 0.3;
    private const double SameLoadPoints = 6;

    public required CutPattern Pattern { get; init; }
    public OperationKind Kind { get; set; }

    /// <summary>The cycles that have shown it, and those since the last that did.</summary>
    public int Cycles { get; set; }
    public int Misses { get; set; }

    /// <summary>The whole cycles in <see cref="Usual"/>.</summary>
    public int Averaged { get; set; }
    public CutTally? Usual { get; set; }

    /// <summary>In the operation's last cycle, and in the open one so far.</summary>
    public CutTally? Last { get; set; }
    public CutTally? Now { get; set; }

    /// <summary>The usual tally, or what there is so far where that is more and the cut is still new.</summary>
    [JsonIgnore]
    public CutTally Known => Usual is null || IsLongestSoFar ? Now! : Usual;

    [JsonIgnore]
    public bool IsConfirmed => Cycles >= CyclesToConfirm;

    /// <summary>The program held it when it last ran.</summary>
    [JsonIgnore]
    public bool IsRunning => Misses == 0 || IsSeenNow;

    /// <summary>It is no mere trial of the setter's, from some cycles ago.</summary>
    [JsonIgnore]
    public bool IsCurrent => IsConfirmed || (IsSeenNow ? 0 : Misses) < AlikeMissesToForget;

    /// <summary>A run that was broken off is short, so until two cycles agree the longest is believed.</summary>
    private bool IsLongestSoFar => Averaged < CyclesToConfirm && Now?.FeedingMm > Usual?.FeedingMm;

    private bool IsSeenNow => Now is not null && IsMoreThanStray(Now);

    public void Add(CutTally call)
    {
        Now = Now?.Plus(call) ?? call;
        // A thread is believed at once, and any kind while the cut is new and no thread. Other changes wait for the cycle's end.
        var isOpen = !IsConfirmed && Kind != OperationKind.Threading;
        var isBelieved = Now.Kind == OperationKind.Threading || isOpen;
        if (isBelieved && Now.Kind is { } shown)
            Kind = shown;
    }

    /// <param name="parts">How many parts the cycle stands for.</param>
    /// <param name="isWhole">All of the cycle was seen.</param>
    /// <param name="repeatsLast">It and the one before were whole and alike, so they are what the program now is.</param>
    /// <param name="showsKind">Nobody stepped into it, or into the one before.</param>
    public void EndCycle(int parts, bool isWhole, bool repeatsLast, bool showsKind)
    {
        if (IsSeenNow)
        {
            Cycles += parts;
            Misses = 0;
            if (showsKind && Now!.Kind is { } shown && shown == Last?.Kind)
                Kind = shown;
            Usual = NextUsual(Now!, isWhole, repeatsLast);
        }
        else
        {
            Misses++;
        }
        Last = Now;
        Now = null;
    }

    public bool IsForgotten(bool repeatsLast)
    {
        if (Known.IsBrief)
            return Misses >= (IsConfirmed ? MissesToForget : 1);
        return Misses >= (repeatsLast ? AlikeMissesToForget : MissesToForget);
    }

    private static bool AreAlike(CutLoad? a, CutLoad? b)
    {
        if ((a?.SharpPeak, b?.SharpPeak) is not (double one, double other))
            return true;
        return Math.Abs(one - other) <= SameLoadShare * Math.Min(one, other) + SameLoadPoints;
    }

    private CutTally NextUsual(CutTally now, bool isWhole, bool repeatsLast)
    {
        if (Usual is null || !CutTally.AreAlike(Usual, now))
        {
            if (Known == Usual && !repeatsLast)
                return Usual;
            Averaged = isWhole ? 1 : 0;
            return now;
        }
        if (isWhole && Averaged < CyclesToAverage)
            return Usual.Towards(now, 1.0 / ++Averaged);
        var loadHasMoved = !AreAlike(Usual.Load, now.Load) && AreAlike(Last?.Load, now.Load);
        return repeatsLast && loadHasMoved ? Usual with { Load = now.Load } : Usual;
    }

    private bool IsMoreThanStray(CutTally seen) => Known.IsBrief || seen.FeedingMm >= LeastShareSeen * Known.FeedingMm;
}
