using CncAdvisor.Advising.Motion;
using CncAdvisor.Advising.Passes;

namespace CncAdvisor.Advising.Tools;

/// <summary>A finished pass beside its tool's habit.</summary>
/// <param name="IsWhole">All of it was seen, and it had its usual length, so it can be compared with others.</param>
internal sealed record SeenPass(PassAnalysis Analysis, CutHabit Habit, LoadMeter Meter, bool IsWhole)
{
    /// <summary>Below this share of its usual load, the tool met no metal.</summary>
    private const double MissingShare = 0.2;

    public string Program => Analysis.Open.Program;

    public double Minutes => Analysis.CuttingSeconds / 60;

    /// <summary>A load that stands well clear of idle.</summary>
    public double ClearLoad => 2 * Meter.LeastUsefulLoad;

    public bool MissedItsCut
    {
        get
        {
            var wouldShow = Habit.Signal == SignalVerdict.Good && Habit.NetLoad >= ClearLoad;
            var metNothing = IsWhole && Analysis.NetLoad < MissingShare * Habit.NetLoad;
            return wouldShow && metNothing;
        }
    }
}
