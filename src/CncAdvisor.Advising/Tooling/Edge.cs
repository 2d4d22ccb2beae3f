using System.Text.Json.Serialization;
using CncAdvisor.Advising.Wear;

namespace CncAdvisor.Advising.Tooling;

internal enum EdgeAge
{
    Known,

    /// <summary>Nobody has said how worn it was when it was first seen, and it is taken to have been new.</summary>
    Assumed,
    Unknown,
}

/// <summary>Who has told that an edge was fitted.</summary>
internal enum Witness
{
    /// <summary>It was there when the station was first seen.</summary>
    Nobody,
    Report,

    /// <summary>The control, by its life counter or by a wear offset that was reset.</summary>
    Counter,

    /// <summary>The life counter has borne out a report or an inference.</summary>
    Several,
    Changeover,
    Inference,

    /// <summary>There has surely been a change, and this is only the likeliest time for it.</summary>
    Guess,
}

/// <param name="Counts">Its parts, as a share of the shop's count.</param>
internal readonly record struct Usage(int Passes, double Minutes, double Counts);

/// <summary>What an edge's load has done that wear does not explain.</summary>
/// <param name="Jumps">The newest passes in a row whose load was far too high.</param>
/// <param name="JumpStands">The load jumped and stayed there, and nobody has looked at the edge since.</param>
/// <param name="CutMissed">The last pass fed with no load.</param>
internal readonly record struct LoadTrouble(int Jumps, bool JumpStands, bool CutMissed)
{
    /// <summary>A jump that outlasts this many passes is the new level.</summary>
    private const int LongestJump = 2;

    [JsonIgnore]
    public bool IsFreshJump => Jumps is > 0 and <= LongestJump;

    public LoadTrouble After(bool isJump) =>
        isJump
            ? this with
            {
                Jumps = Jumps + 1,
                JumpStands = JumpStands || Jumps >= LongestJump,
            }
            : this with
            {
                Jumps = 0,
            };
}

/// <summary>One corner of an insert, from indexing to indexing.</summary>
/// <param name="Number">Counts the station's edges from 1.</param>
/// <param name="Position">Where in the ledger it was fitted, or put back after a changeover.</param>
internal sealed record Edge(int Number, int Position, EdgeAge Age, Witness FittedBy)
{
    /// <summary>A change that is told again within so many passes is the same change.</summary>
    public const int MostPassesLate = 8;

    public Usage Used { get; init; }

    /// <summary>It has made a pass since its <see cref="Position"/>.</summary>
    public bool HasCut { get; init; }

    public bool IsMeasured { get; init; }
    public LoadTrouble Trouble { get; init; }

    /// <summary>Null while the station has no job.</summary>
    public Interval? Wear { get; init; }

    /// <summary>The number of the edge that takes its place. One that has not cut leaves its number to the next.</summary>
    [JsonIgnore]
    public int NextNumber => HasCut ? Number + 1 : Number;

    /// <param name="counts">The cutting's share of the shop's count.</param>
    public Edge After(Cutting cutting, double counts) =>
        this with
        {
            Used = new(
                Used.Passes + (cutting.IsPass ? 1 : 0),
                Used.Minutes + cutting.Work.Minutes,
                Used.Counts + counts
            ),
            HasCut = HasCut || cutting.IsPass,
            Age = cutting.Is(CuttingMarks.LosesTrack) ? EdgeAge.Unknown : Age,
            Trouble = cutting.IsPass ? Trouble with { CutMissed = cutting.Is(CuttingMarks.MissedItsCut) } : Trouble,
        };
}
