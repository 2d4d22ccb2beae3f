using CncAdvisor.Advising.Passes;

namespace CncAdvisor.Advising.TimeStudies;

/// <summary>One tool's totals over all of a program's runs, and its seconds in each cycle.</summary>
internal sealed record ToolTally(ToolUse Total, Spread Seconds, Spread FeedingSeconds);

/// <summary>The totals and spreads of one program's runs.</summary>
internal sealed class ProgramTally(string program)
{
    /// <summary>So many runs are judged together, so that the first pieces of a set-up are held against the cycles after them.</summary>
    private const int Batch = 32;

    /// <summary>A run with less than this share of the usual running time is a piece of a cycle, as after a restart.</summary>
    private const double LeastShareOfACycle = 0.5;

    /// <summary>A run under this share of those that take most of the time has no say in what is usual.</summary>
    private const double LeastShareWithASay = 0.1;

    private readonly List<Run> unjudged = [];
    private readonly Spread timedRuns = new();

    public string Program => program;

    public double RunningSeconds { get; private set; }
    public double StoppedSeconds { get; private set; }
    public double WaitingSeconds { get; private set; }
    public int Cycles { get; private set; }

    /// <summary>One figure for each cycle.</summary>
    public Spread Running { get; } = new();
    public Spread Waits { get; } = new();

    /// <summary>Without breaks: the waits after cycles, the stops in cycles, and the stops in all runs.</summary>
    public Spread AttendedWaits { get; } = new();
    public Spread StopsOfCycles { get; } = new();
    public Spread StopsOfRuns { get; } = new();

    public Dictionary<(string Program, string Tool), ToolTally> Tools { get; } = [];

    public void Add(Run run)
    {
        if (run.IsTimed)
            timedRuns.Add(run.RunningSeconds / run.Parts);
        unjudged.Add(run);
        if (unjudged.Count == Batch)
            Settle();
    }

    /// <summary>Brings the figures up to date.</summary>
    public void Settle()
    {
        var usual = timedRuns.Quantile(0.5, fromSeconds: LeastShareWithASay * timedRuns.MedianByTime() ?? 0);
        foreach (var run in unjudged)
        {
            var least = run.WasReset ? CycleTracker.LeastShareBeforeAReset : LeastShareOfACycle;
            AddRun(run);
            if (run.IsTimed && run.RunningSeconds / run.Parts >= least * usual)
                AddCycle(run);
        }
        unjudged.Clear();
    }

    private void AddRun(Run run)
    {
        RunningSeconds += run.RunningSeconds;
        StoppedSeconds += run.StoppedSeconds;
        StopsOfRuns.Add(run.AttendedStopSeconds);
        foreach (var use in run.Tools)
            TallyOf(use).Total.Add(use);
    }

    private void AddCycle(Run run)
    {
        Cycles += run.Parts;
        Running.Add(run.RunningSeconds / run.Parts);
        StopsOfCycles.Add(run.AttendedStopSeconds / run.Parts);
        foreach (var use in run.Tools)
        {
            TallyOf(use).Seconds.Add(use.Seconds / run.Parts);
            TallyOf(use).FeedingSeconds.Add(use.FeedingSeconds / run.Parts);
        }
        if (run.WaitSeconds is not { } wait)
            return;
        WaitingSeconds += wait;
        Waits.Add(wait);
        if (!run.WaitWasABreak)
            AttendedWaits.Add(wait);
    }

    private ToolTally TallyOf(ToolUse use) =>
        Tools.TryGetValue((use.Program, use.Tool), out var known)
            ? known
            : Tools[(use.Program, use.Tool)] = new(new(use.Program, use.Tool), new(), new());
}
