using System.Collections.Immutable;
using System.Text.Json;
using System.Text.Json.Serialization;
using CncAdvisor.Advising.Operations;
using CncAdvisor.Advising.Tooling;
using CncAdvisor.Advising.Tools;
using CncAdvisor.Advising.Wear;
using CncAdvisor.Advising.Wear.Lessons;
using CncAdvisor.Machining.Input;

namespace CncAdvisor.Advising.Migrations;

/// <summary>A tool as databases and recordings up to version 4 stored it: station, insert and edge in one.</summary>
internal sealed record OlderTool
{
    public int Edge { get; init; } = 1;
    public int Passes { get; init; }
    public double Minutes { get; init; }
    public bool AgeAssumed { get; init; } = true;
    public bool AgeUnknown { get; init; }
    public JsonElement? Wear { get; init; }
    public int Jumps { get; init; }
    public bool JumpStands { get; init; }
    public bool CutMissed { get; init; }
    public bool ChangeAsked { get; init; }
    public double? LifeCounter { get; init; }
    public LifeCounterTrack? Counter { get; init; }
    public string? FittingToldBy { get; init; }
    public int Measurements { get; init; }
    public MadePart? LastPart { get; init; }
    public ImmutableList<FinishReading> Finishes { get; init; } = [];
    public ImmutableList<Query> Queries { get; init; } = [];
    public int QueryRaised { get; init; }
    public HashSet<AlertKind> Raised { get; init; } = [];
    public Dictionary<string, CutHabit> Programs { get; init; } = [];
    public Dictionary<string, Experience> Pooled { get; init; } = [];
    public OlderLedger Ledger { get; init; } = new();

    /// <summary>Version 1 stored a missed cut and a request for a change only as their alerts.</summary>
    public Station ToStation(double topRpm)
    {
        var cuttings = Ledger.Cuttings.ConvertAll(old => old.ToCutting(Ledger.PlaceOf(old), Programs));
        var now = ToState(cuttings.Count, cuttings is [.., var last] ? last.Place : null) with
        {
            LastEntry = Ledger.LastId,
        };
        return new()
        {
            Ledger = new()
            {
                LastId = Ledger.LastId,
                Start = (Ledger.Start ?? this).ToState(position: 0, lastPlace: null),
                Cuttings = cuttings,
                Entries = Ledger.Entries,
            },
            Now = now,
            Reported = new(Edge, Measurements),
            Operations = Programs,
            TopRpm = topRpm,
            Pooled = Pooled,
            ChangeAsked = ChangeAsked || Raised.Contains(AlertKind.Wear),
            Raised = [.. Raised.Except([AlertKind.EdgeUnconfirmed])],
            QueryRaised = QueryRaised,
        };
    }

    private StationState ToState(int position, Place? lastPlace)
    {
        var age = (AgeUnknown, AgeAssumed) switch
        {
            (true, _) => EdgeAge.Unknown,
            (_, true) => EdgeAge.Assumed,
            _ => EdgeAge.Known,
        };
        var fittedBy = FittingToldBy switch
        {
            "report" => Witness.Report,
            "counter" => Witness.Counter,
            _ => Witness.Nobody,
        };
        var filter = Wear?.Deserialize<WearState>(Json.Compact);
        var edge = new Edge(Edge, position - Passes, age, fittedBy)
        {
            Used = new(Passes, Minutes, Counts: 0),
            HasCut = Passes > 0,
            IsMeasured = filter?.Measured == true,
            Trouble = new(Jumps, JumpStands, CutMissed || Raised.Contains(AlertKind.MissingCut)),
        };
        return new()
        {
            Position = position,
            Insert = new(Name: null, edge)
            {
                Filter = filter,
                LastPlace = lastPlace ?? (LastPart is null ? null : new(LastPart.Program, Call: 0)),
            },
            Counter = Counter ?? (LifeCounter is { } reading ? new(reading) : null),
            Measurements = Measurements,
            LastPart = LastPart,
            Finishes = Finishes,
            Queries = Queries,
        };
    }
}

/// <summary>Its second snapshot is left out, since running the ledger gives it again.</summary>
internal sealed record OlderLedger
{
    public int LastId { get; init; }
    public OlderTool? Start { get; init; }

    [JsonConverter(typeof(PackedListConverter<OlderCutting>))]
    public List<OlderCutting> Cuttings { get; init; } = [];

    public List<Place> Places { get; init; } = [];
    public List<Entry> Entries { get; init; } = [];

    public Place PlaceOf(OlderCutting cutting) =>
        Places.ElementAtOrDefault(cutting.Place) is { Program: not null } place
            ? place
            : throw new JsonException("A pass has no program.");
}

/// <summary>It was stored packed, so the order of its figures is the format.</summary>
/// <param name="Use">The share of a life that it took, under the settings of its day.</param>
/// <param name="LifeCounter">Below 0 where there was none.</param>
internal readonly record struct OlderCutting(
    long EndedAt,
    int Cycle,
    int Place,
    int Edits,
    int Marks,
    float Minutes,
    float Use,
    float Doubt,
    float Spare,
    LoadReading SpindleLoad,
    LoadReading FeedLoad,
    float RegimeChange,
    float SpindlePct,
    float FeedPct,
    float LifeCounter
)
{
    public Cutting ToCutting(Place place, Dictionary<string, CutHabit> operations)
    {
        var marks = (CuttingMarks)Marks;
        var habit = operations.GetValueOrDefault(place.Program);
        var ofAPass = 1f / Math.Max(habit?.Learned?.Calls ?? 1, 1);
        var unseenParts = habit is { CuttingSecondsAPart: > 0 and var seconds } ? 60 * Minutes / (float)seconds : 1;
        var parts = marks.HasFlag(CuttingMarks.Unseen) ? unseenParts : ofAPass;
        return new()
        {
            EndedAt = EndedAt,
            Place = place,
            Cycle = Cycle,
            Edits = Edits,
            Marks = marks,
            Work = new(
                Minutes,
                Minutes > 0 ? parts : 0,
                SpindlePct > 0 ? SpindlePct : 100,
                FeedPct > 0 ? FeedPct : 100
            ),
            Severity = 1,
            Doubt = Doubt,
            SpindleLoad = SpindleLoad,
            FeedLoad = FeedLoad,
            RegimeChange = RegimeChange,
            LifeCounter = LifeCounter < 0 ? null : LifeCounter,
            Elsewhere = LatheHabits.Unknown,
        };
    }
}
