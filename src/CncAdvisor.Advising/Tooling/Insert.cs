using System.Text.Json.Serialization;
using CncAdvisor.Advising.Wear;

namespace CncAdvisor.Advising.Tooling;

/// <summary>A shape and a grade in a holder, with its edge and what its edges have taught.</summary>
/// <param name="Name">In its plain spelling; null while no entry has named it.</param>
internal sealed record Insert(string? Name, Edge Edge)
{
    /// <summary>The filter's state, and the one part of a station's state that a step changes in place. Null until there is a job.</summary>
    public WearState? Filter { get; init; }

    /// <summary>The station was switched off for a time, so the filter has not followed this edge.</summary>
    public bool IsFilterBehind { get; init; }

    public Possibilities Possibilities { get; init; } = Possibilities.Sure(HabitOdds.Even);

    /// <summary>Null until the lathe has shown a wear offset for it.</summary>
    public OffsetTrack? Offset { get; init; }

    /// <summary>Where it last cut; null before it has.</summary>
    public Place? LastPlace { get; init; }

    /// <summary>While it is not settled which edge is in the turret, nothing is known of that edge's age.</summary>
    [JsonIgnore]
    public EdgeAge Age => Possibilities.IsSettled ? Edge.Age : EdgeAge.Unknown;

    public Insert Copy() => this with { Filter = Filter?.Copy(), Possibilities = Possibilities.Copy() };

    /// <summary>A copy in which no other edge is possible.</summary>
    public Insert Alone() =>
        this with
        {
            Filter = Filter?.Copy(),
            Possibilities = Possibilities.Sure(Possibilities.Habits),
        };

    public bool IsWhole() =>
        Edge is not null
        && Offset is not { Warmth: null }
        && Filter?.IsWhole() != false
        && Possibilities?.IsWhole() == true;
}
