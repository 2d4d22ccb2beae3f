using CncAdvisor.Advising.Wear;

namespace CncAdvisor.Advising.Tools;

/// <summary>Everything that is remembered of one tool.</summary>
public sealed class ToolState
{
    public int Edge { get; set; } = 1;
    public int Passes { get; set; }
    public double Minutes { get; set; }

    /// <summary>Nobody has said how worn this edge was when it was first seen.</summary>
    public bool AgeAssumed { get; set; } = true;
    public bool Threads { get; set; }
    public double? LifeCounter { get; set; }
    public WearState? Wear { get; set; }

    /// <summary>Passes in a row whose load was far above, or back at the sharp edge's level.</summary>
    public int Jumps { get; set; }
    public int Falls { get; set; }

    /// <summary>The cutting since the load fell, which belongs to the new edge if the change is confirmed.</summary>
    public double UseSinceFall { get; set; }
    public double MinutesSinceFall { get; set; }

    /// <summary>The alerts that stand, so that each is raised once.</summary>
    public HashSet<AlertKind> Raised { get; init; } = [];
    public Dictionary<string, CutHabit> Programs { get; init; } = [];

    internal void Raise(bool stands, AlertKind kind, string tool, Func<string> message, List<AdvisorEvent> events)
    {
        if (!stands)
            Raised.Remove(kind);
        else if (Raised.Add(kind))
            events.Add(new Alert(kind, tool, message()));
    }
}

/// <summary>How a tool usually cuts in one program.</summary>
public sealed class CutHabit
{
    public DateTimeOffset LastSeen { get; set; }
    public SignalVerdict Signal { get; set; }

    /// <summary>Millimetres of steady cutting. A pass with another length cut something else, and is not compared.</summary>
    public double Travel { get; set; }
    public int OddPasses { get; set; }
    public double NetLoad { get; set; }
    public bool IdleWasAssumed { get; set; }
    public double FeedLoadInAir { get; set; }
    public double LifeUsed { get; set; }
    public double CuttingSeconds { get; set; }

    /// <summary>The life that a pass really takes over what the job's one cut would take at the same overrides.</summary>
    public double UseFactor { get; set; } = 1;
    public double Rpm { get; set; }
    public double FeedMmRev { get; set; }
    public double SpindlePct { get; set; } = 100;
    public double FeedPct { get; set; } = 100;

    /// <summary>The highest rpm of a pass, as it would be without an override.</summary>
    public double TopRpm { get; set; }
    public bool TouchesClamp { get; set; }

    /// <summary>The spindle override has no sure effect here: the cut runs at the clamp, or the feed may be per minute.</summary>
    public bool AtClamp { get; set; }
    public bool MayFeedPerMinute { get; set; }

    /// <summary>How the program differs from the job, if it does.</summary>
    public string? Mismatch { get; set; }
    public Ceiling SpindleCeiling { get; init; } = new();
    public Ceiling FeedCeiling { get; init; } = new();
}

/// <summary>Notices a signal that is stuck at its highest value.</summary>
public sealed class Ceiling
{
    public double LastTop { get; set; }
    public bool WasNoisy { get; set; }

    internal bool Clips(IReadOnlyCollection<float> loads)
    {
        var top = loads.Max();
        var share = (double)loads.Count(load => load == top) / loads.Count;
        var clips =
            top >= 99
                ? share >= 0.3 && (WasNoisy || top is 99 or 100 or 127 or 150 or 200 or 255)
                : share >= 0.6 && WasNoisy && top == LastTop;
        (LastTop, WasNoisy) = (top, WasNoisy || (share < 0.15 && loads.Distinct().Count() > 3));
        return clips;
    }
}
