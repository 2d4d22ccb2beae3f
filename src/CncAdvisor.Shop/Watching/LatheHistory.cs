using CncAdvisor.Advising;
using CncAdvisor.Storage.State;

namespace CncAdvisor.Shop.Watching;

/// <summary>What the lathes and people have done, a page at a time from the newest back.</summary>
public sealed class LatheHistory(History history)
{
    public const int MostRows = 10_000;

    /// <summary>Passes, edges or measurements. Within a page, the oldest comes first.</summary>
    /// <param name="tool">Null for all.</param>
    public Page<Stored<T>> Events<T>(string machine, string? tool, Window window)
        where T : AdvisorEvent => history.Events<T>(machine, tool, Checked(window));

    /// <summary>Newest first.</summary>
    public Page<AdviceRecord> Advice(string machine, Window window) => history.Advice(machine, Checked(window));

    /// <summary>Newest first.</summary>
    public Page<AuditEntry> Audit(Window window) => history.AuditLog(Checked(window));

    private static Window Checked(Window window)
    {
        Reports.ReportQuery.CheckOrder(window.From, window.To);
        return window with { Count = Math.Clamp(window.Count, 1, MostRows) };
    }
}
