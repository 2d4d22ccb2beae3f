namespace CncAdvisor.Advising.Tools;

/// <summary>A tool with no job. Its passes and loads are followed, but nothing tells its wear.</summary>
internal sealed class WatchedTool(string name, ToolState state, List<AdvisorEvent> events)
    : TrackedTool(name, state, events)
{
    /// <summary>With no job to weigh it against, a load must stand well clear of idle, in two passes in a row.</summary>
    protected override double Wear(SeenPass pass)
    {
        var isClear = Math.Min(pass.Analysis.NetLoad ?? 0, pass.Habit.NetLoad) >= pass.ClearLoad;
        var isGood = isClear && pass.Analysis is { IsLoaded: true, HasSteadyLoad: true };
        pass.Habit.Signal = isGood ? SignalVerdict.Good : SignalVerdict.Weak;
        return 0;
    }
}
