using System.Collections.Immutable;
using System.Text.Json.Serialization;
using CncAdvisor.Advising.Operations;
using CncAdvisor.Advising.Wear;

namespace CncAdvisor.Advising.Tooling;

/// <summary>What a station's ledger comes to, up to a position.</summary>
public sealed record StationState
{
    /// <summary>The cuttings that are in it, and the newest entry at that position that is.</summary>
    public int Position { get; init; }
    public int LastEntry { get; init; }

    /// <summary>The insert that is in the station, as far as is known.</summary>
    [JsonInclude]
    internal Insert Insert { get; init; } = new(null, new(Number: 1, Position: 0, EdgeAge.Assumed, Witness.Nobody));

    /// <summary>The inserts that changeovers took out, the newest last.</summary>
    [JsonInclude]
    internal ImmutableList<Insert> SetAside { get; init; } = [];

    /// <summary>From here the passes are run again once a change among them is inferred. Null if none has come since the last sure word.</summary>
    [JsonInclude]
    internal Checkpoint? Checkpoint { get; init; }

    [JsonInclude]
    internal ChangeHabits Habits { get; init; } = new();

    [JsonInclude]
    internal LifeCounterTrack? Counter { get; init; }

    /// <summary>The wear readings that were taken on edges in use.</summary>
    public int Measurements { get; init; }

    [JsonInclude]
    internal MadePart? LastPart { get; init; }

    [JsonInclude]
    internal ImmutableList<FinishReading> Finishes { get; init; } = [];

    /// <summary>The newest open query of wear, of roughness and of size.</summary>
    [JsonInclude]
    internal ImmutableList<Query> Queries { get; init; } = [];

    internal Edge Edge => Insert.Edge;

    internal IEnumerable<Insert> AllInserts => SetAside.Append(Insert);

    internal StationState With(Edge edge) => this with { Insert = Insert with { Edge = edge } };

    /// <summary>With filters of its own, so that later steps leave it as it is.</summary>
    public StationState Copy() => WithEachInsert(insert => insert.Copy());

    internal StationState WithEachInsert(Func<Insert, Insert> change) =>
        this with
        {
            Insert = change(Insert),
            SetAside = SetAside.ConvertAll(insert => change(insert)),
        };

    public bool IsWhole()
    {
        if (SetAside is null || Finishes is null || Queries is null || Habits is null)
            return false;

        var insertsAreWhole = AllInserts.All(insert => insert?.IsWhole() == true);
        var checkpointIsWhole =
            Checkpoint is null || (Checkpoint.Insert?.IsWhole() == true && Checkpoint.Position <= Position);
        var readingsAreWhole =
            Queries.TrueForAll(query => query is not null)
            && Finishes.TrueForAll(reading => reading?.Part?.Program is not null);
        return insertsAreWhole
            && Insert.Possibilities.Others.All(other => other.Position < Position)
            && checkpointIsWhole
            && readingsAreWhole;
    }
}

/// <summary>An insert as it was before the cutting at a position. It is never changed; a copy is run on.</summary>
internal sealed record Checkpoint(int Position, Insert Insert);
