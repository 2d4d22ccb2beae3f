using System.Text.Json.Serialization;
using CncAdvisor.Advising.Tools;
using CncAdvisor.Advising.Wear.Lessons;

namespace CncAdvisor.Advising.Tooling;

/// <summary>A place in the turret. Its ledger is the truth, and <see cref="Now"/> is what that comes to.</summary>
public sealed class Station
{
    public Ledger Ledger { get; set; } = new();
    public StationState Now { get; set; } = new();

    /// <summary>Stands for the settings under which <see cref="Now"/> was worked out.</summary>
    public string? SettingsKey { get; set; }

    /// <summary>What has been reported so far, and so what a correction has to take back.</summary>
    public Reported Reported { get; set; } = new(Edge: 1, Measurements: 0);

    /// <summary>Its operations, by program.</summary>
    public Dictionary<string, CutHabit> Operations { get; init; } = [];

    /// <summary>The program, with its sub-programs, that it first ran under an entry for any program; null until it has.</summary>
    public string[]? FirstPrograms { get; set; }

    /// <summary>The highest rpm at which it has cut, as that would be without an override.</summary>
    public double TopRpm { get; set; }

    /// <summary>What the pool last said, by the name of each pairing.</summary>
    public Dictionary<string, Experience> Pooled { get; init; } = [];

    /// <summary>The newest advice asks for a new edge.</summary>
    public bool ChangeAsked { get; set; }

    /// <summary>The alerts that stand, so that each is raised once, and the entry that is queried. No decision rests on them.</summary>
    public HashSet<AlertKind> Raised { get; init; } = [];
    public int QueryRaised { get; set; }

    /// <summary>Rises whenever the ledger is run again from its start, which outdates every state that was stored.</summary>
    [JsonIgnore]
    public int Reruns { get; set; }

    /// <summary>The programs whose operations have changed since a store last cleared this set.</summary>
    [JsonIgnore]
    public HashSet<string> ChangedOperations { get; } = [];

    internal Edge Edge => Now.Edge;

    /// <summary>The program in which it last cut.</summary>
    [JsonIgnore]
    public string? LastProgram => Now.Insert.LastPlace?.Program;

    /// <summary>The load is not what wear alone explains, so the pass proves nothing.</summary>
    [JsonIgnore]
    public bool IsInTrouble => Edge.Trouble != default;

    public void Take(Pooled news)
    {
        if (news.Experience?.IsWhole() == true)
            Pooled[news.Pairing] = news.Experience;
        else
            Pooled.Remove(news.Pairing);
    }

    public bool IsWhole()
    {
        var ledgerIsWhole =
            Ledger?.IsWhole() == true
            && Now?.IsWhole() == true
            && Ledger.Holds(Now.Position)
            && Ledger.Holds(Now.Checkpoint?.Position ?? Now.Position);
        return ledgerIsWhole
            && Raised is not null
            && Pooled?.Values.All(pooled => pooled?.IsWhole() == true) == true
            && Operations?.Values.All(habit => habit?.IsWhole() == true) == true;
    }
}

/// <param name="Edge">The number of the edge in the turret.</param>
public readonly record struct Reported(int Edge, int Measurements);
