using System.Text.Json;
using System.Text.Json.Serialization;
using CncAdvisor.Advising.Operations;
using CncAdvisor.Advising.Tooling;
using CncAdvisor.Advising.Wear;
using CncAdvisor.Advising.Wear.Lessons;
using CncAdvisor.Machining.Input;

namespace CncAdvisor.Advising.Tools;

/// <summary>Everything that is remembered of one tool.</summary>
public sealed class ToolState : IJsonOnDeserialized
{
    private const int FallsToAsk = 3;

    public int Edge { get; set; } = 1;
    public int Passes { get; set; }
    public double Minutes { get; set; }

    /// <summary>Nobody has said how worn this edge was when it was first seen.</summary>
    public bool AgeAssumed { get; set; } = true;

    /// <summary>Version 1's mark on a station that had threaded. It is no longer read: threading belongs to an operation.</summary>
    public bool Threads { get; set; }

    /// <summary>The control's life counter at the last pass.</summary>
    public double? LifeCounter
    {
        get => Counter?.Last;
        set => Counter = value is { } last ? (Counter ?? new(last)) with { Last = last } : null;
    }
    public WearState? Wear { get; set; }

    /// <summary>Passes in a row whose load was far above, or back at the sharp edge's level.</summary>
    public int Jumps { get; set; }
    public int Falls { get; set; }

    /// <summary>The cutting since the load fell, which belongs to the new edge if the change is confirmed.</summary>
    public double UseSinceFall { get; set; }
    public double MinutesSinceFall { get; set; }

    /// <summary>The alerts that stand, so that each is raised once. No decision rests on them.</summary>
    public HashSet<AlertKind> Raised { get; init; } = [];
    public Dictionary<string, CutHabit> Programs { get; init; } = [];

    /// <summary>The last pass fed with no load.</summary>
    [JsonInclude]
    internal bool CutMissed { get; set; }

    /// <summary>The newest advice asks for a new edge.</summary>
    [JsonInclude]
    internal bool ChangeAsked { get; set; }

    /// <summary>The estimate after the last pass on this edge.</summary>
    [JsonInclude]
    internal double LastWearMm { get; set; }

    /// <summary>The edge came part-used, or much of its cutting was not seen.</summary>
    [JsonInclude]
    internal bool AgeUnknown { get; set; }

    /// <summary>The load jumped and stayed there, and nobody has looked at the edge since.</summary>
    [JsonInclude]
    internal bool JumpStands { get; set; }

    [JsonInclude]
    internal LifeCounterTrack? Counter { get; set; }

    /// <summary>Who alone has told of this edge's fitting.</summary>
    [JsonInclude]
    internal Witness FittingToldBy { get; set; }

    /// <summary>The wear readings that were taken on edges in use.</summary>
    [JsonInclude]
    internal int Measurements { get; set; }

    [JsonInclude]
    internal MadePart? LastPart { get; set; }

    [JsonInclude]
    internal List<FinishReading> Finishes { get; set; } = [];

    /// <summary>The newest open query of wear, and of roughness.</summary>
    [JsonInclude]
    internal List<Query> Queries { get; set; } = [];

    /// <summary>The entry that the standing alert queries.</summary>
    [JsonInclude]
    internal int QueryRaised { get; set; }

    [JsonInclude]
    internal Ledger Ledger { get; set; } = new();

    /// <summary>What the pool last said, by the name of each pairing.</summary>
    [JsonInclude]
    internal Dictionary<string, Experience> Pooled { get; init; } = [];

    /// <summary>The load has stayed at a sharp edge's for long enough to ask whether the edge was changed.</summary>
    internal bool FallLasts => Falls >= FallsToAsk;

    /// <summary>The load is not what wear alone explains, so nothing may be sped up.</summary>
    internal bool InDoubt => Falls + Jumps > 0 || CutMissed || JumpStands;

    /// <summary>The program in which it last cut.</summary>
    internal string? LastProgram => Ledger.Cuttings is [.., var last] ? Ledger.Places[last.Place].Program : null;

    internal bool IsWhole()
    {
        var hasNoHoles =
            Queries?.Contains(null!) == false
            && Pooled?.Values.All(pooled => pooled?.IsWhole() == true) == true
            && Finishes?.TrueForAll(reading => reading?.Part?.Program is not null) == true;
        var partsAreWhole = (Wear?.IsWhole() ?? true) && Ledger?.IsWhole() == true;
        return hasNoHoles && partsAreWhole && Programs.Values.All(habit => habit?.IsWhole() == true);
    }

    /// <summary>All that cuttings and entries change. The filter of a tool that has met neither is left out: it can be started again.</summary>
    internal ToolState CopyOfEdge()
    {
        var isUntouched = this is { Edge: 1, Passes: 0, Minutes: 0, AgeAssumed: true };
        var copy = new ToolState();
        copy.TakeEdgeOf(this);
        copy.Wear = isUntouched
            ? null
            : JsonSerializer.Deserialize<WearState>(
                JsonSerializer.SerializeToUtf8Bytes(Wear, Json.Compact),
                Json.Compact
            );
        return copy;
    }

    internal void TakeEdgeOf(ToolState other)
    {
        Edge = other.Edge;
        Passes = other.Passes;
        Minutes = other.Minutes;
        AgeAssumed = other.AgeAssumed;
        AgeUnknown = other.AgeUnknown;
        Counter = other.Counter;
        FittingToldBy = other.FittingToldBy;
        Wear = other.Wear;
        LastWearMm = other.LastWearMm;
        Jumps = other.Jumps;
        JumpStands = other.JumpStands;
        Falls = other.Falls;
        UseSinceFall = other.UseSinceFall;
        MinutesSinceFall = other.MinutesSinceFall;
        CutMissed = other.CutMissed;
        Measurements = other.Measurements;
        LastPart = other.LastPart;
        Finishes = [.. other.Finishes];
        Queries = [.. other.Queries];
        ChangeAsked = false;
    }

    internal void Take(Pooled news)
    {
        if (news.Experience?.IsWhole() == true)
            Pooled[news.Pairing] = news.Experience;
        else
            Pooled.Remove(news.Pairing);
    }

    internal void ClearDoubt()
    {
        Falls = 0;
        Jumps = 0;
        UseSinceFall = 0;
        MinutesSinceFall = 0;
        CutMissed = false;
        JumpStands = false;
        AgeUnknown = false;
        ChangeAsked = false;
    }

    /// <summary>Version 1 stored these two facts only as their alerts.</summary>
    void IJsonOnDeserialized.OnDeserialized()
    {
        CutMissed |= Raised.Contains(AlertKind.MissingCut);
        ChangeAsked |= Raised.Contains(AlertKind.Wear);
    }
}
