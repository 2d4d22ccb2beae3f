using CncAdvisor.Advising.Operations;
using CncAdvisor.Advising.Tools;

namespace CncAdvisor.Advising.Tooling;

/// <summary>All the tools of one lathe, and their operations.</summary>
internal sealed class Turret(AdvisorSettings settings, AdvisorState state, List<AdvisorEvent> events)
{
    public const int MostTools = 200;

    private readonly KnownOperations operations = new(settings);

    /// <summary>The tools that were taken up since this was last cleared.</summary>
    public HashSet<string> Touched { get; } = [];

    public bool HasRoomFor(string tool)
    {
        var fits = state.Tools.Count < MostTools || state.Tools.ContainsKey(tool);
        return fits || settings.Listed().Any(entry => entry.Tool == tool);
    }

    /// <summary>It has been in place, or the settings name it.</summary>
    public bool Has(string tool)
    {
        var wasSeen = state.Tools.ContainsKey(tool) || state.Pass?.Tool == tool;
        return wasSeen || settings.Listed().Any(entry => entry.Tool == tool);
    }

    /// <summary>A tool's state, in order to change it.</summary>
    public ToolState Touch(string name)
    {
        if (!state.Tools.TryGetValue(name, out var tool))
            state.Tools[name] = tool = new ToolState();
        state.ChangedTools.Add(name);
        Touched.Add(name);
        return tool;
    }

    /// <summary>A tool, in order to change it.</summary>
    public TrackedTool Take(string name) => Track(name, Touch(name));

    /// <summary>A tool, only to look at it.</summary>
    public TrackedTool? Find(string name) => state.Tools.TryGetValue(name, out var tool) ? Track(name, tool) : null;

    public CutHabit? HabitOf(string program, string tool) =>
        state.Tools.GetValueOrDefault(tool)?.Programs.GetValueOrDefault(program);

    public Operation? OperationFor(string program, string tool) =>
        operations.For(program, tool, HabitOf(program, tool), state.TopRpm);

    public Operation? OperationWithJob(string program, string tool) =>
        OperationFor(program, tool) is { Job: not null } operation ? operation : null;

    /// <summary>The operation that sets a tool's wear model.</summary>
    public Operation? MainOperation(string tool) =>
        settings.TypedFor(tool)
        ?? state
            .Tools.GetValueOrDefault(tool)
            ?.Programs.Keys.Order(StringComparer.Ordinal)
            .Select(program => OperationWithJob(program, tool))
            .FirstOrDefault(found => found is not null);

    public void Outdate(LearnedOperation learned) => operations.Outdate(learned);

    private TrackedTool Track(string name, ToolState tool) =>
        MainOperation(name) is { } main
            ? new WearingTool(name, tool, events, main, program => OperationWithJob(program, name), settings.FirstEdge)
            : new WatchedTool(name, tool, events);
}
