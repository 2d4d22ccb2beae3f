namespace CncAdvisor.Advising.Tooling;

/// <summary>Writes to a station's ledger, keeps the station's state in step with it, and reports what has come of that.</summary>
internal sealed class LedgerWriter(Station station, StationTerms terms, List<AdvisorEvent> events)
{
    /// <summary>A chapter ends by preference while an edge has made no more than so many passes.</summary>
    private const int YoungPasses = 3;

    /// <summary>What was learned under a wear limit that was off by more than this factor was learned from a slip.</summary>
    private const double MostLimitFactor = 2;

    public Station Station => station;
    public StationTerms Terms => terms;

    private Ledger Ledger => station.Ledger;

    public void Add(Cutting cutting)
    {
        Ledger.Add(cutting);
        Report(CatchUp(), newPasses: cutting.IsPass ? 1 : 0);

        var isGoodMoment = station.Edge.Used.Passes <= YoungPasses && station.Now.Insert.Possibilities.IsSettled;
        if (!Ledger.IsChapterOver(isGoodMoment))
            return;
        station.Now = station.Now with { Checkpoint = null };
        Ledger.BeginChapter(station.Now);
    }

    public Entry Add(Entry entry)
    {
        entry = Ledger.Add(entry);
        if (entry.Position == Ledger.End)
            Report(CatchUp(), newPasses: 0);
        else
            RunAgain();
        return Ledger.Find(entry.Id) ?? entry;
    }

    /// <summary>Ends a chapter that has too many entries and no pass to end it.</summary>
    public void MakeRoomForAnEntry()
    {
        if (!Ledger.IsFloodedWithEntries)
            return;
        var last = Ledger.Cuttings.LastOrDefault(new Cutting { Place = new("", Call: 0) });
        Add(
            new Cutting
            {
                EndedAt = last.EndedAt,
                Cycle = last.Cycle,
                Place = last.Place,
                Marks = CuttingMarks.Unseen | CuttingMarks.Blank,
            }
        );
    }

    /// <summary>Works the state out from the start of the ledger, and reports how the past has changed.</summary>
    public void RunAgain()
    {
        var replay = new Replay(terms, Ledger);
        var before = station.Reported;
        station.Now = replay.From(Ledger.Start.Copy());
        Ledger.Middle = replay.Middle;
        station.Reruns++;

        var findings = replay.Findings;
        if (terms.IsSwitchedOn)
            Ledger.Entries.RemoveAll(entry =>
                entry is { IsInferred: true, IsUndone: false }
                && !findings.Inferred.Exists(change => change.Position == entry.Position)
            );
        Note(findings);
        events.Add(
            new Revised(terms.Tool)
            {
                Passes = findings.Passes,
                EdgesReplaced = before.Edge - Ledger.Start.Edge.Number,
                MeasurementsReplaced = before.Measurements - Ledger.Start.Measurements,
                Edges = EdgesIn(findings),
                Measurements = findings.Measurements,
            }
        );
    }

    /// <summary>
    /// Takes up a stored station, whose state may be some passes behind its ledger. Under other settings the whole ledger is
    /// run again, as if they had always been these. Switching a station off leaves its past as it is.
    /// </summary>
    public void Resume()
    {
        var key = terms.Key();
        var hasOtherSettings = station.SettingsKey is not null && station.SettingsKey != key;
        station.SettingsKey = key;
        if (hasOtherSettings && terms.IsSwitchedOn)
        {
            Ledger.Start = Ledger.Start.WithEachInsert(UnderTodaysLimit);
            RunAgain();
            return;
        }

        var (reported, wasAsked) = (station.Reported, station.ChangeAsked);
        Note(CatchUp());
        var agrees = station.Reported == reported;
        (station.Reported, station.ChangeAsked) = (reported, wasAsked);
        if (!agrees)
            RunAgain();
    }

    /// <summary>An edge has used the same share of its life, whatever the limit is said to be.</summary>
    private Insert UnderTodaysLimit(Insert insert)
    {
        if (
            insert.Filter is not { } filter
            || terms.MainLaw(insert.Name)?.Model.WearLimitMm is not { } limitMm
            || limitMm == filter.WearLimitMm
        )
            return insert;

        var copy = insert.Alone();
        var state = copy.Filter ?? filter;
        if (Math.Abs(Math.Log(limitMm / state.WearLimitMm)) > Math.Log(MostLimitFactor))
            state.ForgetLessons();
        state.WearLimitMm = limitMm;
        return copy with { Edge = copy.Edge with { Wear = null } };
    }

    private Findings CatchUp()
    {
        var replay = new Replay(terms, Ledger);
        station.Now = replay.From(station.Now);
        return replay.Findings;
    }

    /// <param name="newPasses">Those that have not been reported yet.</param>
    private void Report(Findings findings, int newPasses)
    {
        var inferred = Note(findings);
        events.AddRange(EdgesIn(findings).Select(timed => timed.Event));
        if (findings.Passes.Count > newPasses)
            events.Add(new Revised(terms.Tool) { Passes = findings.Passes[..^newPasses] });
        events.AddRange(inferred.Select(entry => new Entered(terms.Tool, Ledger.View(entry))));
        events.AddRange(findings.Measurements.Select(timed => timed.Event));
    }

    /// <summary>Writes queries and inferred changes into the ledger, and returns the entries that are new.</summary>
    private List<Entry> Note(Findings findings)
    {
        foreach (var (id, query) in findings.Queries)
        {
            if (Ledger.Find(id) is { } entry && entry.Query != query)
                Ledger.Replace(entry with { Query = query });
        }

        var now = new Reported(station.Edge.Number, station.Now.Measurements);
        station.ChangeAsked &= now == station.Reported;
        station.Reported = now;
        return
        [
            .. from change in findings.Inferred
            where InferredAt(change.Position) is null
            let input = new EdgeChanged(terms.Tool) { Time = change.At, PartUsed = change.IsPartUsed }
            select Ledger.Add(
                new Entry(Id: 0, input, change.Position)
                {
                    IsInferred = true,
                    WasAsked = Ledger.At(change.Position).Is(CuttingMarks.Asked),
                }
            ),
        ];
    }

    private Entry? InferredAt(int position) =>
        Ledger.Entries.Find(entry => entry is { IsInferred: true, IsUndone: false } && entry.Position == position);

    private List<Timed<EdgeEnded>> EdgesIn(Findings findings) =>
        findings.Edges.ConvertAll(edge =>
            edge.Ended.Event.Inferred
                ? edge.Ended with
                {
                    Event = edge.Ended.Event with { Entry = InferredAt(edge.Position)?.Id },
                }
                : edge.Ended
        );
}
