using CncAdvisor.Advising.Tools;

namespace CncAdvisor.Advising.Tooling;

/// <summary>A tool with no job. Its passes and loads are followed, but nothing tells its wear.</summary>
internal sealed class WatchedTool(string name, ToolState state, List<AdvisorEvent> events)
    : TrackedTool(name, state, events)
{
    protected override CountedEdge Follow(ToolState tool, List<AdvisorEvent> reports) => new(Name, tool, reports);

    /// <summary>With no job to weigh it against, a load must stand well clear of idle, in two passes in a row.</summary>
    protected override bool ShowsWear(SeenPass pass, Cutting cutting)
    {
        var isClear = Math.Min(pass.Analysis.NetLoad ?? 0, pass.Habit.NetLoad) >= pass.ClearLoad;
        return isClear && pass.Analysis is { IsLoaded: true, HasSteadyLoad: true };
    }
}
