using CncAdvisor.Advising.Wear;

namespace CncAdvisor.Advising.Tooling;

/// <summary>What a cutting and a change do to an insert. Each step takes the insert and gives the next.</summary>
internal sealed class EdgeSteps(StationTerms terms, Findings findings)
{
    /// <summary>The relative error of a life that is read from the control's counter.</summary>
    private const double CounterDoubt = 0.3;

    public Insert Started(Insert insert) => terms.Started(insert);

    /// <summary>Of an insert that is known to have one.</summary>
    public WearFilter FilterOf(Insert insert) =>
        terms.FilterOf(insert) ?? throw new InvalidOperationException("The station has no job.");

    public Insert Cut(Insert insert, Cutting cutting)
    {
        var counts = terms.CountsOf(cutting, insert);
        var isRunningIn = insert.Edge.Used.Passes < PassEffect.RunInPasses;
        insert = WithOffset(
            insert with
            {
                Edge = insert.Edge.After(cutting, counts),
                LastPlace = cutting.Place,
            },
            cutting
        );
        if (terms.FilterOf(insert) is not { } filter)
            return insert;

        var effect = new PassEffect(
            cutting,
            terms.UseOf(cutting, insert, filter.Model),
            filter.Model,
            terms.OwnLaw(cutting.Place) is null
        );
        if (effect.OutlastsAnyEdge)
            return OfUnknownAge(insert, filter);

        WearFilter Of(WearState sketch) => new(filter.Model, sketch) { Pairing = filter.Pairing };
        var worn = insert.Possibilities.Worn(counts, sketch => effect.Wear(Of(sketch)), effect.Wear(filter));
        var trouble = effect.TroubleAfter(insert.Edge.Trouble, filter, isRunningIn);
        var possible = worn.Weighed(
            sketch => effect.WeighInPlaceOf(Of(sketch), filter, trouble, insert.Edge.Age == EdgeAge.Assumed),
            () => effect.Weigh(filter, trouble),
            isByLoad: effect.Loads is not []
        );
        return Estimated(insert with { Edge = insert.Edge with { Trouble = trouble }, Possibilities = possible });
    }

    /// <summary>Takes the size of the part that the insert has just made.</summary>
    public Insert Gauge(Insert insert, double sizeMm, PartSize size)
    {
        if (insert is not { Offset: { } offset, Edge.HasCut: true } || terms.FilterOf(insert) is not { } filter)
            return insert;
        if (offset.Beside(sizeMm, size, filter.Learned) is not { } growth)
            return insert;
        var gauged = insert with { Offset = offset with { CountsUnread = 0, IsGauged = true } };
        return Estimated(Weighed(gauged, growth));
    }

    /// <summary>Takes the edge out, keeps what it has taught, and fits another.</summary>
    public Insert Renew(Insert insert, Change change)
    {
        var isOfFollowedEdge = insert.Possibilities.IsSettled && !change.IsOfAnotherEdge && change.By != Witness.Guess;
        NoteEnd(insert, change, isWhole: isOfFollowedEdge && insert.Edge.FittedBy != Witness.Guess);
        if (terms.FilterOf(insert) is { } filter)
            Renew(filter, change, isOfFollowedEdge && insert.Edge.HasCut);

        var age = change.IsPartUsed ? EdgeAge.Unknown : EdgeAge.Known;
        var edge = new Edge(insert.Edge.NextNumber, change.Position, age, change.By);
        return Estimated(insert with { Edge = edge, Possibilities = Possibilities.Sure(insert.Possibilities.Habits) });
    }

    /// <summary>The insert leaves the station with its edge, and may come back.</summary>
    public Insert SetAside(Insert insert, DateTimeOffset at, bool isAgeLost)
    {
        NoteEnd(insert, new(Position: -1, at, Witness.Changeover), isWhole: false);
        if (terms.FilterOf(insert) is not { } filter)
            return insert;
        return isAgeLost || !insert.Possibilities.IsSettled ? OfUnknownAge(insert, filter) : Estimated(insert.Alone());
    }

    public Insert OfUnknownAge(Insert insert, WearFilter filter)
    {
        filter.DoubtAge();
        var edge = insert.Edge with { Age = EdgeAge.Unknown };
        return Estimated(insert with { Edge = edge, Possibilities = Possibilities.Sure(insert.Possibilities.Habits) });
    }

    public Insert Estimated(Insert insert) =>
        terms.FilterOf(insert) is { } filter
            ? insert with
            {
                Edge = insert.Edge with { Wear = EdgeWear.Estimate(insert, filter) },
            }
            : insert;

    /// <summary>As it is reported with a pass.</summary>
    /// <param name="isGuess">It is not sure that the pass was this edge's.</param>
    public PassEstimate EstimateOf(Insert insert, bool isGuess = false)
    {
        var wear =
            isGuess && insert.Edge.Wear is { } guessed
                ? EdgeWear.OverAWholeLife(guessed, FilterOf(insert).Model)
                : insert.Edge.Wear;
        return new(insert.Edge.Number, Math.Round(insert.Edge.Used.Minutes, 3), wear?.Value, wear?.Low, wear?.High);
    }

    /// <summary>An offset answers to the parts before a pass, so it is weighed before the pass wears the edge.</summary>
    private Insert WithOffset(Insert insert, Cutting cutting)
    {
        if (OffsetEvidence.Of(insert, cutting, terms) is not { } offset)
            return insert;
        var (track, growth) = offset.Read(terms.FilterOf(insert)?.Learned);
        return growth is null ? insert with { Offset = track } : Weighed(insert with { Offset = track }, growth);
    }

    private Insert Weighed(Insert insert, SizeEvidence growth)
    {
        var filter = FilterOf(insert);
        double OfOther(WearState other)
        {
            var sketch = new WearFilter(filter.Model, other) { Pairing = filter.Pairing };
            Sketch.Inherit(sketch, filter, growth.Reading, insert.Edge.Age == EdgeAge.Assumed);
            return growth.Weigh(sketch);
        }
        var possible = insert.Possibilities.Weighed(OfOther, () => growth.Weigh(filter));
        filter.State.Channels[SizeEvidence.Channel].ReadAt = insert.Offset?.Warmth.At ?? 0;
        return insert with { Possibilities = possible };
    }

    private static void Renew(WearFilter filter, Change change, bool teaches)
    {
        if (teaches && change.MeasuredWearMm is { } measured)
            new MeasuredWearEvidence(measured).Weigh(filter);
        filter.State.IsUnfitToTeach |= !teaches;
        filter.State.IsInferred |= change.IsInferred;
        filter.ChangeEdge();

        if (change.UsedLives is { } lives)
            filter.TakeAsUsed(lives, CounterDoubt);
        else if (change.IsPartUsed)
            filter.DoubtAge();
        filter.State.IsUnfitToTeach |= change.By == Witness.Guess;
        filter.State.IsInferred = change.IsInferred;
    }

    /// <summary>A change that is told twice must not report that an unused edge wore out.</summary>
    private void NoteEnd(Insert insert, Change change, bool isWhole)
    {
        if (insert.Edge is not { HasCut: true } edge)
            return;

        var ended = new EdgeEnded(
            terms.Tool,
            edge.Number,
            edge.Used.Passes,
            edge.Used.Minutes,
            edge.Wear?.Value,
            change.MeasuredWearMm
        )
        {
            Inferred = change.IsInferred,
            IsPartial = !isWhole,
        };
        findings.Edges.Add((change.Position, new(change.At, ended)));
    }
}
