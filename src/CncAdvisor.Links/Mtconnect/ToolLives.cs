namespace CncAdvisor.Links.Mtconnect;

/// <summary>
/// The life counters of one source's tools. An adapter that restarts removes all its assets and sends them again, and logs
/// that are joined do the same. A counter that then differs has jumped in time, which is no edge change unless it is near zero.
/// </summary>
internal sealed class ToolLives
{
    private const int MostTools = 2000;

    /// <summary>Below this share of its last value, a counter has been reset.</summary>
    private const double ResetShare = 0.1;

    private readonly Dictionary<string, (double Last, double Added)> counters = [];
    private readonly HashSet<string> removed = [];

    public void NoteAllRemoved() => removed.UnionWith(counters.Keys);

    public ToolLife Continued(ToolLife life)
    {
        var (last, added) = counters.GetValueOrDefault(life.Tool);
        var wasRemoved = removed.Remove(life.Tool);
        if (wasRemoved && life.Used >= ResetShare * last)
            added += last - life.Used;
        else if (life.Used < last)
            added = 0;
        if (counters.Count < MostTools || counters.ContainsKey(life.Tool))
            counters[life.Tool] = (life.Used, added);
        return life with { Used = life.Used + added };
    }
}
