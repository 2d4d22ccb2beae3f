using CncAdvisor.Advising.Tools;
using CncAdvisor.Advising.Wear;
using CncAdvisor.Advising.Wear.Lessons;

namespace CncAdvisor.Advising.Tooling;

/// <summary>The edges of a tool with a job, and so with an estimate of wear.</summary>
/// <param name="operationIn">The tool's operation in a program, if that has a job.</param>
internal sealed class WearingEdge(
    string tool,
    ToolState state,
    List<AdvisorEvent> events,
    WearFilter filter,
    Func<string, Operation?> operationIn,
    Func<string, Pairing> pairingIn
) : CountedEdge(tool, state, events)
{
    /// <summary>The relative error of a life that is read from the control's counter.</summary>
    private const double CounterDoubt = 0.3;

    /// <summary>Run-in raises the load of an edge's first passes as fast as a small jump does.</summary>
    private const int RunInPasses = 3;

    /// <summary>A jump that outlasts this many passes is the new level.</summary>
    private const int LongestJump = 2;

    // A load that has climbed by what so many lives would add, were it so many deviations more sensitive than is expected,
    // puts the wear at about this share of its limit.
    private const double RunawayLives = 1.1;
    private const double RunawayDeviations = 0.5;
    private const double RunawayWearShare = 0.9;
    private const double RunawayErrorShare = 0.1;

    private const int MostFinishes = 40;

    private readonly string tool = tool;

    public override Interval Wear => filter.Estimate();

    /// <summary>A pass's loads as the filter takes them, the spindle's first.</summary>
    public static Evidence[] EvidenceIn(Cutting cutting, LoadChannels place, WearModel model)
    {
        // The feed force follows its law less well than the spindle's power does.
        const double FeedRegimeDoubt = 2;
        Evidence?[] both =
        [
            Of(place.Spindle, model.SpindleLoad, cutting.SpindleLoad, cutting.RegimeChange),
            Of(place.Feed, model.FeedLoad, cutting.FeedLoad, FeedRegimeDoubt * cutting.RegimeChange),
        ];
        return [.. both.OfType<Evidence>()];

        static Evidence? Of(string name, ChannelModel? channel, LoadReading reading, double regimeChange) =>
            channel is null || reading.Resolution == 0
                ? null
                : new(name, channel with { Level = null }, reading.LnLoad, regimeChange, reading.Resolution);
    }

    protected override void Wears(Cutting cutting, LoadChannels place)
    {
        if (cutting.Is(CuttingMarks.NewLevel))
            place.ForgetLevels(filter.State);
        filter.Pairing = pairingIn(place.Program);
        filter.Advance(cutting.Use, cutting.Doubt, cutting.SpindlePct > 0 ? cutting.Push : filter.State.LastPush);
        if (cutting.Is(CuttingMarks.Comparable))
            Weigh(EvidenceIn(cutting, place, filter.Model), cutting);
        if (cutting.Is(CuttingMarks.Unseen | CuttingMarks.MissedItsCut))
            return;
        State.LastWearMm = Wear.Value;
        State.LastPart = new(place.Program, cutting.Edits, cutting.SpindlePct, cutting.FeedPct, State.LastWearMm);
    }

    protected override double? WearOfOldEdge(EdgeChanged change, Entry entry)
    {
        if (change.MeasuredWearMm is not { } measured || !IsOfTheEstimatedEdge)
            return change.MeasuredWearMm;
        var doubt = ReadingCheck.OfWear(measured, filter, State);
        return Believes(entry, doubt is null ? null : doubt with { LastEdge = State.Edge + 1 }) ? measured : null;
    }

    protected override void RenewWear(EdgeChanged change)
    {
        if (change.MeasuredWearMm is { } measured && IsOfTheEstimatedEdge)
            filter.Measure(measured);
        filter.ChangeEdge();
        if (change.Confirms)
            filter.Advance(State.UseSinceFall);
    }

    protected override void TakeAsUsed(double? use)
    {
        base.TakeAsUsed(use);
        if (use is { } known)
            filter.TakeAsUsed(known, CounterDoubt);
        else
            filter.DoubtAge();
    }

    protected override void Measure(double wearMm, Entry entry)
    {
        // A sharp edge after the load fell is the confirmation that was asked for.
        if (State.Falls > 0 && wearMm < Wear.Low)
            Change(new EdgeChanged(tool, Confirms: true));
        if (!Believes(entry, ReadingCheck.OfWear(wearMm, filter, State)))
            return;
        filter.Measure(wearMm);
        base.Measure(wearMm, entry);
    }

    protected override void MeasureFinish(double raUm, Entry entry)
    {
        if (State.LastPart is not { } part || operationIn(part.Program) is not { } operation)
            return;
        if (!Believes(entry, ReadingCheck.OfFinish(raUm, operation, part, State)))
            return;
        State.Finishes.Add(new(part, raUm));
        if (State.Finishes.Count > MostFinishes)
            State.Finishes.RemoveAt(0);
    }

    /// <summary>After a fall, the estimate is no longer that of the edge that was taken out.</summary>
    private bool IsOfTheEstimatedEdge => State is { Passes: > 0, Falls: 0 };

    /// <summary>A reading that is believed settles the query before it; one that is not takes its place.</summary>
    private bool Believes(Entry entry, Query? doubt)
    {
        var isOfFinish = entry.Kind == EntryKind.RoughnessMeasured;
        var earlier = State.Queries.Find(query => query.IsOfFinish == isOfFinish);
        State.Queries.RemoveAll(query => query == earlier);
        if (doubt is null || entry.IsConfirmed || doubt.IsBorneOutBy(earlier))
            return true;
        entry.Query = doubt.Words;
        State.Queries.Add(doubt with { EntryId = entry.Id });
        return false;
    }

    /// <summary>Gives the loads to the filter, unless they moved as wear cannot.</summary>
    private void Weigh(Evidence[] evidence, Cutting cutting)
    {
        if (evidence is [var first, ..] && IsTooHeavyForANewEdge(first))
        {
            TakeAsUsed(null);
            filter.Advance(cutting.Use);
        }
        NoteSurprise(evidence is [var lead, ..] ? LoadSurprise.Of(lead, filter.State) : null);
        State.JumpStands |= State.Jumps > LongestJump;
        filter.State.IsUnfitToTeach |= State.JumpStands;
        var isFreshJump = State.Jumps is > 0 and <= LongestJump;
        if (State.Falls > 0 || isFreshJump)
            return;
        Array.ForEach(evidence, filter.Observe);
        if (cutting.SpindleLoad.Resolution > 0 && !State.JumpStands)
            CatchRunaway(evidence[0]);
    }

    /// <summary>The filter may put one rise after another down to the bar. No bar explains them all, so such an edge is near its end.</summary>
    private void CatchRunaway(Evidence spindle)
    {
        var limit = filter.Model.WearLimitMm;
        var climb = filter.State.Channels[spindle.Channel].HeldClimb;
        var rise = filter.Expected[Unknown.SpindleRise];
        var ofAWholeLife =
            spindle.Model.RiseAt(RunawayLives) * Math.Exp(rise.Mean + RunawayDeviations * rise.Deviation);
        if (climb > ofAWholeLife && Wear.Value < RunawayWearShare * limit)
            filter.MoveTo(RunawayWearShare * limit, RunawayErrorShare * limit);
    }

    /// <summary>A part-used sister tool shows so, and so does a change that was reported for the wrong tool.</summary>
    private bool IsTooHeavyForANewEdge(Evidence evidence)
    {
        var passesForNew = State is { Passes: < RunInPasses, AgeUnknown: false } && !filter.State.Measured;
        return passesForNew && LoadSurprise.OfFirst(evidence, filter.State) is { IsOfAUsedEdge: true };
    }

    private void NoteSurprise(LoadSurprise? surprise)
    {
        var jumped = State.Passes >= RunInPasses ? surprise is { IsJump: true } : surprise is { IsGreatJump: true };
        State.Jumps = jumped ? State.Jumps + 1 : 0;

        var fell = State.Falls > 0 ? surprise is { IsFall: true } : surprise is { IsFall: true, LooksSharp: true };
        // Once asked, the question stands until it is answered: the new edge's load will climb back by itself.
        State.Falls = fell || State.FallLasts ? State.Falls + 1 : 0;
        if (State.Falls > 0)
            return;
        State.UseSinceFall = 0;
        State.MinutesSinceFall = 0;
    }
}
