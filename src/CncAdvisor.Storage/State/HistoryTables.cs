using CncAdvisor.Advising;
using CncAdvisor.Advising.Guarding;
using Microsoft.Data.Sqlite;

namespace CncAdvisor.Storage.State;

/// <summary>How each kind of row in the history is stored.</summary>
internal static class HistoryTables
{
    public static readonly IReadOnlyDictionary<Type, string> OfEvents = new Dictionary<Type, string>
    {
        [typeof(Pass)] = "passes",
        [typeof(Cycle)] = "cycles",
        [typeof(EdgeEnded)] = "edges",
        [typeof(Measurement)] = "measurements",
    };

    public static readonly Paging<AdviceRecord> Advice = new(
        "advice",
        "at, json, delivery, acknowledged, in_effect",
        Order: "id",
        row => new(row.Time(0), row.Parsed<Advice>(1), row.Named<Delivery>(2), row.TimeOrNull(3), row.TimeOrNull(4))
    );

    public static readonly Paging<AuditEntry> Audit = new(
        "audit",
        "at, who, machine, action, detail",
        Order: "rowid",
        row => new(row.Time(0), row.GetString(1), row[2] as string, row.GetString(3), row.GetString(4))
    );

    public static Paging<Stored<T>> Events<T>()
        where T : AdvisorEvent => new(OfEvents[typeof(T)], "at, json", Order: "at", EventIn<T>);

    /// <summary>Sets aside every row that cannot be read.</summary>
    public static void ReadAll(Database database)
    {
        Events<Pass>().ReadAll(database);
        Events<Cycle>().ReadAll(database);
        Events<EdgeEnded>().ReadAll(database);
        Events<Measurement>().ReadAll(database);
        Advice.ReadAll(database);
        Audit.ReadAll(database);
    }

    public static string? ToolOf(AdvisorEvent happened) =>
        happened switch
        {
            Pass pass => pass.Tool,
            EdgeEnded edge => edge.Tool,
            Measurement measurement => measurement.Tool,
            _ => null,
        };

    private static Stored<T> EventIn<T>(SqliteDataReader row)
        where T : AdvisorEvent
    {
        var happened = row.Parsed<T>(1);
        return happened is Cycle || ToolOf(happened) is not null
            ? new(row.Time(0), happened)
            : throw new InvalidDataException($"The stored {typeof(T).Name} names no tool.");
    }
}
