using System.Collections.Concurrent;
using System.Text.RegularExpressions;
using CncAdvisor.Storage.State;
using Microsoft.Data.Sqlite;

namespace CncAdvisor.Shop.Access;

/// <summary>Writes to the audit log what someone asked for in vain.</summary>
public sealed partial class Refusals
{
    private const string Action = "refused";
    private const int LongestDetail = 500;

    /// <summary>A program that repeats a refused request must not bury the rest of the log.</summary>
    private const int MostAMinute = 30;

    private readonly ConcurrentDictionary<string, (long Minute, int Count)> counts = [];
    private readonly AuditTrail audit;
    private readonly Authority authority;

    internal Refusals(History history, Authority authority)
    {
        audit = new(history);
        this.authority = authority;
    }

    /// <summary>A question is no refusal, and neither is what has acted without being stored.</summary>
    /// <param name="machine">Null or empty for the plant as a whole.</param>
    /// <param name="what">What was asked for, in words.</param>
    public void Note(Caller who, string? machine, string what, RejectedException refusal)
    {
        if (refusal.Kind is Rejection.Unconfirmed or Rejection.NotStored)
            return;

        // What follows the first sentence tells the caller the remedy.
        var reason = QuotedUrl().Replace(refusal.Message, "an address").Split(". ")[0];
        try
        {
            if (authority.RoleOf(who) is not null && CountOf(who) <= MostAMinute)
                audit.Write(who.AuditName, Short(machine ?? ""), Action, Short($"{what}: {reason}"));
        }
        catch (SqliteException)
        {
            // The caller must still hear of the refusal, and the lathes' journals report a database that fails.
        }
    }

    private static string Short(string text) => ForeignText.Printable(string.Concat(text.Take(LongestDetail)));

    /// <summary>Counts this refusal, and returns how many the caller has had in this minute.</summary>
    private int CountOf(Caller who)
    {
        var minute = DateTime.UtcNow.Ticks / TimeSpan.TicksPerMinute;
        return counts
            .AddOrUpdate(who.AuditName, (minute, 1), (_, last) => (minute, last.Minute == minute ? last.Count + 1 : 1))
            .Count;
    }

    /// <summary>It may be a webhook's, typed in the wrong place, and anyone may read the log.</summary>
    [GeneratedRegex("\"[^\"]*://[^\"]*\"")]
    private static partial Regex QuotedUrl();
}
