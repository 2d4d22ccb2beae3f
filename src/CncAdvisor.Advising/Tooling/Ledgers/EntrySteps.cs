using CncAdvisor.Advising.Motion;
using CncAdvisor.Advising.Wear;

namespace CncAdvisor.Advising.Tooling;

/// <summary>What a report, a reading or the control's counter does to a station's state.</summary>
internal sealed class EntrySteps(StationTerms terms, EdgeSteps steps, ChangeInference inference, Findings findings)
{
    private const int MostFinishes = 40;

    public StationState Take(StationState state, Entry entry) =>
        entry.Input switch
        {
            EdgeChanged change => TakeChange(state, change, entry),
            WearMeasured wear => TakeWear(state, wear.MeasuredWearMm, entry),
            RoughnessMeasured roughness => TakeFinish(state, roughness.RaUm, entry),
            SizeMeasured gauge => TakeSize(state, gauge.SizeMm, entry),
            _ => state,
        };

    /// <summary>The counter or the offset shows another edge. If a change has just been reported or inferred, it is that one.</summary>
    public StationState TakeFitted(StationState state, Fitted fitted, Cutting cutting)
    {
        var edge = state.Edge;
        var wasTold =
            !edge.HasCut
            || edge is { FittedBy: Witness.Report or Witness.Inference, Used.Passes: <= Edge.MostPassesLate };

        // A measurement of the edge that was just fitted says more than its counter.
        var isPartUsed = fitted.IsPartUsed && !(wasTold && edge.IsMeasured);
        var change = new Change(state.Position, cutting.Time, Witness.Counter)
        {
            IsPartUsed = isPartUsed,
            UsedLives =
                isPartUsed && terms.FilterOf(state.Insert) is { } filter
                    ? fitted.PassesBefore * terms.UseOf(cutting, state.Insert, filter.Model)
                    : null,
        };
        if (!wasTold)
            return Renew(state, change, cutting.Is(CuttingMarks.Asked));

        // The same edge is fitted again, as the used one that it has turned out to be.
        var insert = isPartUsed
            ? steps.Renew(state.Insert with { Edge = edge with { HasCut = false } }, change)
            : state.Insert;
        var borneOut = insert.Edge with
        {
            FittedBy = Witness.Several,
            Used = edge.Used,
            HasCut = edge.HasCut,
            Position = edge.Position,
        };
        return state with { Insert = insert.Alone() with { Edge = borneOut }, Checkpoint = null };
    }

    private StationState TakeChange(StationState state, EdgeChanged told, Entry entry)
    {
        var change = new Change(state.Position, told.Time, entry.IsInferred ? Witness.Inference : Witness.Report)
        {
            MeasuredWearMm = told.MeasuredWearMm,
            IsPartUsed = told.PartUsed,
        };
        if (
            told.MeasuredWearMm is not { } measured
            || !state.Edge.HasCut
            || terms.FilterOf(state.Insert) is not { } filter
        )
            return Renew(state, change, entry.WasAsked);
        var doubt = ReadingCheck.OfWear(measured, filter, state.Insert);
        (state, var isBelieved) = Judge(
            state,
            entry,
            doubt is null ? null : doubt with { LastEdge = state.Edge.Number + 1 }
        );
        if (!isBelieved)
            return Renew(state, change with { MeasuredWearMm = null }, entry.WasAsked);
        // The reading may settle which edge it was. It may not unsettle that, or every surprise would be explained away.
        var weighed = state.Insert.Possibilities.IsSettled ? state : WeighedBy(state, new(measured), filter);
        return Renew(weighed, change, entry.WasAsked);
    }

    /// <summary>When a change came says which habit the shop has.</summary>
    private StationState Renew(StationState state, Change change, bool wasAsked)
    {
        var (old, insert) = (state.Edge, steps.Renew(state.Insert, change));
        if (old.HasCut && terms.LawAt(insert.LastPlace, insert) is { } law)
        {
            var gap = new Occasion(
                OccasionKind.Ordinary,
                1 / law.Count,
                wasAsked,
                Stop.None,
                state.Habits,
                LatheHabits.Unknown
            );
            insert = insert with { Possibilities = Possibilities.Sure(state.Insert.Possibilities.Changed(gap, old)) };
        }

        return state with
        {
            Insert = insert,
            Checkpoint = null,
            Habits = old.HasCut
                ? state.Habits.AfterAChange(
                    change.By,
                    wasAsked,
                    old.Used.Counts,
                    newCounts: 0,
                    untold: 1 - state.Insert.Possibilities.KeptChance
                )
                : state.Habits,
            Queries = state.Queries.RemoveAll(query => query.LastEdge < insert.Edge.Number),
        };
    }

    private StationState TakeWear(StationState state, double wearMm, Entry entry)
    {
        if (terms.FilterOf(state.Insert) is { } filter)
        {
            (state, var isBelieved) = Judge(state, entry, ReadingCheck.OfWear(wearMm, filter, state.Insert));
            if (!isBelieved)
                return state;
            state = Measured(state, new(wearMm), filter);
        }

        var edge = state.Edge with { Age = EdgeAge.Known, IsMeasured = true, Trouble = default };
        findings.Measurements.Add(new(entry.Input.Time, new(terms.Tool, edge.Number, edge.Used.Minutes, wearMm)));
        var insert = state.Insert with
        {
            Edge = edge,
            Possibilities = Possibilities.Sure(state.Insert.Possibilities.Habits),
        };
        return state with
        {
            Insert = steps.Estimated(insert),
            Checkpoint = null,
            Measurements = state.Measurements + 1,
        };
    }

    /// <summary>The reading tells which edge is in the turret, as far as anything can, and then how worn that is.</summary>
    private StationState Measured(StationState state, MeasuredWearEvidence reading, WearFilter filter)
    {
        state = inference.Decide(WeighedBy(state, reading, filter), isDue: true);
        var followed = steps.FilterOf(state.Insert);
        if (!state.Insert.Possibilities.IsSettled)
            followed.DoubtAge();
        reading.Weigh(followed);
        return state;
    }

    private static StationState WeighedBy(StationState state, MeasuredWearEvidence reading, WearFilter filter)
    {
        var possible = state.Insert.Possibilities.Weighed(
            sketch => reading.LikelihoodFor(new(filter.Model, sketch)),
            () => reading.LikelihoodFor(filter)
        );
        return state with { Insert = state.Insert with { Possibilities = possible } };
    }

    private StationState TakeFinish(StationState state, double raUm, Entry entry)
    {
        if (state.LastPart is not { } part || terms.OperationIn(part.Program) is not { } operation)
            return state;

        (state, var isBelieved) = Judge(state, entry, ReadingCheck.OfFinish(raUm, operation, part, state));
        return isBelieved
            ? state with
            {
                Finishes = [.. state.Finishes.Add(new(part, raUm)).TakeLast(MostFinishes)],
            }
            : state;
    }

    private StationState TakeSize(StationState state, double sizeMm, Entry entry)
    {
        if (terms.SizeAt(state.Insert.LastPlace) is not { } size)
            return state;
        var edge = state.Edge;
        var doubt = SizeCheck.Believes(entry, size)
            ? null
            : new Query(SizeCheck.DoubtOf(sizeMm, size), IsOfFinish: false, Ratio: 1, edge.Number, edge.Used.Passes)
            {
                IsOfSize = true,
            };
        (state, var isBelieved) = Judge(state, entry, doubt);
        return isBelieved ? state with { Insert = steps.Gauge(state.Insert, sizeMm, size) } : state;
    }

    /// <summary>A reading that is believed settles the query before it; one that is not takes its place.</summary>
    private (StationState State, bool IsBelieved) Judge(StationState state, Entry entry, Query? doubt)
    {
        var earlier = state.Queries.Find(query => query.IsOfTheKindOf(entry));
        var others = state.Queries.RemoveAll(query => query == earlier);
        var open = entry.IsConfirmed || doubt?.IsBorneOutBy(earlier) == true ? null : doubt;
        findings.Queries[entry.Id] = open?.Words;
        return (
            state with
            {
                Queries = open is null ? others : others.Add(open with { EntryId = entry.Id }),
            },
            open is null
        );
    }
}
