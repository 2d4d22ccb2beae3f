using CncAdvisor.Advising.Wear;

namespace CncAdvisor.Advising.Tooling;

/// <summary>Finds the edge changes that nobody reports.</summary>
internal sealed class ChangeInference(StationTerms terms, Ledger ledger, EdgeSteps steps, Findings findings)
{
    /// <summary>A change is inferred once it has this chance, or once the followed edge has less than the next.</summary>
    private const double SureChance = 0.9;
    private const double LeastKeptChance = 0.03;

    /// <summary>The occasion before a cutting.</summary>
    public Occasion OccasionBefore(Cutting cutting, StationState state, bool wasInsertNamed)
    {
        var counts = terms.CountsOf(cutting, state.Insert);
        var kind = state.Edge switch
        {
            { HasCut: false, FittedBy: Witness.Changeover } => OccasionKind.SetUp,
            { HasCut: false, FittedBy: not Witness.Nobody } => OccasionKind.Fitted,
            _ when !cutting.Is(CuttingMarks.SetUp) => OccasionKind.Ordinary,
            _ => wasInsertNamed ? OccasionKind.SetUp : OccasionKind.SetUpOfUnknownInsert,
        };
        return new(kind, counts, cutting.Is(CuttingMarks.Asked), cutting.StopBefore, state.Habits, cutting.Elsewhere)
        {
            IsBetweenParts = cutting is { IsPass: true, Place.Call: 0 },
            HasLifeCounter = state.Counter is not null,
        };
    }

    /// <summary>Adds the edge that may have been fitted at an occasion.</summary>
    public StationState Branch(StationState state, Occasion gap)
    {
        var (insert, edge) = (state.Insert, state.Edge);
        var checkpoint = state.Checkpoint ?? new(state.Position, insert.Alone());
        var isAsItWasFound =
            edge is { HasCut: false, Used.Passes: 0 } and ({ Age: not EdgeAge.Known } or { IsMeasured: true });
        if (isAsItWasFound || ledger.RulesOutAChangeAt(state.Position) || terms.FilterOf(insert) is not { } filter)
            return state with { Checkpoint = checkpoint };

        var branched = insert.Possibilities.Branched(gap, edge, state.Position, isUsed =>
            Sketch.OfAnother(filter, isUsed)
        );
        return state with { Checkpoint = checkpoint, Insert = insert with { Possibilities = branched } };
    }

    /// <summary>Follows another edge, if that has become the likely one.</summary>
    /// <param name="isDue">The matter must be settled now, so the likeliest edge is taken.</param>
    public StationState Decide(StationState state, bool isDue = false)
    {
        var possible = state.Insert.Possibilities;
        if (
            possible.Likeliest is not { } next
            || state.Checkpoint is not { } checkpoint
            || next.Position < checkpoint.Position
        )
            return state;

        var chance = possible.ChanceOf(next.Odds);
        var isLost = isDue || possible.KeptChance < LeastKeptChance;
        if (chance >= SureChance)
            return Follow(state, checkpoint, next, Witness.Inference);
        return isLost && chance > possible.KeptChance ? Follow(state, checkpoint, next, Witness.Guess) : state;
    }

    /// <summary>Runs the passes since the checkpoint again, with the change among them.</summary>
    private StationState Follow(StationState state, Checkpoint checkpoint, Possibility next, Witness by)
    {
        var first = ledger.At(next.Position);
        var old = Run(checkpoint.Insert.Copy(), checkpoint.Position, next.Position)[^1];
        var change = new Change(next.Position, first.Time, by)
        {
            IsPartUsed = next.IsUsed,
            IsOfAnotherEdge = !next.IsNext,
        };
        var fitted = steps.Renew(old, change);
        findings.Inferred.Add(change);

        var since = Run(fitted.Copy(), next.Position, state.Position);
        var possible = state.Insert.Possibilities;
        var former = new Possibility(
            state.Edge.Position - 1,
            state.Edge.Used.Counts,
            possible.Kept,
            Sketch.Of(steps.FilterOf(state.Insert))
        );
        var insert = steps.Estimated(since[^1] with { Possibilities = possible.Following(next, former) });
        var passes = since.Skip(1).Where((_, i) => ledger.At(next.Position + i).IsPass);
        findings.Restate([.. passes.Select(each => steps.EstimateOf(each, isGuess: by == Witness.Guess))]);

        return state with
        {
            Insert = insert,
            Checkpoint = new(next.Position, fitted),
            Habits = old.Edge.HasCut
                ? state
                    .Habits.ChangedAt(first.StopBefore)
                    .AfterAChange(by, first.Is(CuttingMarks.Asked), old.Edge.Used.Counts, insert.Edge.Used.Counts)
                : state.Habits,
            Queries = state.Queries.RemoveAll(query => query.LastEdge < insert.Edge.Number),
        };
    }

    /// <summary>The insert as it was given, and after each cutting.</summary>
    private List<Insert> Run(Insert insert, int from, int to)
    {
        List<Insert> all = [insert];
        for (var position = from; position < to; position++)
        {
            var gauged =
                position == from
                    ? all[^1]
                    : ledger.Entries.Aggregate(all[^1], (each, entry) => Gauged(each, entry, position));
            all.Add(steps.Cut(gauged, ledger.At(position)));
        }
        return all;
    }

    /// <summary>Sizes settle nothing, so they are the only entries that can lie among passes which are run again.</summary>
    private Insert Gauged(Insert insert, Entry entry, int position)
    {
        if (entry.Position != position || entry is not { IsUndone: false, Input: SizeMeasured gauge })
            return insert;
        return terms.SizeAt(insert.LastPlace) is { } size && SizeCheck.Believes(entry, size)
            ? steps.Gauge(insert, gauge.SizeMm, size)
            : insert;
    }
}
