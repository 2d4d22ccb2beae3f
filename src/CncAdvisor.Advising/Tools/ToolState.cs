using System.Text.Json.Serialization;
using CncAdvisor.Advising.Wear;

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
    public double? LifeCounter { get; set; }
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

    /// <summary>The load has stayed at a sharp edge's for long enough to ask whether the edge was changed.</summary>
    internal bool FallLasts => Falls >= FallsToAsk;

    /// <summary>The load is not what wear alone explains, so nothing may be sped up.</summary>
    internal bool InDoubt => Falls + Jumps > 0 || CutMissed;

    internal bool IsWhole() => Programs.Values.All(habit => habit?.IsWhole() == true) && (Wear?.IsWhole() ?? true);

    internal void ClearDoubt()
    {
        Falls = 0;
        Jumps = 0;
        UseSinceFall = 0;
        MinutesSinceFall = 0;
        CutMissed = false;
        ChangeAsked = false;
    }

    /// <summary>Version 1 stored these two facts only as their alerts.</summary>
    void IJsonOnDeserialized.OnDeserialized()
    {
        CutMissed |= Raised.Contains(AlertKind.MissingCut);
        ChangeAsked |= Raised.Contains(AlertKind.Wear);
    }
}
