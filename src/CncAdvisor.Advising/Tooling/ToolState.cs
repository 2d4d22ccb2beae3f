using System.Text.Json.Serialization;
using CncAdvisor.Advising.Tooling;
using CncAdvisor.Advising.Wear;

namespace CncAdvisor.Advising.Tools;

/// <summary>What other programs see of a station. A figure that is set here lasts until the station's ledger is next run again.</summary>
public sealed class ToolState : IJsonOnDeserialized
{
    [JsonIgnore]
    public int Edge
    {
        get => Station.Edge.Number;
        set => Set(Station.Edge with { Number = value });
    }

    [JsonIgnore]
    public int Passes
    {
        get => Station.Edge.Used.Passes;
        set => Set(Station.Edge with { Used = Station.Edge.Used with { Passes = value }, HasCut = value > 0 });
    }

    [JsonIgnore]
    public double Minutes
    {
        get => Station.Edge.Used.Minutes;
        set => Set(Station.Edge with { Used = Station.Edge.Used with { Minutes = value } });
    }

    /// <summary>Nobody has said how worn this edge was when it was first seen.</summary>
    [JsonIgnore]
    public bool AgeAssumed
    {
        get => Station.Edge.Age == EdgeAge.Assumed;
        set => Set(Station.Edge with { Age = value ? EdgeAge.Assumed : EdgeAge.Known });
    }

    /// <summary>The control's life counter at the last pass.</summary>
    [JsonIgnore]
    public double? LifeCounter
    {
        get => Station.Now.Counter?.Last;
        set => Station.Now = Station.Now with { Counter = value is { } last ? new(last) : null };
    }

    [JsonIgnore]
    public WearState? Wear
    {
        get => Station.Now.Insert.Filter;
        set => Station.Now = Station.Now with { Insert = Station.Now.Insert with { Filter = value } };
    }

    /// <summary>Passes in a row whose load was far too high.</summary>
    [JsonIgnore]
    public int Jumps
    {
        get => Station.Edge.Trouble.Jumps;
        set => Set(Station.Edge with { Trouble = Station.Edge.Trouble with { Jumps = value } });
    }

    /// <summary>The alerts that stand, so that each is raised once.</summary>
    [JsonIgnore]
    public HashSet<AlertKind> Raised
    {
        get => Station.Raised;
        init => Station.Raised.UnionWith(value);
    }

    [JsonIgnore]
    public Dictionary<string, CutHabit> Programs
    {
        get => Station.Operations;
        init => value.ToList().ForEach(program => Station.Operations[program.Key] = program.Value);
    }

    // The advisor neither reads nor sets these four: threading belongs to an operation, and a fall of load is weighed as a change.
    [JsonIgnore]
    public bool Threads { get; set; }

    [JsonIgnore]
    public int Falls { get; set; }

    [JsonIgnore]
    public double UseSinceFall { get; set; }

    [JsonIgnore]
    public double MinutesSinceFall { get; set; }

    public Station Station { get; init; } = new();

    /// <summary>Equals an earlier one for as long as nothing about the edge has changed.</summary>
    public object EdgeStamp() => Station.Edge;

    /// <summary>What the spindle load has shown of wear in a program; null if it has not been followed there.</summary>
    public LoadChannel? SpindleChannelIn(string program) =>
        Wear?.Channels.GetValueOrDefault(SpindleLoadEvidence.ChannelAt(program));

    /// <summary>Released with the type. It has nothing to do, since the migrations read the old formats.</summary>
    void IJsonOnDeserialized.OnDeserialized() { }

    private void Set(Edge edge) => Station.Now = Station.Now.With(edge);
}
