using CncAdvisor.Advising.Wear;

namespace CncAdvisor.Advising.Tooling;

/// <summary>
/// Works a station's state out from its ledger. The same ledger under the same terms always gives the same state, whether it is
/// taken pass by pass as the lathe runs, or all at once after a correction.
/// </summary>
internal sealed class Replay
{
    private readonly StationTerms terms;
    private readonly Ledger ledger;
    private readonly EdgeSteps steps;
    private readonly ChangeInference inference;
    private readonly EntrySteps entries;

    public Replay(StationTerms terms, Ledger ledger)
    {
        this.terms = terms;
        this.ledger = ledger;
        steps = new(terms, Findings);
        inference = new(terms, ledger, steps, Findings);
        entries = new(terms, steps, inference, Findings);
    }

    public Findings Findings { get; } = new();

    /// <summary>The state where the second chapter starts, if that was passed.</summary>
    public StationState? Middle { get; private set; }

    /// <summary>Takes a state to the end of the ledger. Its filters are used up.</summary>
    public StationState From(StationState state)
    {
        while (true)
        {
            state = EntriesAfter(state)
                .Aggregate(state, (before, entry) =>
                    entries.Take(Started(before), entry) with
                    {
                        LastEntry = entry.Id,
                    }
                );
            if (state.Position == ledger.End)
                return state;

            state = Take(state, ledger.At(state.Position));
            if (state.Position != ledger.Middle?.Position)
                continue;
            state = state with { Checkpoint = null };
            Middle = state.Copy();
        }
    }

    /// <summary>Changes are inferred afresh, so the entries that tell of them count only where there is no job to infer them by.</summary>
    private List<Entry> EntriesAfter(StationState state) =>
        ledger.Entries.FindAll(entry =>
            entry.Position == state.Position && entry.Id > state.LastEntry && Counts(entry)
        );

    private StationState Started(StationState state) => state with { Insert = terms.Started(state.Insert) };

    private bool Counts(Entry entry) => !entry.IsUndone && !(entry.IsInferred && terms.IsSwitchedOn);

    private StationState Take(StationState state, Cutting cutting)
    {
        var next = cutting.Is(CuttingMarks.Blank) ? state : Cut(state, cutting);
        next = next with { Position = state.Position + 1, LastEntry = 0 };
        if (!cutting.IsPass)
            return next;

        // An inferred change restates the passes since then, this one among them. This one is reported with the doubt that is left.
        Findings.Passes.Add(steps.EstimateOf(next.Insert));
        next = inference.Decide(next);
        Findings.Passes[^1] = steps.EstimateOf(next.Insert);
        if (next.Edge.Wear is not { } wear || cutting.Is(CuttingMarks.MissedItsCut))
            return next;

        return next with
        {
            LastPart = new(
                cutting.Place.Program,
                cutting.Edits,
                cutting.Work.SpindlePct,
                cutting.Work.FeedPct,
                wear.Value
            ),
        };
    }

    private StationState Cut(StationState state, Cutting cutting)
    {
        var named = cutting.Place.Insert ?? terms.InsertIn(cutting.Place.Program);
        var wasInsertNamed =
            named is not null
            && state.Insert.LastPlace is { } last
            && (last.Insert ?? terms.InsertIn(last.Program)) is not null;
        var placed = state with { Insert = state.Insert with { LastPlace = state.Insert.LastPlace ?? cutting.Place } };
        state = Changeover.Before(cutting, named, Started(placed), steps);
        state = FollowCounter(Started(state), cutting);

        var offset = OffsetEvidence.Of(state.Insert, cutting, terms);
        if (offset?.Settles is { } fitted)
            state = entries.TakeFitted(state, fitted, cutting);
        var gap = inference.OccasionBefore(cutting, state, wasInsertNamed) with
        {
            IsOffsetReset = offset is { IsReset: true, Settles: null },
            OffsetIfChanged = offset?.IfChanged ?? 1,
        };
        if (cutting.IsPass)
            state = inference.Branch(state, gap);
        var insert = steps.Cut(state.Insert, cutting);
        return state with { Insert = insert, Habits = state.Habits.After(gap, insert.Age == EdgeAge.Unknown) };
    }

    private StationState FollowCounter(StationState state, Cutting cutting)
    {
        var minutes = cutting.Work.Minutes;
        if (state.Counter is { } known && !cutting.IsPass)
            return state with { Counter = known with { Minutes = known.Minutes + minutes } };
        if (cutting.LifeCounter is not { } reading)
            return state;

        var counter = new LifeCounterEvidence(
            state.Counter ?? new(reading),
            reading,
            minutes,
            isSaidToBeNew: !state.Edge.HasCut
        );
        state = state with { Counter = counter.Track };
        return counter.Settles is { } fitted ? entries.TakeFitted(state, fitted, cutting) : state;
    }
}
