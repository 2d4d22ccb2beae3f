using System.Text.Json.Serialization;

namespace CncAdvisor.Advising.Motion;

/// <summary>The longest standstill between two passes of a tool, from the shortest kind to the longest.</summary>
internal enum Stop : byte
{
    /// <summary>Too short for an edge to be changed, but for the quickest.</summary>
    None,

    /// <summary>There may have been time for it, but that is no sign: the lathe stands as long in most cycles, or it ran unseen.</summary>
    Usual,
    Unusual,

    /// <summary>A break, or the end of a shift.</summary>
    Long,
}

/// <summary>Times a lathe's standstills, since an edge can be changed in any of about a minute.</summary>
public sealed class Stops
{
    /// <summary>Changing an edge adds at least this much to a standstill.</summary>
    private const double ChangeSeconds = 30;
    private const double BreakSeconds = 1800;

    /// <summary>The usual standstill is the lower quartile of so many cycles' longest.</summary>
    private const int MostCycles = 12;

    /// <summary>The standstill that is going on, and the longest in the open cycle.</summary>
    public double StandingSeconds { get; set; }
    public double LongestSeconds { get; set; }

    public List<double> OfRecentCycles { get; init; } = [];

    /// <summary>For each tool that has had one since it last began to cut.</summary>
    [JsonInclude]
    internal Dictionary<string, Stop> SinceLastPass { get; init; } = [];

    /// <param name="tools">Those that the lathe has used.</param>
    internal void Note(in SampleStep step, IEnumerable<string> tools)
    {
        var ranUnseen = step.IsGap && (step.CountedAPart || !IsStanding(step.Before) || !IsStanding(step.Now));
        if (ranUnseen)
            AddForAll(tools, KindOf(step.Seconds, usualSeconds: step.Seconds));
        else if (IsStanding(step.Before))
            StandingSeconds += step.Seconds;
        if (StandingSeconds == 0 || IsStanding(step.Now))
            return;

        AddForAll(tools, KindOf(StandingSeconds, UsualSeconds()));
        LongestSeconds = Math.Max(LongestSeconds, StandingSeconds);
        StandingSeconds = 0;
    }

    public void EndCycle()
    {
        if (OfRecentCycles.Count == MostCycles)
            OfRecentCycles.RemoveAt(0);
        OfRecentCycles.Add(Math.Round(LongestSeconds));
        LongestSeconds = 0;
    }

    internal void Add(string tool, Stop stop)
    {
        if (stop > SinceLastPass.GetValueOrDefault(tool))
            SinceLastPass[tool] = stop;
    }

    /// <summary>An unusual stop has come since the tool last began to cut.</summary>
    public bool HasComeFor(string tool) => SinceLastPass.GetValueOrDefault(tool) >= Stop.Unusual;

    /// <summary>A tool begins to cut.</summary>
    internal Stop Take(string tool) => SinceLastPass.Remove(tool, out var stop) ? stop : Stop.None;

    private static bool IsStanding(Sample? sample) => sample is { State: not RunState.Running } or { SpindleRpm: < 1 };

    private void AddForAll(IEnumerable<string> tools, Stop stop)
    {
        foreach (var tool in tools)
            Add(tool, stop);
    }

    private static Stop KindOf(double seconds, double usualSeconds) =>
        seconds switch
        {
            < ChangeSeconds => Stop.None,
            >= BreakSeconds => Stop.Long,
            _ => seconds >= usualSeconds + ChangeSeconds ? Stop.Unusual : Stop.Usual,
        };

    private double UsualSeconds() => OfRecentCycles.Order().ElementAtOrDefault(OfRecentCycles.Count / 4);
}
