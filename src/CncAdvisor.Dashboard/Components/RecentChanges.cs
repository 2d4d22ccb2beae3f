using CncAdvisor.Advising;
using CncAdvisor.Shop;
using CncAdvisor.Shop.Watching;

namespace CncAdvisor.Dashboard.Components;

/// <summary>An edge change that someone has just reported, and may want to mend.</summary>
internal sealed record RecentChange(string Machine, string Tool, EntryView Entry);

/// <summary>Finds the recent changes for one page. Asking a lathe waits for its turn, so each is asked only when it has changed.</summary>
internal sealed class RecentChanges(IMachines machines)
{
    private const int MostShown = 20;
    private static readonly TimeSpan Recent = TimeSpan.FromHours(1);

    private readonly Dictionary<string, (string? Version, List<RecentChange> Changes)> known = [];

    /// <summary>Newest first.</summary>
    public List<RecentChange> Among(IEnumerable<LatheView> lathes) =>
        [
            .. lathes
                .Where(lathe => lathe.Owner is null)
                .SelectMany(Of)
                .Where(change => DateTimeOffset.UtcNow - change.Entry.Entered < Recent)
                .OrderByDescending(change => change.Entry.Entered)
                .Take(MostShown),
        ];

    private static bool IsReportedChange(EntryView entry) => entry is { Kind: EntryKind.EdgeChanged, Inferred: false };

    private List<RecentChange> Of(LatheView view)
    {
        if (machines.Find(view.Id) is not ILiveLathe lathe)
            return [];
        var version = lathe.Version;
        if (known.TryGetValue(view.Id, out var before) && before.Version == version)
            return before.Changes;

        var changes =
            from tool in view.Tools.Select(tool => tool.Tool).Distinct()
            let entry = lathe.Entries(tool).FirstOrDefault(IsReportedChange)
            where entry is not null
            select new RecentChange(view.Id, tool, entry);
        known[view.Id] = (version, [.. changes]);
        return known[view.Id].Changes;
    }
}
