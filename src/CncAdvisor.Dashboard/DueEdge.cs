using CncAdvisor.Advising.Wear;

namespace CncAdvisor.Dashboard;

/// <summary>An edge whose change is asked for, or can be foreseen.</summary>
/// <param name="DueInMinutes">0 is now. Otherwise it is the earliest, if the lathe keeps its pace.</param>
internal sealed record DueEdge(string Machine, string? Line, string Program, string Tool, double DueInMinutes)
{
    public string? Insert { get; init; }
    public Interval? PartsLeft { get; init; }

    /// <summary>False where the lathe has fallen silent since the change was asked for.</summary>
    public bool IsLive { get; init; }

    internal LatheView Lathe { get; private init; } = null!;
    internal ToolView View { get; private init; } = null!;

    /// <summary>The soonest first. A silent lathe has no pace, so only its edges that are due already count.</summary>
    public static List<DueEdge> Among(IEnumerable<LatheView> lathes) =>
        [.. lathes.SelectMany(Of).OrderBy(edge => edge.DueInMinutes)];

    private static IEnumerable<DueEdge> Of(LatheView lathe)
    {
        var isLive = lathe.Status > LatheStatus.Unavailable;
        bool IsRunning(ToolView tool) =>
            isLive && tool.Program.Equals(lathe.Program, StringComparison.OrdinalIgnoreCase);
        bool IsComing(ToolView tool) => tool.DueInMinutes is not null && IsRunning(tool);
        return lathe
            .Tools.Where(tool => tool.DueInMinutes == 0 || IsComing(tool))
            .OrderBy(tool => tool.DueInMinutes)
            .DistinctBy(tool => tool.Tool)
            .Select(tool => new DueEdge(lathe.Id, lathe.Line, tool.Program, tool.Tool, tool.DueInMinutes!.Value)
            {
                Insert = tool.Insert,
                PartsLeft = tool.PartsLeft,
                IsLive = isLive,
                Lathe = lathe,
                View = tool,
            });
    }
}
