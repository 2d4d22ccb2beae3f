using CncAdvisor.Advising.Tools;
using CncAdvisor.Advising.Wear;

namespace CncAdvisor.Advising.Tooling;

/// <summary>A change may be told twice, by a report and by the life counter, with a few passes between.</summary>
internal enum Witness
{
    /// <summary>Neither, or both.</summary>
    None,
    Report,
    Counter,
}

/// <summary>
/// Counts a station's edges, and the passes and minutes of each. It changes a tool's state by cuttings and entries alone,
/// so that the same ones in the same order always give the same state.
/// </summary>
internal class CountedEdge(string tool, ToolState state, List<AdvisorEvent> events)
{
    /// <summary>A change that is reported within so many passes of a fall of load, or of the life counter, is that change.</summary>
    public const int MostPassesLate = 8;

    public ToolState State => state;

    public virtual Interval? Wear => null;

    public void Cut(Cutting cutting, LoadChannels place)
    {
        var isPass = !cutting.Is(CuttingMarks.Unseen);
        if (isPass)
            state.CutMissed = cutting.Is(CuttingMarks.MissedItsCut);
        FollowCounter(cutting);
        Wears(cutting, place);
        state.Passes += isPass ? 1 : 0;
        state.Minutes += cutting.Minutes;
        state.AgeUnknown |= cutting.Is(CuttingMarks.LosesTrack);
        if (state.Falls == 0)
            return;
        state.UseSinceFall += cutting.Use;
        state.MinutesSinceFall += cutting.Minutes;
    }

    public void Enter(Entry entry)
    {
        entry.Query = null;
        switch (entry.Input)
        {
            case EdgeChanged change:
                var isLate = change.Confirms || state.Falls is > 0 and <= MostPassesLate;
                Change(change with { Confirms = isLate, MeasuredWearMm = WearOfOldEdge(change, entry) });
                break;
            case WearMeasured wear:
                Measure(wear.MeasuredWearMm, entry);
                break;
            case RoughnessMeasured roughness:
                MeasureFinish(roughness.RaUm, entry);
                break;
        }
    }

    protected virtual void Wears(Cutting cutting, LoadChannels place) { }

    /// <summary>Null where the reading is not believed.</summary>
    protected virtual double? WearOfOldEdge(EdgeChanged change, Entry entry) => change.MeasuredWearMm;

    protected virtual void RenewWear(EdgeChanged change) { }

    /// <summary>The edge has cut before it was fitted: so much of a life, if that is known.</summary>
    protected virtual void TakeAsUsed(double? use) => state.AgeUnknown = true;

    protected virtual void MeasureFinish(double raUm, Entry entry) { }

    protected virtual void Measure(double wearMm, Entry entry)
    {
        events.Add(new Measurement(tool, state.Edge, state.Minutes, wearMm));
        state.Measurements++;
        state.LastWearMm = wearMm;
        state.AgeAssumed = false;
        state.ClearDoubt();
    }

    protected void Change(EdgeChanged change)
    {
        // A confirmed change took place when the load fell, so what was cut since belongs to the new edge.
        var passesSince = change.Confirms ? state.Falls : 0;
        var minutesSince = change.Confirms ? state.MinutesSinceFall : 0;
        // A change that is reported twice must not teach that an unused edge wore out.
        if (state.Passes > 0)
        {
            var passes = state.Passes - passesSince;
            events.Add(
                new EdgeEnded(
                    tool,
                    state.Edge,
                    passes,
                    state.Minutes - minutesSince,
                    Wear?.Value,
                    change.MeasuredWearMm
                )
            );
            state.Edge++;
        }
        RenewWear(change);
        state.Passes = passesSince;
        state.Minutes = minutesSince;
        state.AgeAssumed = false;
        state.FittingToldBy = Witness.Report;
        state.LastWearMm = 0;
        state.Queries.RemoveAll(query => query.LastEdge < state.Edge);
        state.ClearDoubt();
        if (change.PartUsed)
            TakeAsUsed(null);
    }

    private void FollowCounter(Cutting cutting)
    {
        var counter = cutting.LifeCounter;
        if (state.Counter is { } known && cutting.Is(CuttingMarks.Unseen))
            state.Counter = known with { Minutes = known.Minutes + cutting.Minutes };
        if (counter < 0)
            return;
        var track = state.Counter ?? new(counter);
        if (track.Read(counter, cutting.Minutes, isSaidToBeNew: state.Passes == 0) is not { } fitted)
        {
            state.Counter = track.After(counter, cutting.Minutes);
            return;
        }
        state.Counter = track.Restarted(counter);
        var wasReported = state is { Passes: 0 } or { FittingToldBy: Witness.Report, Passes: <= MostPassesLate };
        if (!wasReported)
            Change(new EdgeChanged(tool));
        state.FittingToldBy = wasReported ? Witness.None : Witness.Counter;
        // A measurement of the edge that was just fitted says more than its counter.
        if (fitted.IsPartUsed && state.LastWearMm == 0)
            TakeAsUsed(fitted.PassesBefore * cutting.Use);
    }
}
